"""Pools from CSV and xlsx files: tables of patterns, and parts lists."""

from app.errors import InvalidInput, invalid
from app.intake.table.cells.files import open_grids
from app.intake.table.cells.grid import text_of
from app.intake.table.imported import Imported
from app.intake.table.meanings.orders import list_headers, read_order
from app.intake.table.meanings.patterns.pool import read_patterns
from app.intake.table.meanings.patterns.rows import pattern_header
from app.intake.table.options import TableOptions
from app.intake.unpacking import content_parameter, uploaded_files
from app.schemas import Pool, Preview
from app.settings import Settings

__all__ = ["Imported", "TableOptions", "preview_upload", "read_table", "read_upload"]

_NO_HEADER = (
    "no header row was found: a parts list needs a column 'length', with 'width' and 'quantity' beside it, "
    "and a table of patterns needs 'pattern' and 'production_cost'"
)


def read_table(
    body: bytes, options: TableOptions, settings: Settings, stocks: bytes | None = None
) -> tuple[Pool, list[str]]:
    """The pool in a CSV or xlsx file, and what had to be assumed. `stocks` is a stock list's file."""
    grids = open_grids(body, options.encoding, settings)
    if grids and grids[0].delimiter:
        options = options.model_copy(update={"sheet": None})
    chosen = [grid for grid in grids if options.sheet in (None, grid.name)]
    if options.sheet is not None and not chosen:
        names = [grid.name for grid in grids]
        raise invalid("sheet", f"the workbook has no sheet '{options.sheet}', only {names}")
    if found := pattern_header(chosen):
        pool, warnings = read_patterns(*found, options, settings)
        if stocks or options.stock or options.stacking_cost or options.rotate is False:
            warnings.append("A table of patterns has its own stock and costs; those given were not used.")
        return pool, warnings
    headers = list_headers(grids)
    if not any(options.sheet in (None, header.grid.name) for header in headers):
        is_empty = not any(text_of(cell) for grid in chosen for _, cells in grid.top() for cell in cells)
        raise invalid("row 1", f"the table is empty, so {_NO_HEADER}" if is_empty else _NO_HEADER)
    return read_order(headers, stocks, options, settings)


def read_upload(body: bytes, content_type: str, options: TableOptions, settings: Settings) -> Imported:
    """The pool in an uploaded table, and what had to be assumed."""
    charset = content_parameter(content_type, "charset")
    # Many clients claim UTF-8 for any text, and it is tried first anyway.
    if charset and charset.lower() != "utf-8" and not options.encoding:
        options = options.model_copy(update={"encoding": charset})
    table, stocks = uploaded_files(body, content_type)
    return Imported(*read_table(table, options, settings, stocks))


def preview_upload(body: bytes, content_type: str, options: TableOptions, settings: Settings) -> Preview:
    """What the import would say of the upload."""
    try:
        imported = read_upload(body, content_type, options, settings)
    except InvalidInput as refusal:
        return Preview(kind=None, errors=refusal.problem.errors)
    return Preview(kind="patterns" if imported.pool.patterns else "parts", warnings=imported.warnings)
