"""CSV that Excel opens correctly."""

import csv
import io
import re
from collections.abc import Iterable
from decimal import Decimal

from app.report.wording import size

Cell = str | int | float | None  # a float is a size

# What a spreadsheet would run as a formula, or rewrite: 007, 1e5, 3-4, 1.50, 12:30, 5%, Mar-1, TRUE.
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_NOT_LEFT_ALONE = re.compile(
    rf"\s*[=+\-@'].*|[\t\r\n].*|[\d\s.,:/%$€()e+-]*\d[\d\s.,:/%$€()e+-]*"
    rf"|true|false|{_MONTH}[ /-]?\d+|\d+[ /-]?{_MONTH}",
    re.IGNORECASE | re.DOTALL,
)
_READS_THE_SAME = re.compile(r"0|[1-9][0-9]{0,10}|[eE][0-9]+")


def _as_text(text: str) -> str:
    risky = _NOT_LEFT_ALONE.fullmatch(text) and not _READS_THE_SAME.fullmatch(text)
    return f"'{text}" if risky else text


def _written(cell: Cell, delimiter: str) -> str | int | Decimal:
    if isinstance(cell, float):
        digits = size(cell)
        if len(digits.partition(".")[2]) == 3:  # 1.250 could be read as a thousand and more
            digits += "0"
        return digits.replace(".", ",") if delimiter == ";" and "." in digits else Decimal(digits)
    return cell if isinstance(cell, int) else _as_text(cell or "")


def as_csv(rows: Iterable[Iterable[Cell]], delimiter: str) -> bytes:
    """Semicolons come with decimal commas."""
    file = io.StringIO()
    # All text is quoted, so that no id is split where Excel expects the other delimiter.
    writer = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_written(cell, delimiter) for cell in row] for row in rows)
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes the local code page
