"""The rows of an xlsx workbook, as someone who looks at it reads them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import Any

import openpyxl

from app.errors import Refusal, invalid
from app.intake.table.cells.grid import (
    TITLE_ROWS,
    Cell,
    Measure,
    Row,
    Unreadable,
    cell_at,
    cell_name,
    rows_named,
    text_of,
)
from app.intake.table.cells.numbers import looks_like_number
from app.intake.table.cells.sizes import UNITS
from app.intake.table.cells.xlsx_marks import Merge, read_marks
from app.intake.unpacking import too_large

_UNCALCULATED = Unreadable(
    "holds a formula with no saved value; open the workbook, calculate it anew (Ctrl+Shift+F9) and save it"
)


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            yield
    except (Refusal, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile and the XML parser raise
        raise invalid("", f"the file is not a readable xlsx workbook: {error}") from None


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> str | None:
    literals = re.findall(r'"([^"]*)"|\\(.)', number_format.partition(";")[0])
    return UNITS.get("".join(text or letter for text, letter in literals).strip().lower())


def _plain(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return Unreadable(f"holds the error {value}; mend its formula")
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int | float):
        unit = _unit_shown(cell.number_format)
        return Measure.of(value, unit) if unit else value
    return Unreadable(
        f"holds a date ({value}), as a spreadsheet makes of 3/4 or 1.5; "
        "format the cell as text or as a number, and type it again"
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
        self.warnings: list[str] = []
        self._archive, self._sheet, self._limit = archive, sheet, limit
        self._top: list[Row] | None = None
        sheet.reset_dimensions()  # some writers state a wrong size

    def top(self) -> list[Row]:
        if self._top is None:
            self._top = list(islice(self._rows({}), TITLE_ROWS))
        return self._top

    def below(self, header: Row) -> Iterator[Row]:
        with _as_refusal():
            marks = read_marks(self._archive, self._sheet._worksheet_path)
        for column in marks.uncalculated.get(header[0], ()):
            raise invalid(f"row {header[0]}", f"{cell_name(header[0], column)} {_UNCALCULATED}")
        # A row that only continues merged cells is no row of its own.
        own = (
            row for row in self._rows(marks.uncalculated) if row[0] > header[0] and any(map(text_of, row[1]))
        )
        hidden = []
        for row in _spread(own, marks.merges, header):
            if row[0] in marks.hidden_rows:
                hidden.append(row[0])
            yield row
        if hidden:
            self.warnings.append(f"Hidden, but read like the others: {rows_named(hidden)}.")
        if marks.may_be_stale:
            self.warnings.append(
                "The workbook asks to be calculated anew. Its formulas count with the values saved in it."
            )

    def _rows(self, uncalculated: dict[int, list[int]]) -> Iterator[Row]:
        rows = enumerate(self._sheet.iter_rows(), 1)
        size = 0
        while True:
            with _as_refusal():
                if not (row := next(rows, None)):
                    return
                cells = list(map(_plain, row[1]))
                for column in uncalculated.get(row[0], ()):
                    cells[column] = _UNCALCULATED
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
        workbook = openpyxl.load_workbook(io.BytesIO(body), read_only=True, data_only=True)
        return [XlsxGrid(archive, sheet, limit) for sheet in workbook.worksheets]
