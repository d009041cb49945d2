"""A pool from a table: one row for each pattern, one column for each element."""

import difflib
import unicodedata
from collections.abc import Iterable
from typing import Any

from app.errors import InvalidInput, invalid, refuse_any
from app.intake.checks import pool_faults
from app.intake.models import read_model
from app.intake.table.cells import HEADERS, Cell, Row, TableOptions, cell_name, is_header, keyword, text_of
from app.intake.table.csv_rows import read_csv
from app.intake.table.numbers import NumberReader
from app.intake.table.xlsx_rows import read_xlsx
from app.schemas import Fault, Pool
from app.settings import Settings

_ELEMENT_ROWS = ("demand", "volume")
_UNNAMED_STOCK = "stock"


class _Sheet:
    """Turns rows into the JSON of a pool, and remembers the cell that each value came from."""

    def __init__(self, rows: Iterable[Row], decimal: str | None, delimiter: str | None) -> None:
        filled = [row for row in rows if any(map(text_of, row[1]))]
        start = next(index for index, (_, cells) in enumerate(filled) if is_header(cells))
        self.header_row, header = filled[start]
        self.titles = [text_of(cell) for cell in header]
        # A long export may repeat its header on each page.
        self.rows = [row for row in filled[start + 1 :] if row[1] != header]
        self.fixed: dict[str, int] = {}
        self.elements: dict[str, int] = {}
        self._read_header()
        ids = (self.fixed["pattern"], self.fixed.get("stock"))
        numeric = (cell for _, cells in self.rows for column, cell in enumerate(cells) if column not in ids)
        self.numbers = NumberReader(numeric, decimal, delimiter)
        self.warnings: list[str] = []
        self.element_rows: dict[str, Row] = {}
        self.pattern_rows: list[Row] = []
        self.stocks: dict[str, dict[str, Any]] = {}
        self.spellings: dict[str, str] = {}
        self.stock_rows: dict[tuple[int, str], int] = {}

    def _fault(self, row: int, column: int, cause: str) -> InvalidInput:
        title = self.titles[column] if column < len(self.titles) else ""
        where = cell_name(row, column)
        return invalid(where, f"{where}{f' ({title})' if title else ''}: {cause}")

    def _read_header(self) -> None:
        for column, title in enumerate(self.titles):
            group, name = (
                (self.fixed, keyword(title)) if keyword(title) in HEADERS else (self.elements, title)
            )
            if name in group:
                raise self._fault(self.header_row, column, "this column is given twice")
            if name:
                group[name] = column
        for number, cells in self.rows:
            for column, cell in enumerate(cells):
                if (column >= len(self.titles) or not self.titles[column]) and text_of(cell):
                    raise self._fault(number, column, f"'{text_of(cell)}' stands in a column with no header")

    def _cell(self, row: Row, column: int | None) -> Cell:
        return row[1][column] if column is not None and column < len(row[1]) else None

    def _number(self, row: Row, column: int | None) -> float | None:
        cell = self._cell(row, column)
        if column is None or not text_of(cell):
            return None
        try:
            return self.numbers.read(cell)
        except ValueError as error:
            raise self._fault(row[0], column, str(error)) from None

    def pool(self) -> dict[str, Any]:
        for row in self.rows:
            name = keyword(self._cell(row, self.fixed["pattern"]))
            if name not in _ELEMENT_ROWS or text_of(self._cell(row, self.fixed["production_cost"])):
                self.pattern_rows.append(row)
            elif self.element_rows.setdefault(name, row) is not row:
                raise self._fault(row[0], self.fixed["pattern"], f"there is a second '{name}' row")
        if "demand" not in self.element_rows:
            raise self._fault(self.header_row, self.fixed["pattern"], "no row below is named 'demand'")
        self._drop_text_columns()
        elements = [self._element(name, column) for name, column in self.elements.items()]
        patterns = [self._pattern(row) for row in self.pattern_rows]
        return {"elements": elements, "stocks": list(self.stocks.values()), "patterns": patterns}

    def _drop_text_columns(self) -> None:
        for name, column in list(self.elements.items()):
            has_remarks = any(text_of(self._cell(row, column)) for row in self.pattern_rows)
            if has_remarks and not any(self.numbers.is_number(self._cell(row, column)) for row in self.rows):
                del self.elements[name]
                self.warnings.append(f"Column '{name}' holds only text, and was left out.")

    def _element(self, name: str, column: int) -> dict[str, Any]:
        element = {field: self._number(row, column) for field, row in self.element_rows.items()}
        if element["demand"] is None:
            if meant := difflib.get_close_matches(keyword(name), set(HEADERS) - set(self.fixed), 1, 0.75):
                raise self._fault(
                    self.header_row, column, f"this is no element with a demand; did you mean '{meant[0]}'?"
                )
            self.warnings.append(f"Column '{name}' has no demand, so it is an element of demand 0.")
        return {"id": name, "demand": 0} | {
            field: value for field, value in element.items() if value is not None
        }

    def _pattern(self, row: Row) -> dict[str, Any]:
        for field in ("pattern", "production_cost"):
            if not text_of(self._cell(row, self.fixed[field])):
                raise self._fault(row[0], self.fixed[field], "the cell is empty, and each pattern needs it")
        counts = {name: self._number(row, column) for name, column in self.elements.items()}
        return {
            "id": text_of(self._cell(row, self.fixed["pattern"])),
            "stock": self._stock(row),
            "elements": {name: count for name, count in counts.items() if count},
            "production_cost": self._number(row, self.fixed["production_cost"]),
            "stacking_cost": self._number(row, self.fixed.get("stacking_cost")) or 0,
        }

    def _stock(self, row: Row) -> str | None:
        name = text_of(self._cell(row, self.fixed.get("stock")))
        # A slip of the pen would make a second stock, with sheets that nobody has.
        known = self.spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if known != name:
            raise self._fault(
                row[0], self.fixed["stock"], f"'{name}' is spelt '{known}' above; use one spelling"
            )
        for field, header in (("available", "available"), ("volume", "stock_volume")):
            value = self._number(row, self.fixed.get(header))
            if value is None:
                continue
            name = name or ("" if "stock" in self.fixed else _UNNAMED_STOCK)
            if not name:
                raise self._fault(row[0], self.fixed["stock"], f"the cell is empty, but '{header}' is given")
            stock = self.stocks.setdefault(name, {"id": name})
            first = self.stock_rows.setdefault((list(self.stocks).index(name), field), row[0])
            if stock.setdefault(field, value) != value:
                raise self._fault(
                    row[0],
                    self.fixed[header],
                    f"stock '{name}' has {value:g} here, but {stock[field]:g} in row {first}",
                )
        if "stock" not in self.fixed and self.fixed.keys() & {"available", "stock_volume"}:
            name = _UNNAMED_STOCK
        if name:
            self.stocks.setdefault(name, {"id": name})
        return name or None

    def locate(self, fault: Fault) -> Fault:
        """The same fault, pointing at a cell instead of into the JSON."""
        match [step.replace("~1", "/").replace("~0", "~") for step in fault.pointer.split("/")[1:]]:
            case ["patterns", index, "elements", name]:
                row, column = self.pattern_rows[int(index)][0], self.elements[name]
            case ["patterns", index, field]:
                row, column = self.pattern_rows[int(index)][0], self.fixed.get(field, self.fixed["pattern"])
            case ["elements", index, field]:
                row = self.element_rows[field][0] if field in self.element_rows else self.header_row
                column = list(self.elements.values())[int(index)]
            case ["stocks", index, "available" | "volume" as field]:
                row, column = (
                    self.stock_rows[int(index), field],
                    self.fixed.get(field) or self.fixed.get("stock_volume", 0),
                )
            case _:
                return fault
        return self._fault(row, column, fault.detail).problem.errors[0]


def read_table(body: bytes, options: TableOptions, settings: Settings) -> tuple[Pool, list[str]]:
    """The pool in a CSV or xlsx file, and what had to be assumed."""
    rows: Iterable[Row]
    if body.startswith(b"\xd0\xcf\x11\xe0"):
        raise invalid("", "this is an old .xls file, or has a password: save it as a plain .xlsx or CSV")
    if body.startswith(b"PK\x03\x04"):
        rows, delimiter, warnings = read_xlsx(body, options.sheet, settings.max_body_bytes), None, list[str]()
    else:
        rows, delimiter, warnings = read_csv(body, options.encoding)
    sheet = _Sheet(rows, options.decimal, delimiter)
    data = sheet.pool()
    try:
        pool = read_model(Pool, data)
        refuse_any(pool_faults(pool, settings))
    except InvalidInput as refusal:
        refuse_any(map(sheet.locate, refusal.problem.errors))
        raise
    return pool, warnings + sheet.warnings
