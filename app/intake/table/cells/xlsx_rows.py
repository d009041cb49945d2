"""The rows of an xlsx workbook, as someone who looks at it reads them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from app.errors import Refusal, invalid
from app.intake.table.cells.grid import (
    TITLE_ROWS,
    Cell,
    Row,
    Unreadable,
    cell_at,
    cell_name,
    column_name,
    quoted,
    rows_named,
    some,
    text_of,
)
from app.intake.table.cells.numbers import looks_like_number
from app.intake.table.cells.xlsx_book import open_sheets
from app.intake.table.cells.xlsx_formats import formatted
from app.intake.table.cells.xlsx_marks import Marks, Merge
from app.intake.table.cells.xlsx_strict import as_transitional, is_strict
from app.intake.unpacking import too_large

_UNCALCULATED = Unreadable(
    "holds a formula with no saved value; open the workbook, calculate it anew (Ctrl+Shift+F9) and save it"
)
_MAY_BE_STALE = "The workbook asks to be calculated anew. Its formulas count with the values saved in it."


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            yield
    except (Refusal, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile and the XML parser raise
        raise invalid("", f"the file is not a readable xlsx workbook: {error}") from None


def _unescaped(text: str) -> str:
    """A spreadsheet stores a carriage return as _x000D_."""
    return (
        re.sub("_x00[01][0-9A-Fa-f]_", lambda code: chr(int(code[0][2:6], 16)), text)
        if "_x" in text
        else text
    )


def _plain(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return Unreadable(f"holds the error {value}; mend its formula", str(value))
    if isinstance(value, str):
        return _unescaped(value)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        return formatted(value, cell.number_format)
    return Unreadable(
        f"holds a date ({value}), as a spreadsheet makes of 3/4 or 1.5; "
        "format the cell as text or as a number, and type it again",
        str(value).removesuffix(" 00:00:00"),
    )


def _spread(rows: Iterable[Row], merges: list[Merge], header: Row) -> Iterator[Row]:
    """Gives each cell of a merged range its value, which the file holds only in the first."""
    waiting = sorted((merge for merge in merges if merge.top > header[0]), key=lambda merge: -merge.top)
    titled = [column for column, title in enumerate(header[1]) if text_of(title)]
    reach: dict[int, tuple[int, Cell]] = {}  # by column: down to which row it holds which value
    for row in rows:
        while waiting and waiting[-1].top <= row[0]:
            merge = waiting.pop()
            value = cell_at(row, merge.columns[0]) if merge.top == row[0] else None
            # Words that span columns are a label, and belong to the first of them.
            is_label = isinstance(value, str) and not looks_like_number(value)
            spanned = merge.columns[:1] if is_label else merge.columns
            reach |= {column: (merge.bottom, value) for column in titled if column in spanned}
        reach = {column: held for column, held in reach.items() if held[0] >= row[0]}
        cells = [*row[1], *[None] * (max(reach, default=0) + 1 - len(row[1]))]
        for column, (_, value) in reach.items():
            cells[column] = value
        yield row[0], cells


class XlsxGrid:
    delimiter: str | None = None

    def __init__(self, archive: zipfile.ZipFile, sheet: Any, limit: int) -> None:
        self.name: str = sheet.title
        self.is_hidden: bool = sheet.sheet_state != "visible"
        self.warnings: list[str] = []
        self._archive, self._sheet, self._limit = archive, sheet, limit
        self._top: list[Row] | None = None

    def top(self) -> list[Row]:
        if self._top is None:
            self._top = list(islice(self._rows(), TITLE_ROWS))
        return self._top

    def below(self, header: Row) -> Iterator[Row]:
        with _as_refusal():
            marks = Marks(self._archive, self._sheet._worksheet_path)
        hidden: list[int] = []
        filled: set[int] = set()

        def own_rows() -> Iterator[Row]:
            """A row that only continues merged cells is no row of its own."""
            for number, cells in self._rows():
                with _as_refusal():
                    marked = marks.of_row(number)
                    for column in marked.uncalculated:
                        if number == header[0]:
                            raise invalid(f"row {number}", f"{cell_name(number, column)} {_UNCALCULATED}")
                        cells[column] = _UNCALCULATED
                if marked.may_be_stale:
                    self._warn(_MAY_BE_STALE)
                if number > header[0] and any(map(text_of, cells)):
                    hidden.extend([number] * marked.is_hidden)
                    if marks.hidden_columns:
                        filled.update(column for column, cell in enumerate(cells) if text_of(cell))
                    yield number, cells

        yield from _spread(own_rows(), marks.merges, header)
        if hidden:
            self._warn(f"Hidden, but read like the others: {rows_named(hidden)}.")
        if unseen := [column for column in sorted(filled) if any(column in r for r in marks.hidden_columns)]:
            names = [f"{column_name(column)} ({quoted(cell_at(header, column))})" for column in unseen]
            self._warn(f"Hidden columns count like the others: {some(names)}.")

    def _warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def _rows(self) -> Iterator[tuple[int, list[Cell]]]:
        rows = enumerate(self._sheet.iter_rows(), 1)
        size = 0
        while True:
            with _as_refusal():
                if not (row := next(rows, None)):
                    return
                cells = list(map(_plain, row[1]))
            size += 8 * len(cells) + 200  # empty cells and rows are not in the file, but take memory and time
            if size > self._limit:
                raise too_large(self._limit, "the unpacked workbook")
            yield row[0], cells


def xlsx_grids(body: bytes, limit: int) -> list[XlsxGrid]:
    with _as_refusal():
        archive = zipfile.ZipFile(io.BytesIO(body))
        # zipfile never unpacks more than a member's stated size.
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise too_large(limit, "the unpacked workbook")
        if is_strict(archive):
            body = as_transitional(archive)
            archive = zipfile.ZipFile(io.BytesIO(body))
        return [XlsxGrid(archive, sheet, limit) for sheet in open_sheets(body)]
