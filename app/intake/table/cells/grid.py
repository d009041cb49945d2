"""What the readers of CSV and xlsx give: rows of cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol, Self

TITLE_ROWS = 100  # a header is looked for among this many rows


@dataclass(frozen=True)
class Unreadable:
    """A cell that does not hold what was typed into it. It is a fault only where it is needed."""

    cause: str

    def __str__(self) -> str:
        return self.cause


class Measure(float):
    """A number whose cell format shows a unit behind it."""

    unit: str

    @classmethod
    def of(cls, value: float, unit: str) -> Self:
        measure = cls(value)
        measure.unit = unit
        return measure


Cell = str | float | bool | Unreadable | None
Row = tuple[int, Sequence[Cell]]  # its number, as a spreadsheet shows it, and its cells


class Grid(Protocol):
    """A worksheet, or a CSV file split at one delimiter."""

    name: str
    delimiter: str | None
    warnings: list[str]

    def top(self) -> list[Row]:
        """The rows that may be the header."""

    def below(self, header: Row) -> Iterator[Row]:
        """The rows under the header that hold anything."""


def text_of(cell: Cell) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).strip().strip("\ufeff\u200b")


def cell_at(row: Row, column: int | None) -> Cell:
    return row[1][column] if column is not None and column < len(row[1]) else None


def column_name(column: int) -> str:
    """Such as 'AB', for a column counted from 0."""
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return letters


def cell_name(row: int, column: int) -> str:
    return f"row {row}, column {column_name(column)}"


def quoted(cell: Cell) -> str:
    text = text_of(cell)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def some(items: Sequence[object], most: int = 8) -> str:
    """The first few, so that a message stays short however long the table is."""
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most} more"


def rows_named(numbers: Sequence[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {some(numbers)}"
