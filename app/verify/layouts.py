"""Whether a machine can cut a layout from a stock."""

import math
from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from app.schemas import Element, Machine, Pattern, Placement, Stock
from app.schemas.pool import Order
from app.verify.sizes import PARTS, Extent, edge_trim, extent, is_exact, millionths, written
from app.verify.stages import Box, X, Y, overlapping_pair, unparted

_FIRST_AXES = {"any": (Y, X), "length": (Y,), "width": (X,)}


class _Flaw(Exception):
    pass


class Inspector:
    """Checks layouts for one order on one machine."""

    def __init__(self, order: Order, machine: Machine) -> None:
        self._elements = {element.id: element for element in order.elements}
        self._stocks: dict[str | None, Stock] = {stock.id: stock for stock in order.stocks}
        self._machine = machine
        self._kerf = millionths(machine.kerf)

    @cached_property
    def _extents(self) -> dict[str, Extent]:
        return {name: extent(element) for name, element in self._elements.items()}

    def flaw(self, layout: list[Placement], stock_id: str | None) -> str | None:
        """The first reason why the layout cannot be cut, if there is one."""
        stock = self._stocks.get(stock_id)
        if stock is None:
            if stock_id is None:
                return "a layout needs a stock with sizes"
            return f"stock '{stock_id}' is not among the pool's stocks"
        if stock.length is None:
            return f"stock '{stock.id}' has no sizes, which a layout needs"
        knives = self._machine.max_pieces
        if knives and len(layout) > knives:
            return f"the layout holds {len(layout)} pieces, but machine.max_pieces is {knives}"
        try:
            for name in dict.fromkeys(piece.element for piece in layout):
                self._check_element(name, stock)
            self._check_cuts(layout, self._boxes(layout, stock), stock)
        except _Flaw as flaw:
            return str(flaw)
        return None

    def foreign_element(self, pattern: Pattern) -> str | None:
        """The one rule that can be checked without a layout: all pieces are of the stock's material."""
        if stock := self._stocks.get(pattern.stock):
            for name, count in pattern.elements.items():
                if count and (mismatch := _material_mismatch(self._elements[name], stock)):
                    return mismatch
        return None

    def _check_element(self, name: str, stock: Stock) -> None:
        element = self._elements.get(name)
        if element is None:
            raise _Flaw(f"the layout names '{name}', which is not an element of the pool")
        if element.length is None:
            raise _Flaw(f"element '{name}' has no sizes, which a layout needs")
        if mismatch := _material_mismatch(element, stock) or shape_mismatch(element, stock):
            raise _Flaw(mismatch)

    def _boxes(self, layout: list[Placement], stock: Stock) -> list[Box]:
        sheet, trim, kerf, extents = extent(stock), edge_trim(stock, self._machine), self._kerf, self._extents
        last_x = sheet.length - trim
        first_y, last_y = (trim, sheet.width - trim) if sheet.width else (0, 0)
        boxes = []
        for number, piece in enumerate(layout):
            length, width = extents[piece.element]
            if piece.rotated:
                if not (width and self._elements[piece.element].rotate):
                    cause = "its grain forbids that (rotate is false)" if width else "it is cut from a bar"
                    raise _Flaw(f"{_named(piece)} is rotated, but {cause}")
                length, width = width, length
            x, y = round(piece.x * PARTS), round(piece.y * PARTS)
            if (x / PARTS != piece.x or y / PARTS != piece.y) and not _is_noise(piece):
                raise _Flaw(f"the position of {_named(piece)} has more than six decimals")
            if x < trim or y < first_y or x + length > last_x or y + width > last_y:
                raise _Flaw(_outside(piece, Extent(length, width), stock, trim))
            # Pieces of a bar get some width, so that they can overlap.
            boxes.append((x, x + length + kerf, y, y + (width or 1) + kerf, number))
        return boxes

    def _check_cuts(self, layout: list[Placement], boxes: list[Box], stock: Stock) -> None:
        machine = self._machine
        axes, stages = (_FIRST_AXES[machine.first_cut], machine.stages) if stock.width else ((X,), 1)
        if not all(unparted(boxes, axis, stages) for axis in axes):
            return
        if pair := overlapping_pair(boxes):
            one, other = pair
            gap = self._kerf + max(max(one[a], other[a]) - min(one[a + 1], other[a + 1]) for a in (X, Y))
            both = f"{_named(layout[one[-1]])} and {_named(layout[other[-1]])}"
            if gap < 0:
                raise _Flaw(f"{both} overlap")
            raise _Flaw(f"{both} are {written(gap)} apart, but the kerf is {written(self._kerf)}")
        one, other = unparted(boxes, axes[0], stages)[:2]
        cause = (
            f"{stages} stages of edge-to-edge cuts do not part "
            f"{_named(layout[one[-1]])} from {_named(layout[other[-1]])}"
        )
        if not all(unparted(boxes, axis, stages) for axis in (X, Y)):
            cause += f" when the first cuts run along the {machine.first_cut} (machine.first_cut)"
        raise _Flaw(cause)


def _material_mismatch(element: Element, stock: Stock) -> str | None:
    if element.material == stock.material:
        return None
    wanted, offered = (
        "no material" if i.material is None else f"material '{i.material}'" for i in (element, stock)
    )
    return f"element '{element.id}' has {wanted}, but stock '{stock.id}' has {offered}"


def shape_mismatch(item: Element | Stock, stock: Stock) -> str | None:
    if (item.width is None) == (stock.width is None):
        return None
    one, other = ("a panel" if each.width else "a bar, with no width" for each in (item, stock))
    return f"{type(item).__name__.lower()} '{item.id}' is {one}, but stock '{stock.id}' is {other}"


def disagreement(layout: list[Placement], elements: Mapping[str, int]) -> str | None:
    """How the layout's pieces differ from those that are said to be in it."""
    held, said = Counter(piece.element for piece in layout), Counter(elements)
    for name in held | said:
        if held[name] != said[name]:
            return f"the layout holds {held[name]} of element '{name}', but its elements say {said[name]}"
    return None


def as_cut(layout: list[Placement], removed: Mapping[str, int]) -> list[Placement]:
    """A sound layout in exact decimals, less the pieces left off. The same list if nothing changes.

    Those farthest from the corner go, which gathers the leftover. The cuts of the whole still part the rest.
    """
    if removed:
        to_drop, dropped = Counter(removed), set()
        for number in sorted(range(len(layout)), key=lambda n: -math.hypot(layout[n].x, layout[n].y)):
            if to_drop[layout[number].element] > 0:
                to_drop[layout[number].element] -= 1
                dropped.add(number)
        layout = [piece for number, piece in enumerate(layout) if number not in dropped]
    if all(is_exact(piece.x) and is_exact(piece.y) for piece in layout):
        return layout
    return [
        piece.model_copy(update={"x": millionths(piece.x) / PARTS, "y": millionths(piece.y) / PARTS})
        for piece in layout
    ]


def _is_noise(piece: Placement) -> bool:
    """A planner that adds up binary fractions writes 0.3 as 0.30000000000000004."""
    return all(
        math.isclose(at, millionths(at) / PARTS, rel_tol=1e-15, abs_tol=1e-9) for at in (piece.x, piece.y)
    )


def _outside(piece: Placement, size: Extent, stock: Stock, trim: int) -> str:
    sheet, x, y = extent(stock), millionths(piece.x), millionths(piece.y)
    if y and not sheet.width:
        return f"{_named(piece)} lies on a bar, where y must be 0"
    on_stock = 0 <= x <= sheet.length - size.length and 0 <= y <= sheet.width - size.width
    where = f"reaches into the edge trim of {written(trim)} on" if on_stock else "is off"
    return f"{_named(piece)}, which measures {size}, {where} stock '{stock.id}' ({sheet})"


def _named(piece: Placement) -> str:
    return f"piece '{piece.element}' at ({piece.x:.15g}, {piece.y:.15g})"
