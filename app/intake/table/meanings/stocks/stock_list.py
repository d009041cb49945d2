"""Stock on offer: the rows of a stock list, and the sizes of the option `stock`."""

from dataclasses import dataclass

from app.errors import invalid, refuse_any
from app.intake.table.cells.grid import Row, cell_at, text_of
from app.intake.table.cells.numbers import NumberReader
from app.intake.table.cells.sizes import MILLIMETRES, parse_sides, size_text
from app.intake.table.meanings.faults import read_each
from app.intake.table.meanings.lists.listing import Listing
from app.intake.table.meanings.lists.materials import Material
from app.intake.table.meanings.lists.pieces import Piece, PieceReader
from app.intake.table.meanings.parts.parts_list import lies_across
from app.intake.table.meanings.words import UNLIMITED, plain
from app.intake.table.options import TableOptions
from app.schemas import Fault


@dataclass
class Offer:
    length: float
    width: float | None
    material: Material
    row: Row | None = None  # None for the option `stock`
    name: str = ""
    available: int | None = None
    price: float | None = None
    stacking_cost: float | None = None
    edge_trim: float | None = None

    @property
    def size(self) -> str:
        return "x".join(size_text(side) for side in (self.length, self.width) if side)


def _sized_offer(text: str, options: TableOptions) -> Offer:
    unit = options.unit or "mm"
    size, has_price, price = text.partition("@")
    try:
        written = parse_sides(size)
        numbers = NumberReader((side.number for side in written), options.decimal, None)
        length, *others = (side.value(numbers, unit) for side in written)
        cost = NumberReader([], options.decimal, ",").read(price) if has_price else None
    except ValueError as error:
        raise invalid("stock", f"stock '{text}': {error}") from None
    material = Material(thickness="".join(map(size_text, others[1:])))
    return Offer(length, others[0] if others else None, material, price=cost)


def sized_offers(options: TableOptions) -> list[Offer]:
    return [_sized_offer(text, options) for text in dict.fromkeys(options.stock) if text.strip()]


class StockList:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        listing.check_single("available", "price")
        faults: list[Fault] = []
        self._pieces = PieceReader(listing).pieces(faults)
        self._offers = read_each(self._pieces, self._offer, faults)
        refuse_any(faults)

    def _offer(self, piece: Piece) -> Offer:
        listing, row = self.listing, piece.row
        role = "available" if "available" in listing.columns else "quantity"
        listing.mark_used(role)
        available = None if plain(listing.cell(row, role)) in UNLIMITED else listing.count(row, role)
        return Offer(
            piece.length,
            piece.width,
            piece.material,
            row,
            piece.name,
            available,
            self._price(piece),
            listing.number(row, "stacking cost"),
            self._edge_trim(row),
        )

    def _price(self, piece: Piece) -> float | None:
        price, column = self.listing.number(piece.row, "price"), self.listing.column(piece.row, "price")
        if price is None or price == -1 or column is None:  # PackingSolver's -1 is no price
            return None
        metres = float(MILLIMETRES[self.listing.options.unit or "mm"]) / 1000
        if column.unit == "m2" and piece.width is None:
            raise self.listing.fault(piece.row, "price", "a price by area needs a width")
        if column.unit == "m2":
            return round(price * piece.length * (piece.width or 0) * metres**2, 6)
        return round(price * piece.length * metres, 6) if column.unit == "m" else price

    def _edge_trim(self, row: Row) -> float | None:
        listing = self.listing
        sides = [
            text_of(cell_at(row, column.index)) or "0" for column in listing.columns.get("side trim", ())
        ]
        if len(set(sides + ["0"] * (4 - len(sides)))) > 1:
            cause = "a trim must be the same on all four edges; make them so, or take them off the sizes"
            raise listing.fault(row, "side trim", cause)
        role = "side trim" if sides else "trim"
        unit = listing.options.unit or "mm"
        for size in listing.written_sizes(row, role):
            with listing.reading(row, role):
                trim = size.value(listing.numbers, unit, may_be_zero=True)
            # Four zeros are what a program writes for no trim of its own, so the machine's applies.
            return None if sides and not trim else trim
        return None

    def grain_letter(self) -> str | None:
        return next((p.grain for p in self._pieces if p.grain in ("vertical", "horizontal")), None)

    def offers(self, along: str) -> list[Offer]:
        """Each with its length along the grain."""
        for piece, offer in zip(self._pieces, self._offers, strict=True):
            if piece.width and lies_across(piece, along):
                offer.length, offer.width = piece.width, piece.length
                self.listing.notes.add(
                    "The grain runs across, so length and width were swapped: {rows}.", piece.row[0]
                )
        return self._offers
