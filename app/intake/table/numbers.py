"""Numbers as people type them: with a decimal point or comma, and with grouped thousands."""

import re
from collections.abc import Iterable

from app.intake.table.cells import Cell

_SPACING = re.compile("(?<=[0-9])[ \u00a0\u202f\u2009'\u2019](?=[0-9]{3}(?![0-9]))")
_CURRENCY = " \u00a0$€£"


def _spelling(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_SPELLINGS = {"point": (_spelling(".", ","), ".", ","), "comma": (_spelling(",", "."), ",", ".")}


def _readings(text: str) -> dict[str, float]:
    """What the text means under each decimal mark that it fits."""
    text = _SPACING.sub("", text.strip().strip(_CURRENCY)).replace("\u2212", "-")
    return {
        name: float(text.replace(group, "").replace(mark, "."))
        for name, (spelling, mark, group) in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }


class NumberReader:
    """Reads '1,234' by the decimal mark that the table's other numbers use. It never guesses."""

    def __init__(self, cells: Iterable[Cell], decimal: str | None, delimiter: str | None) -> None:
        texts = {cell for cell in cells if isinstance(cell, str)}
        self._readings = {text: _readings(text) for text in texts}
        shown = {next(iter(readings)) for readings in self._readings.values() if len(readings) == 1}
        self._decimal = decimal or (shown.pop() if len(shown) == 1 else None)
        # A program that puts commas between cells writes decimal points.
        self._points_are_decimal = delimiter == ","

    def is_number(self, cell: Cell) -> bool:
        return bool(self._readings.get(cell)) if isinstance(cell, str) else cell is not None

    def read(self, cell: Cell) -> float:
        """Raises ValueError with the cause."""
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            return cell
        readings = self._readings.get(cell, {}) if isinstance(cell, str) else {}
        if not readings:
            raise ValueError(f"'{cell}' is not a number")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if self._decimal:
            return readings[self._decimal]
        if self._points_are_decimal and "." in str(cell):
            return readings["point"]
        low, high = sorted(readings.values())
        raise ValueError(f"'{cell}' may mean {low:g} or {high:g}; set the option `decimal` to point or comma")
