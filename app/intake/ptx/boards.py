"""BOARDS rows, and what a board costs."""

from dataclasses import dataclass

from app.intake.ptx.materials import Material
from app.intake.ptx.notes import Notes
from app.intake.ptx.rows import Key, Row, Rows
from app.intake.reading_rows import read_all
from app.layout.units import SCALE
from app.ptx_format import UNLIMITED_STOCK
from app.schemas.fields import MAX_MAGNITUDE, Unit
from app.verify import tidy
from app.verify.sizes import Extent

_AREA_UNITS: dict[Unit, tuple[str, int]] = {"mm": ("square metre", 1000**2), "in": ("square foot", 12**2)}


@dataclass(eq=False)
class Board:
    row: Row
    material: Material
    size: Extent
    in_stock: int | None  # None is unlimited
    price: float | None  # for a unit of area
    grain: int | None
    is_offcut: bool
    cost: float = 0.0

    @property
    def name(self) -> str:
        code = self.row.text("code")
        return f"{code[:150]} {self.size}".strip() if self.is_offcut or not code else code


def _board(row: Row, materials: dict[Key, Material]) -> Board:
    material = row.referred("material", materials)
    in_stock, price, grain = row.optional_count("in stock"), row.number("cost"), row.optional_count("grain")
    return Board(
        row=row,
        material=material,
        size=Extent(row.size("length"), row.size("width")),
        in_stock=None if in_stock == UNLIMITED_STOCK else in_stock,
        price=None if price is None else float(price),
        grain=material.grain if grain is None else grain,
        is_offcut=bool(row.optional_count("type")),
    )


def read_boards(rows: Rows, materials: dict[Key, Material], unit: Unit, notes: Notes) -> dict[Key, Board]:
    listed = rows.indexed("BOARDS")
    boards = read_all(listed.values(), lambda row: _board(row, materials))
    _set_costs(boards, unit, notes)
    return dict(zip(listed, boards, strict=True))


def _set_costs(boards: list[Board], unit: Unit, notes: Notes) -> None:
    """A whole board that costs 0 has no price. Taken as free, it would be wasted freely."""
    noun, squares = _AREA_UNITS[unit]
    dearest: dict[Material, float] = {}
    for board in boards:
        if board.price:
            dearest[board.material] = max(board.price, dearest.get(board.material, 0))
    if not dearest:
        notes.add(f"No board has a price, so each {noun} costs 1, of offcuts too: costs are areas of board.")
    usual = sum(dearest.values()) / len(dearest) if dearest else 1.0
    for board in boards:
        price = board.price
        if not price and not (price == 0 and board.is_offcut and board.material in dearest):
            price = dearest.get(board.material, usual)
            if dearest:
                notes.add(
                    "Boards with no price ({lines}) cost as much for their area as the dearest of their "
                    "material, or else as the average material.",
                    board.row,
                )
        board.cost = tidy((price or 0) * board.size.area() / (squares * SCALE**2))
        if board.cost > MAX_MAGNITUDE:
            raise board.row.fault(f"a board would cost {board.cost:.3g}; check its sizes and its cost")
