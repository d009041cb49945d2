"""Makes files, and reads them as the import does."""

import io

import xlsxwriter

from app.intake.table import TableOptions, read_table
from app.settings import Settings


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
