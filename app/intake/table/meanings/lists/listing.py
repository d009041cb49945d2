"""What parts lists and stock lists share: rows with sizes, a count and a material."""

import contextlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from app.errors import InvalidInput, invalid
from app.intake.table.cells.grid import Cell, Row, Unreadable, cell_at, column_name, quoted, some, text_of
from app.intake.table.cells.numbers import NumberReader, narrow
from app.intake.table.cells.sizes import WrittenSize, parse_sides
from app.intake.table.meanings.faults import cell_fault
from app.intake.table.meanings.lists.headers import SIZES, Column, Header, unit_named
from app.intake.table.meanings.notes import Notes
from app.intake.table.meanings.words import COUNT, TICKS, UNSAID, YES_OR_NO, plain, squash
from app.intake.table.options import TableOptions
from app.settings import Settings

_ROWS_FOR_EACH_PART = 6  # its own, and its edge banding and veneer
_CONTROLS = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x1f\x7f]")  # with a terminal's colour codes
_DASHES = re.compile(r"[-:\u2013\u2014]+")
# The first of these that a list has are its length, its width and its thickness.
_SIDE_ROLES = (
    ("length", "width", "thickness height depth"),
    ("length", "depth", "thickness height"),
    ("length", "height", "thickness"),
    ("length", "", "thickness"),
    ("width", "height", "thickness depth"),
    ("width", "depth", "thickness"),
    ("height", "depth", "thickness"),
    ("x", "y", "thickness"),
    ("size", "", "thickness"),
    ("x", "", "thickness"),
    ("width", "", "thickness"),
    ("height", "", "thickness"),
)


def is_filled(cell: Cell) -> bool:
    text = text_of(cell)
    return bool(text) and not _DASHES.fullmatch(text)


class Listing:
    """The rows under a header, with their cells found by role."""

    def __init__(self, header: Header, options: TableOptions, settings: Settings) -> None:
        self.header, self.options = header, options
        self.titles = [text_of(cell) for cell in header.row[1]]
        self.notes = Notes()
        self.columns = self._columns_by_role()
        self.check_single("length", "width", "thickness", "quantity", "rotate", "grain", "enabled")
        self.rows = self._rows(_ROWS_FOR_EACH_PART * settings.max_elements)
        self._take_units_row()
        self.numbers = NumberReader(self._numerals(), options.decimal, header.grid.delimiter)
        self._used: set[int] = set()
        self._ticked = {
            column.index
            for column in header.columns
            if {plain(cell_at(row, column.index)) for row in self.rows} - {""} <= TICKS
            and any(text_of(cell_at(row, column.index)) for row in self.rows)
        }

    def _columns_by_role(self) -> dict[str, list[Column]]:
        found: dict[str, list[Column]] = defaultdict(list)
        for column in sorted(self.header.columns, key=lambda column: column.rank):
            if column.is_guess:
                self.notes.add(f"Column {quoted(self.titles[column.index])} was read as '{column.role}'.")
            found[column.role].append(column)
        length, width, thickness = next(
            roles for roles in _SIDE_ROLES if roles[0] in found and (not roles[1] or roles[1] in found)
        )
        self.length_role = length
        sides = {
            "length": found[length],
            "width": found.get(width, []),
            "thickness": next((found[role] for role in thickness.split() if role in found), []),
        }
        if length != "size" and not width:  # beside a length alone, a size is that of the bar's section
            found["section"] += found.get("size", [])
        return {role: columns for role, columns in (found | sides).items() if columns}

    def check_single(self, *roles: str) -> None:
        """Two columns for one thing are a fault, unless one is the size to cut and one the finished size."""
        for role in roles:
            for first, second in pairwise(self.columns.get(role, [])):
                if first.rank == second.rank or role not in SIZES:
                    left, right = sorted((first.index, second.index))
                    cause = f"column {column_name(left)} means the same; keep only one"
                    raise cell_fault(self.titles, self.header.row[0], right, cause)

    def _rows(self, most: int) -> list[Row]:
        rows: list[Row] = []
        header = [squash(title) for title in self.titles if title]
        for row in self.header.grid.below(self.header.row):
            filled = [cell for cell in row[1] if is_filled(cell)]
            if not filled or (squash(filled[0]) == header[0] and list(map(squash, filled)) == header):
                continue
            if self.header.grid.delimiter and any(map(is_filled, row[1][len(self.titles) :])):
                raise cell_fault(
                    self.titles,
                    row[0],
                    len(self.titles),
                    f"the row has more cells than the header; put quotes around a cell that holds "
                    f"{self.header.grid.delimiter!r}",
                )
            rows.append(row)
            if len(rows) > most:
                raise invalid(f"row {row[0]}", f"the list has more than {most} rows (CUTMERGE_MAX_ELEMENTS)")
        return rows

    def _take_units_row(self) -> None:
        if not self.rows or not unit_named(self.cell(self.rows[0], "length")):
            return
        if any(re.match(r"[0-9]", text_of(cell)) for cell in self.rows[0][1]):
            return
        row = self.rows.pop(0)
        for columns in (self.columns.get(role, []) for role in ("length", "width", "thickness")):
            columns[:] = [
                replace(column, unit=unit_named(cell_at(row, column.index)) or column.unit)
                for column in columns
            ]

    def _numerals(self) -> Iterator[Cell]:
        for row in self.rows:
            for role in ("length", "width", "thickness"):
                for column in self.columns.get(role, ()):
                    with contextlib.suppress(ValueError):
                        yield from (size.number for size in parse_sides(cell_at(row, column.index)))
            yield from (self.cell(row, role) for role in ("price", "stacking cost"))

    def column(self, row: Row, role: str) -> Column | None:
        """The best column of the role that the row fills, or else the best."""
        columns = self.columns.get(role, [])
        return next((c for c in columns if is_filled(cell_at(row, c.index))), columns[0] if columns else None)

    def cell(self, row: Row, role: str) -> Cell:
        column = self.column(row, role)
        cell = cell_at(row, column.index) if column else None
        return cell if is_filled(cell) else None

    def fault(self, row: Row, role: str, cause: str) -> InvalidInput:
        column = self.column(row, role) or self.columns["length"][0]
        return cell_fault(self.titles, row[0], column.index, cause)

    @contextlib.contextmanager
    def reading(self, row: Row, role: str) -> Iterator[Cell]:
        """Gives the cell, and makes a fault of it from a ValueError."""
        self.mark_used(role)
        cell = self.cell(row, role)
        try:
            if isinstance(cell, Unreadable):
                raise ValueError(str(cell))
            yield cell
        except ValueError as error:
            raise self.fault(row, role, str(error)) from None

    def mark_used(self, role: str) -> None:
        self._used.update(column.index for column in self.columns.get(role, ()))

    def text(self, row: Row, role: str) -> str:
        with self.reading(row, role) as cell:
            # The apostrophe keeps a spreadsheet from rewriting the text, and is no part of it.
            text = unicodedata.normalize("NFC", text_of(cell)).removeprefix("'")
            return " ".join(_CONTROLS.sub(" ", text).split())

    def number(self, row: Row, role: str) -> float | None:
        with self.reading(row, role) as cell:
            if isinstance(cell, str):
                cell = re.sub(r"(?i)^(?:eur|usd|gbp|chf)|(?:eur|usd|gbp|chf|[.,]-)$", "", text_of(cell))
            return None if cell is None else self.numbers.read(cell)

    def count(self, row: Row, role: str) -> int | None:
        with self.reading(row, role) as cell:
            if isinstance(cell, str) and (
                match := COUNT.fullmatch(narrow(cell[:60]).strip().lower().replace("ü", "u"))
            ):
                cell = match[1] or cell
            if cell is None:
                return None
            number = self.numbers.read(cell)
            if not (0 <= number < 1e15 and number == int(number)):
                raise ValueError(f"{quoted(cell)} is not a whole number of 0 or more")
            return int(number)

    def flag(self, row: Row, role: str) -> bool | None:
        """None where the row does not say. In a column of ticks, an empty cell says no."""
        with self.reading(row, role) as cell:
            if cell is None:
                column = self.column(row, role)
                return False if column and column.index in self._ticked else None
            if squash(cell) in UNSAID:
                return None
            if plain(cell) not in TICKS and squash(cell) not in YES_OR_NO:
                raise ValueError(f"{quoted(cell)} is neither yes nor no")
            return YES_OR_NO.get(squash(cell), True)

    def written_sizes(self, row: Row, role: str) -> list[WrittenSize]:
        """With the unit that the cell, its column or its row names."""
        column = self.column(row, role)
        named = column.unit if column else None
        if not named and role != "thickness" and (named := unit_named(self.cell(row, "unit"))):
            self.mark_used("unit")
        with self.reading(row, role) as cell:
            sizes = [] if cell is None else parse_sides(cell)
            if len(sizes) > 1 and (role, self.length_role) != ("length", "size"):
                raise ValueError(f"{quoted(cell)} is more than one size")
            return [replace(size, unit=size.unit or named) for size in sizes]

    def unread(self) -> list[int]:
        """The columns that hold something and were not read."""
        filled = {column for _, cells in self.rows for column, cell in enumerate(cells) if is_filled(cell)}
        return sorted(filled - self._used)

    def warnings(self) -> list[str]:
        names = [
            quoted(self.titles[index]) if text_of(cell_at(self.header.row, index)) else column_name(index)
            for index in self.unread()
        ]
        unread = [f"Columns that were not read: {some(names, 12)}."] if names else []
        return self.header.grid.warnings + self.notes.texts() + unread
