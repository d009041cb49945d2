"""What the readers of CSV and xlsx share: the headers, the options, and how a cell is named."""

import re
from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from app.schemas.fields import Input

Cell = str | float | bool | None
Row = tuple[int, Sequence[Cell]]  # its number, as a spreadsheet shows it, and its cells

REQUIRED_HEADERS = ("pattern", "production_cost")
HEADERS = (*REQUIRED_HEADERS, "stock", "available", "stacking_cost", "stock_volume")
TITLE_ROWS = 100  # the header is looked for among this many rows
NO_HEADER = "no header row was found: it needs the columns 'pattern' and 'production_cost'"


class TableOptions(Input):
    """Answers for a table that can be read in more than one way."""

    encoding: str | None = Field(None, max_length=40)
    """The code page of a CSV file that is not Unicode, such as `cp1250`."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, where the file's own numbers do not show it."""
    sheet: str | None = Field(None, max_length=200)
    """The worksheet to read, where a workbook holds several pools."""


def text_of(cell: Cell) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).strip().strip("\ufeff\u200b")


def keyword(cell: Cell) -> str:
    """A fixed header or row name, whatever its case and spacing."""
    word = re.sub(r"[\s_-]+", "", text_of(cell)).lower()
    return next((header for header in HEADERS if header.replace("_", "") == word), word)


def is_header(cells: Sequence[Cell]) -> bool:
    return set(REQUIRED_HEADERS) <= set(map(keyword, cells))


def cell_name(row: int, column: int) -> str:
    """Such as 'row 3, column AB', for a column counted from 0."""
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return f"row {row}, column {letters}"
