"""How a machine cuts a layout, and which of the leftovers are worth keeping."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.layout.cuts import SCALE, Box, Part, X, Y, cut_tree, millionths
from app.schemas import Element, Machine, Offcut, Placement, Stock
from app.schemas.pool import Order

# Rips come first, and so win a tie.
_FIRST_AXES = {"any": (Y, X), "length": (Y,), "width": (X,)}


@dataclass(frozen=True)
class Cutting:
    """One layout on the saw, in millionths. A bar has no extent along Y."""

    tree: Part  # its root is the trimmed stock
    boxes: list[Box]  # the pieces, in the layout's order
    offcuts: list[Part]  # the usable leftovers, largest first
    trim: int
    kerf: int


class Saw:
    """A machine set up for an order.

    For many layouts, make one `Saw(order, machine)` and call `.offcuts(layout, stock)` for each: a call then
    takes time for the layout's pieces only, however many elements the order has.
    """

    def __init__(self, order: Order, machine: Machine) -> None:
        self._machine = machine
        self._sizes: dict[str, tuple[int, int]] = {}
        self._shortest_side: dict[str | None, int] = {}
        for element in order.elements:
            if element.length is not None:
                length, width = millionths(element.length), millionths(element.width or 0)
                self._sizes[element.id] = length, width
                side = min(length, width or length)
                self._shortest_side[element.material] = min(
                    side, self._shortest_side.get(element.material, side)
                )

    def cut(self, layout: Sequence[Placement], stock: Stock) -> Cutting:
        """Where either direction may come first, takes the larger largest offcut, then the fewer cuts.

        The layout must be valid. One that the machine cannot cut is a ValueError.
        """
        machine, flat = self._machine, stock.width is not None
        trim = millionths(machine.edge_trim if stock.edge_trim is None else stock.edge_trim)
        kerf = millionths(machine.kerf)
        along = trim, millionths(stock.length or 0) - trim
        across = (trim, millionths(stock.width or 0) - trim) if flat else (0, 0)
        boxes = self._boxes(layout, flat)
        axes, stages = (_FIRST_AXES[machine.first_cut], machine.stages) if flat else ((X,), 1)
        cuttings = [
            Cutting(tree, boxes, self._usable(tree, stock), trim, kerf)
            for axis in axes
            if (tree := cut_tree((along, across), boxes, axis, stages, kerf))
        ]
        if not cuttings:
            raise ValueError(f"the machine cannot cut this layout from stock '{stock.id}'")
        return min(cuttings, key=_rank)

    def offcuts(self, layout: Sequence[Placement], stock: Stock) -> list[Offcut]:
        """The usable leftovers that `cut` frees, largest first."""
        return [
            Offcut(
                x=part.spans[X][0] / SCALE,
                y=part.spans[Y][0] / SCALE,
                length=part.size(X) / SCALE,
                width=part.size(Y) / SCALE or None,
            )
            for part in self.cut(layout, stock).offcuts
        ]

    def _boxes(self, layout: Sequence[Placement], flat: bool) -> list[Box]:
        boxes = []
        for index, piece in enumerate(layout):
            length, width = self._sizes[piece.element]
            if piece.rotated:
                length, width = width, length
            x, y = millionths(piece.x), millionths(piece.y)
            boxes.append(((x, x + length), (y, y + width) if flat else (0, 0), index))
        return boxes

    def _usable(self, tree: Part, stock: Stock) -> list[Part]:
        given = self._machine.min_offcut
        least = self._shortest_side.get(stock.material, 0) if given is None else millionths(given)
        usable = [
            part
            for part in tree.leftovers()
            if part.size(X) >= least and (stock.width is None or part.size(Y) >= least)
        ]
        return sorted(usable, key=lambda part: (-_volume(part), part.spans))


def _volume(part: Part) -> int:
    return part.size(X) * (part.size(Y) or 1)


def _rank(cutting: Cutting) -> tuple[int, int, int]:
    largest = _volume(cutting.offcuts[0]) if cutting.offcuts else 0
    return -largest, cutting.tree.cuts, cutting.tree.stage


def offcuts(
    layout: Sequence[Placement], stock: Stock, elements: Mapping[str, Element], machine: Machine
) -> list[Offcut]:
    """The usable leftovers of one layout, largest first. For many layouts, `Saw` is faster."""
    return Saw(Order.model_construct(elements=list(elements.values())), machine).offcuts(layout, stock)
