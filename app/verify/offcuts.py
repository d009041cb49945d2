"""Which leftovers are listed as offcuts, which way a sheet is cut first, and what its offcuts earn."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.schemas import Element, Machine, Offcut, Stock
from app.schemas.fields import Preference
from app.verify.sizes import PARTS, Extent, extent, millionths
from app.verify.stages import Sawn


class Leftover(NamedTuple):
    x: int
    y: int
    size: Extent


class Yield(NamedTuple):
    """What comes of a sheet beside its pieces, when it is cut one way."""

    cuts: int
    leftovers: list[Leftover]  # those that are listed

    @property
    def area(self) -> int:
        return sum(leftover.size.area() for leftover in self.leftovers)

    def offcuts(self) -> list[Offcut]:
        """Largest first."""
        return [
            Offcut(x=x / PARTS, y=y / PARTS, length=size.length / PARTS, width=size.width / PARTS or None)
            for x, y, size in sorted(self.leftovers, key=lambda o: (-o.size.area(), o.x, o.size.length, o.y))
        ]

    def share_earned(self, stock: Stock) -> float:
        """Of the sheet's production cost."""
        return stock.offcut_value and stock.offcut_value * (self.area / extent(stock).area())


class OffcutRules:
    def __init__(self, elements: list[Element], machine: Machine, prefer: Preference | None) -> None:
        self._machine, self._prefer = machine, prefer
        self._shortest_side: dict[str | None, float] = {}
        for element in elements:
            if element.length:
                side = min(element.length, element.width or element.length)
                known = self._shortest_side.get(element.material, side)
                self._shortest_side[element.material] = min(side, known)

    def _least_side(self, stock: Stock) -> int:
        given = self._machine.min_offcut
        return millionths(self._shortest_side.get(stock.material, 0) if given is None else given)

    def yields(self, sawn: Sawn, stocks: Sequence[Stock]) -> list[Yield]:
        """For each sheet. The stocks are all bars, or all panels."""
        least_side = np.array([self._least_side(stock) for stock in stocks])
        least_length, flat = millionths(self._machine.min_offcut_length), stocks[0].width is not None
        listed = defaultdict(list)
        if sawn.leftovers:
            sheet = np.concatenate([sheets for sheets, _ in sawn.leftovers])
            x, right, y, top = (np.concatenate([b[side] for _, b in sawn.leftovers]) for side in range(4))
            length, width = right - x, (top - y) * flat
            shorter = np.minimum(length, width) if flat else length
            usable = (shorter >= least_side[sheet]) & (np.maximum(length, width) >= least_length)
            for number, *box in np.stack((sheet, x, y, length, width), axis=1)[usable].tolist():
                listed[number].append(Leftover(box[0], box[1], Extent(box[2], box[3])))
        return [Yield(cuts, listed.get(number, [])) for number, cuts in enumerate(sawn.cuts.tolist())]

    def best(self, ways: list[Yield], stock: Stock) -> Yield:
        """The first of the best."""
        return ways[0] if len(ways) == 1 else min(ways, key=lambda way: self._rank(way, stock))

    def _rank(self, way: Yield, stock: Stock) -> tuple[int, ...]:
        areas = [leftover.size.area() for leftover in way.leftovers]
        total, largest = sum(areas), max(areas, default=0)
        earning = total if stock.offcut_value else 0
        if self._prefer == "offcuts":
            return -total, len(areas), -largest, way.cuts
        if self._prefer == "cuts":
            return -earning, way.cuts, -total, -largest
        return -earning, -largest, way.cuts
