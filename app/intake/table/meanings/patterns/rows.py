"""The header of a table of patterns, and which of its rows are patterns."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from app.errors import InvalidInput, invalid, refuse_any
from app.intake.reading_rows import read_each
from app.intake.table.cells.grid import Cell, Grid, Row, Unreadable, cell_at, quoted, text_of
from app.intake.table.cells.numbers import looks_like_number, narrow
from app.intake.table.meanings.faults import cell_fault
from app.intake.table.meanings.notes import Notes
from app.intake.table.meanings.words import TOTAL, plain
from app.schemas import Fault

_REQUIRED = ("pattern", "production_cost")
HEADERS = (*_REQUIRED, "stock", "available", "stacking_cost", "stock_volume")
_BY_LETTERS = {header.replace("_", ""): header for header in HEADERS}
_ELEMENT_ROWS = ("demand", "volume")
_UNITS_ROW = re.compile(r"|units?|einheit(?:en)?|unites?|id|name|text|-|[(\[].*[)\]]")


def keyword(cell: Cell) -> str:
    """A fixed header or row name, whatever its case and spacing."""
    word = re.sub(r"[\s_-]+", "", narrow(text_of(cell))).lower()
    return _BY_LETTERS.get(word, word)


def composed(cell: Cell) -> str:
    """The same whether an accent is a character of its own, as on macOS, or part of its letter."""
    return unicodedata.normalize("NFC", text_of(cell))


def pattern_header(grids: Sequence[Grid]) -> tuple[Grid, Row] | None:
    found = []
    for grid in grids:
        if row := next((row for row in grid.top() if set(_REQUIRED) <= set(map(keyword, row[1]))), None):
            found.append((grid, row))
            if grid.delimiter:
                break
    if len(found) > 1:
        names = [grid.name for grid, _ in found]
        raise invalid("sheet", f"the sheets {names} each hold a pool; choose one with the option `sheet`")
    return found[0] if found else None


class PatternRows:
    """Refuses what it can while the rows come in, so that a bad table is never held whole."""

    def __init__(self, grid: Grid, header: Row, most_patterns: int) -> None:
        self.header_row, self.titles = header[0], [text_of(cell) for cell in header[1]]
        self.fixed: dict[str, int] = {}
        self.elements: dict[str, int] = {}
        self._read_header()
        self._untitled = [column for column, title in enumerate(self.titles) if not title]
        self.element_rows: dict[str, Row] = {}
        self.patterns: dict[str, Row] = {}
        self.notes = Notes()
        self.faults: list[Fault] = []
        read_each(self._at_most(grid.below(header), most_patterns), self._sort, self.faults)
        if "demand" not in self.element_rows:
            missing = self.fault(self.header_row, self.fixed["pattern"], "no row below is named 'demand'")
            refuse_any(missing.problem.errors + self.faults)

    def fault(self, row: int, column: int, cause: str) -> InvalidInput:
        return cell_fault(self.titles, row, column, cause)

    def text(self, row: Row, header: str) -> str:
        cell = cell_at(row, self.fixed.get(header))
        if isinstance(cell, Unreadable):
            raise self.fault(row[0], self.fixed[header], str(cell))
        return text_of(cell)

    def _read_header(self) -> None:
        for column, title in enumerate(self.titles):
            word = keyword(title)
            group, name = (self.fixed, word) if word in HEADERS else (self.elements, title)
            if name in group:
                raise self.fault(self.header_row, column, "this column is given twice")
            if name:
                group[name] = column

    def _at_most(self, rows: Iterable[Row], most: int) -> Iterator[Row]:
        for row in rows:
            yield row
            if len(self.patterns) > most + 1:  # the last may yet prove to be a total
                cause = f"the number of patterns is above the limit of {most} (CUTMERGE_MAX_PATTERNS)"
                raise invalid(f"row {row[0]}", f"row {row[0]}: {cause}")

    def _sort(self, row: Row) -> None:
        number, cells = row
        for column in (*self._untitled, *range(len(self.titles), len(cells))):
            if text_of(cell := cell_at(row, column)):
                raise self.fault(number, column, f"{quoted(cell)} stands in a column with no header")
        name = self.text(row, "pattern")
        if not (name and looks_like_number(cell_at(row, self.fixed["production_cost"]))):
            self._sort_other(row, name)
        elif self.patterns.setdefault(name, row) is not row:
            raise self.fault(number, self.fixed["pattern"], f"pattern id {quoted(name)} is used twice")

    def _sort_other(self, row: Row, name: str) -> None:
        number, cells = row
        filled = [cell for cell in cells if text_of(cell)]
        if keyword(name) in _ELEMENT_ROWS and not text_of(cell_at(row, self.fixed["production_cost"])):
            if self.element_rows.setdefault(keyword(name), row) is not row:
                raise self.fault(number, self.fixed["pattern"], f"there is a second '{keyword(name)}' row")
        elif keyword(name) == "pattern" and [*map(composed, filled)] == [
            *map(composed, filter(None, self.titles))
        ]:
            pass  # a long export may repeat its header on each page
        elif TOTAL.fullmatch(plain(name or filled[0])):
            self.notes.add("Left out as a total: {rows}.", number)
        elif (
            not self.patterns
            and _UNITS_ROW.fullmatch(plain(name))
            and not any(map(looks_like_number, filled))
        ):
            self.notes.add("Left out as a row of units: {rows}.", number)
        else:
            field = "production_cost" if name else "pattern"
            text = self.text(row, field)
            cause = (
                f"{quoted(text)} is not a number" if text else "the cell is empty, and each pattern needs it"
            )
            raise self.fault(number, self.fixed[field], cause)
