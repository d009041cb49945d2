"""Rows of a PTX file as bytes. No text can end a cell or a row."""

import re
import string
from collections.abc import Iterable, Mapping, Sequence

from app.ptx_format import COLUMNS, PLACES
from app.verify.sizes import written

Cell = str | int

_CONTROLS = re.compile(r"[\x00-\x1f\x7f\u2028\u2029]+")
_PLAIN = str.maketrans({",": ";", '"': "'"})


def dimension(size: int) -> str:
    """From millionths, exactly."""
    digits = written(size)
    return digits if "." in digits else f"{digits}.0"


def cell_of(row: Sequence[str], column: str) -> str:
    place = PLACES[row[0]][column]
    return row[place] if place < len(row) else ""


def count_in(row: Sequence[str], column: str) -> int | None:
    digits = re.fullmatch(r"([0-9]{1,10})(\.0*)?", cell_of(row, column))
    return int(digits[1]) if digits else None


def filled(row: Sequence[str], values: Mapping[str, Cell]) -> list[str]:
    """The row with these columns set, and with all that its record has."""
    kind = row[0]
    cells = [*row, *[""] * (len(COLUMNS[kind]) + 1 - len(row))]
    for column, value in values.items():
        cells[PLACES[kind][column]] = str(value)
    return cells


class CodePage:
    """One in which ASCII is itself, as a saw finds the commas and numbers by their bytes."""

    def __init__(self, encoding: str) -> None:
        try:
            usable = string.printable.encode(encoding) == string.printable.encode()
        except (LookupError, ValueError):
            usable = False
        self._encoding = encoding if usable else "utf-8"

    def spelt(self, text: str) -> str:
        """On one line, and in Latin letters where the code page has no others."""
        try:
            text.encode(self._encoding)
        except ValueError:
            from anyascii import anyascii

            text = anyascii(text)
        return _CONTROLS.sub(" ", text).strip(" ")

    def plain(self, text: str) -> str:
        """For text that no saw file has held: nothing says that a saw reads quotes."""
        return self.spelt(text).translate(_PLAIN)

    def clipped(self, text: str, most_bytes: int) -> str:
        return self.spelt(text).encode(self._encoding)[:most_bytes].decode(self._encoding, errors="ignore")

    def line(self, cells: Iterable[str]) -> bytes:
        return (",".join(_quoted(self.spelt(cell)) for cell in cells) + "\r\n").encode(self._encoding)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if "," in cell or cell.startswith('"') else cell
