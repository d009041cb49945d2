"""The rows of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

import openpyxl

from app.errors import Refusal, invalid
from app.intake.table.cells import NO_HEADER, TITLE_ROWS, Cell, Row, cell_name, is_header
from app.intake.unpacking import too_large


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some writers state a wrong size
    return enumerate(sheet.iter_rows(values_only=True), 1)


def _choose_sheet(workbook: Any, wanted: str | None) -> str:
    if wanted is not None and wanted not in workbook.sheetnames:
        raise invalid("sheet", f"the workbook has no sheet '{wanted}', only {workbook.sheetnames}")
    names: list[str] = [
        sheet.title
        for sheet in workbook.worksheets
        if wanted in (None, sheet.title)
        and any(is_header(cells) for _, cells in islice(_cells(sheet), TITLE_ROWS))
    ]
    if len(names) > 1:
        raise invalid("sheet", f"the sheets {names} each hold a pool; choose one with the option `sheet`")
    if not names:
        raise invalid("row 1", NO_HEADER)
    return names[0]


def _plain(value: Any, row: int, column: int) -> Cell:
    if value is None or isinstance(value, str | int | float):
        return value
    where = cell_name(row, column)
    raise invalid(
        where, f"{where} holds a date ({value}); format the cell as text or as a number, and type it again"
    )


def _check_formulas_have_values(body: bytes, name: str, rows: list[Row]) -> None:
    """A formula that was never calculated reads as an empty cell, which would count as 0."""
    formulas = openpyxl.load_workbook(io.BytesIO(body), read_only=True)[name]
    cached = openpyxl.load_workbook(io.BytesIO(body), read_only=True, data_only=True)[name]
    cached.reset_dimensions()
    for (number, written), cells in zip(_cells(formulas), cached.iter_rows(), strict=True):
        for column, (formula, cell) in enumerate(zip(written, cells, strict=False)):
            if formula is not None and cell.value is None and cell.data_type == "n" and number >= rows[0][0]:
                where = cell_name(number, column)
                raise invalid(
                    where, f"{where} holds a formula with no saved value; open and save the workbook"
                )


def _read(body: bytes, sheet: str | None, limit: int) -> list[Row]:
    with zipfile.ZipFile(io.BytesIO(body)) as archive:
        # zipfile never unpacks more than a member's stated size.
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise too_large(limit, "the unpacked workbook")
        sheets = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        has_formulas = any(b"<f" in xml or b":f>" in xml for xml in sheets)
    workbook = openpyxl.load_workbook(io.BytesIO(body), read_only=True, data_only=True)
    name = _choose_sheet(workbook, sheet)
    rows: list[Row] = []
    size = 0
    for number, cells in _cells(workbook[name]):
        size += 8 * len(cells) + 200  # empty cells and rows are not in the file, but take memory and time
        if size > limit:
            raise too_large(limit, "the unpacked workbook")
        if rows or is_header(cells):
            rows.append((number, [_plain(value, number, column) for column, value in enumerate(cells)]))
    if has_formulas:
        _check_formulas_have_values(body, name, rows)
    return rows


def read_xlsx(body: bytes, sheet: str | None, limit: int) -> list[Row]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            return _read(body, sheet, limit)
    except Refusal:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile and the XML parser raise
        raise invalid("", f"the file is not a readable xlsx workbook: {error}") from None
