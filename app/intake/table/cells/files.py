"""Tells the kinds of file apart."""

from collections.abc import Sequence

from app.errors import invalid
from app.intake.table.cells.csv_rows import csv_grids
from app.intake.table.cells.grid import Grid
from app.settings import Settings

_SPREADSHEET_COLUMNS = 2**14


def open_grids(body: bytes, encoding: str | None, settings: Settings) -> Sequence[Grid]:
    """Each worksheet of a workbook, or each way to split a CSV file."""
    if body.startswith(b"\xd0\xcf\x11\xe0"):
        raise invalid("", "this is an old .xls file, or has a password: save it as a plain .xlsx or CSV")
    if body.startswith(b"PK\x03\x04"):
        from app.intake.table.cells.xlsx_rows import xlsx_grids  # openpyxl is slow to import

        return xlsx_grids(body, settings.max_body_bytes)
    return csv_grids(body, encoding, settings.max_elements + _SPREADSHEET_COLUMNS)
