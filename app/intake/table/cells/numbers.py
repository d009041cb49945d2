"""Numbers as people type them: with a decimal point or comma, and with grouped thousands."""

import re
from collections.abc import Iterable
from functools import lru_cache

from app.intake.table.cells.grid import Cell, Unreadable, quoted

_SPACING = re.compile("(?<=[0-9])[ \u00a0\u202f\u2009'\u2019](?=[0-9]{3}(?![0-9]))")
_CURRENCY = " \u00a0$€£"
# Not NFKC, which would also turn 10² into 102.
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20, 0x2212: 0x2D}


def narrow(text: str) -> str:
    """With ASCII in place of the full-width forms that East Asian keyboards type."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def _spelling(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_SPELLINGS = {"point": (_spelling(".", ","), ".", ","), "comma": (_spelling(",", "."), ",", ".")}


@lru_cache(maxsize=2**14)
def _short_readings(text: str) -> dict[str, float]:
    text = _SPACING.sub("", narrow(text).strip().strip(_CURRENCY))
    return {
        name: float(text.replace(group, "").replace(mark, "."))
        for name, (spelling, mark, group) in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }


def _readings(text: str) -> dict[str, float]:
    """What the text means under each decimal mark that it fits."""
    return _short_readings(text) if len(text) <= 40 else _short_readings.__wrapped__(text)


def looks_like_number(cell: Cell) -> bool:
    return bool(_readings(cell)) if isinstance(cell, str) else isinstance(cell, int | float)


class NumberReader:
    """Reads '1,234' by the decimal mark that the table's other numbers use. It never guesses."""

    def __init__(self, cells: Iterable[Cell], decimal: str | None, delimiter: str | None) -> None:
        texts = (cell for cell in cells if isinstance(cell, str) and not cell.isdigit())
        shown = {next(iter(readings)) for readings in map(_readings, texts) if len(readings) == 1}
        self._decimal = decimal or (shown.pop() if len(shown) == 1 else None)
        # A program that puts commas between cells writes decimal points.
        self._points_are_decimal = delimiter == ","

    def read(self, cell: Cell, points_are_decimal: bool = False) -> float:
        """Raises ValueError with the cause."""
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return float(cell) if isinstance(cell, float) else cell
        if isinstance(cell, Unreadable):
            raise ValueError(str(cell))
        readings = _readings(cell) if isinstance(cell, str) else {}
        if not readings:
            raise ValueError(f"{quoted(cell)} is not a number")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if self._decimal:
            return readings[self._decimal]
        if (points_are_decimal or self._points_are_decimal) and "." in narrow(str(cell)):
            return readings["point"]
        low, high = sorted(readings.values())
        raise ValueError(f"'{cell}' may mean {low:g} or {high:g}; set the option `decimal` to point or comma")
