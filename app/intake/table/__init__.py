"""Pools from CSV and xlsx files: tables of patterns, and parts lists."""

from app.intake.table.cells.files import open_grids
from app.intake.table.imported import Imported
from app.intake.table.meanings.orders import read_order
from app.intake.table.meanings.patterns.pool import read_patterns
from app.intake.table.meanings.patterns.rows import pattern_header
from app.intake.table.meanings.sheets import candidates
from app.intake.table.options import TableOptions
from app.intake.table.preview import preview_table
from app.intake.unpacking import content_parameter, uploaded_files
from app.schemas import Pool, Preview
from app.settings import Settings

__all__ = ["Imported", "TableOptions", "preview_upload", "read_file", "read_table", "read_upload"]


def read_file(
    body: bytes, options: TableOptions, settings: Settings, stocks: bytes | None = None
) -> Imported:
    """What a CSV or xlsx file holds, and what had to be assumed. `stocks` is a stock list's file."""
    grids = open_grids(body, options.encoding, settings)
    if not (found := pattern_header(candidates(grids, options.sheet))):
        return read_order(grids, stocks, options, settings)
    pool, warnings = read_patterns(*found, options, settings)
    if stocks or options.gives_stock:
        warnings.append("A table of patterns has its own stock and costs; those given were not used.")
    if options.column or options.header_row not in (None, found[1][0]):
        warnings.append(
            "A table of patterns is read by its headers; `column` and `header_row` were not used."
        )
    return Imported(pool, warnings)


def read_table(
    body: bytes, options: TableOptions, settings: Settings, stocks: bytes | None = None
) -> tuple[Pool, list[str]]:
    """Only the pool and the warnings of `read_file`."""
    imported = read_file(body, options, settings, stocks)
    return imported.pool, imported.warnings


def _with_charset(options: TableOptions, content_type: str) -> TableOptions:
    charset = content_parameter(content_type, "charset")
    # Many clients claim UTF-8 for any text, and it is tried first anyway.
    if charset and charset.lower() != "utf-8" and not options.encoding:
        return options.model_copy(update={"encoding": charset})
    return options


def read_upload(body: bytes, content_type: str, options: TableOptions, settings: Settings) -> Imported:
    """As `read_file`, from a form upload or a bare body."""
    table, stocks = uploaded_files(body, content_type)
    return read_file(table, _with_charset(options, content_type), settings, stocks)


def preview_upload(body: bytes, content_type: str, options: TableOptions, settings: Settings) -> Preview:
    """How the import would read the top of the upload."""
    table, stocks = uploaded_files(body, content_type)
    return preview_table(table, _with_charset(options, content_type), settings, bool(stocks or options.stock))
