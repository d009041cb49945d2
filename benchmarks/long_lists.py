"""How long a parts list takes to read, and to refuse when it is over the limit.

python -m benchmarks.long_lists
"""

import io
import random
import time

import openpyxl

from app.errors import InvalidInput
from app.intake.table import TableOptions, read_table
from app.settings import Settings

Rows = list[list[str | int]]


def parts_list(count: int) -> Rows:
    rng = random.Random(1)
    rows: Rows = [["name", "length", "width", "qty", "material", "grain", "cabinet"]]
    for at in range(count):
        sizes = [rng.randint(100, 2000), rng.randint(100, 900), rng.randint(1, 9)]
        rows.append([f"part {at}", *sizes, f"board {at % 7}", "length", f"cabinet {at // 9}"])
    return rows


def as_csv(rows: Rows) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def as_xlsx(rows: Rows) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def main() -> None:
    settings = Settings()
    for count in (settings.max_elements, 5 * settings.max_elements):
        for kind, write in (("CSV", as_csv), ("xlsx", as_xlsx)):
            body, began, verdict = write(parts_list(count)), time.process_time(), "read"
            try:
                read_table(body, TableOptions(stock=["2800x2070"]), settings)
            except InvalidInput:
                verdict = "refused"
            print(f"{kind}, {count:,} parts: {verdict} in {time.process_time() - began:.1f} s of CPU")


if __name__ == "__main__":
    main()
