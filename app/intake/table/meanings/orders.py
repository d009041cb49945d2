"""A pool with sizes, from a parts list and the stock to cut it from."""

from collections.abc import Sequence

from app.errors import invalid, refuse_any
from app.intake.checks import pool_faults
from app.intake.models import read_model
from app.intake.table.cells.files import open_grids
from app.intake.table.cells.grid import Grid, quoted
from app.intake.table.cells.sizes import size_text
from app.intake.table.meanings.faults import relocated, steps
from app.intake.table.meanings.lists.headers import Header, find_header
from app.intake.table.meanings.lists.listing import Listing
from app.intake.table.meanings.parts.parts_list import PartsList
from app.intake.table.meanings.stocks.stock_list import StockList, sized_offers
from app.intake.table.meanings.stocks.supply import Supply
from app.intake.table.meanings.words import STOCK_SHEET, plain
from app.intake.table.options import TableOptions
from app.schemas import Fault, Pool
from app.settings import Settings

_ROLES = {"demand": "quantity", "max_demand": "most", "id": "name", "production_cost": "price"}


def list_headers(grids: Sequence[Grid]) -> list[Header]:
    """One for each sheet that holds a list. Of a CSV file, that of the delimiter that shows most columns."""
    headers = [header for header in map(find_header, grids) if header]
    if headers and headers[0].grid.delimiter:
        return [max(headers, key=lambda header: len(header.roles))]
    return headers


def _says_stock(header: Header) -> bool:
    return bool(STOCK_SHEET.search(plain(header.grid.name))) or "available" in header.roles


def _only(headers: list[Header], option: str, advice: str) -> Header:
    if len(headers) > 1:
        raise invalid(option, f"the sheets {[header.grid.name for header in headers]} each hold {advice}")
    return headers[0]


def _choose_sheets(
    headers: list[Header], wanted: str | None, has_stock: bool
) -> tuple[Header, Header | None]:
    """The parts list, and the stock list if the workbook has one."""
    stocks = [header for header in headers if _says_stock(header) and header.grid.name != wanted]
    if not stocks and len(headers) == 2 and headers[1].grid.name != wanted:
        only_it_has_prices = "price" in headers[1].roles - headers[0].roles
        stocks = headers[1:] if only_it_has_prices or not has_stock else []
    parts = [header for header in headers if header not in stocks and wanted in (None, header.grid.name)]
    if not parts:
        return _only(headers, "sheet", "a stock list; choose the parts list with the option `sheet`"), None
    return (
        _only(
            parts, "sheet", "a parts list; choose one with the option `sheet`, or name the stock's 'Stock'"
        ),
        _only(stocks, "sheet", "a stock list; keep one") if stocks else None,
    )


def _in_stock_list(fault: Fault) -> Fault:
    return Fault(pointer=f"stock list, {fault.pointer}".rstrip(", "), detail=f"stock list, {fault.detail}")


def _uploaded_stock_header(body: bytes, options: TableOptions, settings: Settings) -> Header:
    headers = list_headers(open_grids(body, options.encoding, settings))
    if not headers:
        raise invalid("row 1", "row 1: no header row was found: it needs 'length', and for panels 'width'")
    return _only(list(filter(_says_stock, headers)) or headers, "stocks", "a list; name the stock's 'Stock'")


def _along(parts: PartsList, stock_list: StockList | None) -> str:
    """Which of 'vertical' and 'horizontal' means along the length."""
    if parts.listing.length_role in ("width", "x"):
        return "horizontal"
    if parts.listing.length_role == "height":
        return "vertical"
    # Beside a length and a width, the two words say only which parts lie like the stock.
    letters = parts.grain_letters()
    return (stock_list and stock_list.grain_letter()) or (letters.pop() if len(letters) == 1 else "vertical")


def _doubt_of_scale(pool: Pool, options: TableOptions) -> list[str]:
    longest = max(max(element.length or 0, element.width or 0) for element in pool.elements)
    if options.unit or longest * 10 > min(stock.length or 0 for stock in pool.stocks):
        return []
    return [
        f"The longest part is only {size_text(longest)} mm. If it is in cm or inches, set the option `unit`."
    ]


def read_order(
    headers: list[Header], stock_file: bytes | None, options: TableOptions, settings: Settings
) -> tuple[Pool, list[str]]:
    offers, warnings = sized_offers(options), []
    parts_header, stock_header = _choose_sheets(headers, options.sheet, bool(offers or stock_file))
    parts = PartsList(Listing(parts_header, options, settings), settings)
    if stock_header:
        verdict = "was not read, as a stock list was sent" if stock_file else "was read as the stock list"
        warnings.append(f"The sheet {quoted(stock_header.grid.name)} {verdict}.")
    with relocated(_in_stock_list):
        stock_header = _uploaded_stock_header(stock_file, options, settings) if stock_file else stock_header
        stock_list = StockList(Listing(stock_header, options, settings)) if stock_header else None
    along = _along(parts, stock_list)
    elements = parts.elements(along)
    supply = Supply((stock_list.offers(along) if stock_list else []) + offers, parts.materials, settings)
    stocks = supply.stocks(
        options, {element.get("material") for element in elements if not element["rotate"]}
    )

    def locate(fault: Fault) -> Fault:
        match steps(fault):
            case ["elements", index, field]:
                row = parts.row_of(int(index))
                return parts.listing.fault(row, _ROLES.get(field, field), fault.detail).problem.errors[0]
            case ["stocks", index, field] if stock_list and (listed := supply.offers[int(index)].row):
                refusal = stock_list.listing.fault(listed, _ROLES.get(field, field), fault.detail)
                return _in_stock_list(refusal.problem.errors[0])
            case ["stocks", *_]:
                return Fault(pointer="stock", detail=fault.detail)
        return fault

    with relocated(locate):
        pool = read_model(Pool, {"elements": elements, "stocks": stocks, "unit": options.unit or "mm"})
        refuse_any(pool_faults(pool, settings))
    warnings += parts.listing.warnings() + _doubt_of_scale(pool, options)
    warnings += [f"Stock list: {text}" for text in (stock_list.listing.warnings() if stock_list else ())]
    return pool, warnings + supply.notes.texts()
