"""A plan as CSV that Excel opens correctly."""

import csv
import io
import re

from app.report.wording import pieces
from app.schemas import Run
from app.schemas.pool import Order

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


def cut_list(plan: list[Run], order: Order, delimiter: str) -> bytes:
    cut = {name for run in plan for name in run.elements}
    elements = [element.id for element in order.elements if element.id in cut]
    file = io.StringIO()
    # All text is quoted, so that no id is split where Excel expects the other delimiter.
    writer = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["pattern", "stock", "amount", "stacks", "removed", *map(_as_text, elements)])
    for run in plan:
        counts = (run.elements.get(name, 0) for name in elements)
        writer.writerow(
            [
                _as_text(run.pattern),
                _as_text(run.stock or ""),
                run.amount,
                run.stacks,
                pieces(run.removed),
                *counts,
            ]
        )
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes the local code page
