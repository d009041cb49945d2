"""Makes files, and reads them as the import does."""

import io

import xlsxwriter

from app.intake.table import TableOptions, read_table
from app.settings import Settings

# Two doors, each from a board of its own, though one board holds both.
WASTEFUL_PTX = """\
HEADER,1.13,hall,0,0,1
JOBS,1,hall
PARTS_REQ,1,1,door,1,900.0,500.0,2,0,0,1,2
BOARDS,1,1,oak board,1,2000.0,1000.0,99999,2,10.0,0,,,1,0
MATERIALS,1,1,oak,oak veneer,18.0,3,3.0,3.0,0,0,0,0,0,0,0,3,1,0
PATTERNS,1,1,1,0,2,1,3
CUTS,1,1,1,0,0,2000.0,0,0,0
CUTS,1,1,2,1,1,500.0,1,0,0
CUTS,1,1,3,2,2,900.0,1,1,2
CUTS,1,1,4,0,92,1097.0,0,0,0
CUTS,1,1,5,0,91,497.0,0,0,0
"""


def as_bytes(body):
    return body.encode() if isinstance(body, str) else body


def read(body, settings=None, stocks=None, **options):
    return read_table(as_bytes(body), TableOptions(**options), settings or Settings(), as_bytes(stocks))


def read_list(body, **options):
    return read(body, **{"stock": ["2800x2070", "6000"]} | options)


def parts(body, *fields, **options):
    """Each element as a tuple of the fields, by default its length, width and demand."""
    elements = read_list(body, **options)[0].elements
    return [tuple(getattr(e, field) for field in fields or ("length", "width", "demand")) for e in elements]


def written(edit=None, **sheets):
    """A workbook from XlsxWriter. `edit` gets the workbook and its first sheet."""
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if edit:
            edit(book, book.worksheets()[0])
    return file.getvalue()
