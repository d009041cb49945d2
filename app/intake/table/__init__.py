"""Pools from CSV and xlsx files."""

from app.intake.table.cells import TableOptions
from app.intake.table.patterns import read_table
from app.intake.unpacking import content_parameter, uploaded_file
from app.schemas import Pool
from app.settings import Settings

__all__ = ["TableOptions", "read_table", "read_upload"]


def read_upload(
    body: bytes, content_type: str, options: TableOptions, settings: Settings
) -> tuple[Pool, list[str]]:
    """The pool in an uploaded table, and what had to be assumed."""
    charset = content_parameter(content_type, "charset")
    # Many clients claim UTF-8 for any text, and it is tried first anyway.
    if charset and charset.lower() != "utf-8" and not options.encoding:
        options = options.model_copy(update={"encoding": charset})
    return read_table(uploaded_file(body, content_type), options, settings)
