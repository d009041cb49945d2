"""Which elements fit which stocks, and why not."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import TypeVar

from app.schemas import Element, Machine, Stock
from app.verify.sizes import Extent, edge_trims, extent, trimmed

_Item = TypeVar("_Item", Element, Stock)


class Rack:
    """Sheets of several sizes. Tells in logarithmic time whether one of them holds a piece."""

    def __init__(self, sheets: Iterable[Extent]) -> None:
        ordered = sorted(sheets)
        self._lengths = [sheet.length for sheet in ordered]
        self._widest_from = list(accumulate((sheet.width for sheet in reversed(ordered)), max))[::-1]

    def holds(self, piece: Extent, may_turn: bool) -> bool:
        return self._holds(piece) or (may_turn and piece.width > 0 and self._holds(piece.turned()))

    def _holds(self, piece: Extent) -> bool:
        first = bisect_left(self._lengths, piece.length)
        return first < len(self._lengths) and self._widest_from[first] >= piece.width


def by_material(items: Iterable[_Item]) -> dict[str | None, list[_Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[item.material].append(item)
    return dict(groups)


def misfits(elements: Iterable[Element], stocks: list[Stock], machine: Machine) -> Iterator[tuple[str, str]]:
    """The id of each element that fits no stock, with a sentence that says why."""
    supplies = {material: _Supply(group, machine) for material, group in by_material(stocks).items()}
    for element in elements:
        if element.material in supplies:
            cause = supplies[element.material].objection(element)
        elif element.material is None:
            cause = "it names no material, and every stock does"
        else:
            cause = f"there is no stock of its material '{element.material}'"
        if cause:
            yield element.id, f"Element '{element.id}' ({extent(element)}) fits no stock: {cause}."


class _Supply:
    """The stocks of one material."""

    def __init__(self, stocks: list[Stock], machine: Machine) -> None:
        self._stocks = sorted(stocks, key=extent, reverse=True)
        self._machine = machine
        self._whole = Rack(map(extent, stocks))
        self._trimmed = Rack(trimmed(stock, machine) for stock in stocks)

    def objection(self, element: Element) -> str | None:
        piece = extent(element)
        if self._trimmed.holds(piece, element.rotate):
            return None
        if self._whole.holds(piece, element.rotate):
            stock = self._first_to_hold(piece, element.rotate)
            return (
                f"the edge trim of {edge_trims(stock, self._machine).described(stock)} leaves only "
                f"{trimmed(stock, self._machine)} of {_named(stock)}"
            )
        if self._trimmed.holds(piece, may_turn=True):
            stock = self._first_to_hold(piece, may_turn=True)
            return f"it would fit {_named(stock)} if turned, but its grain forbids that (rotate is false)"
        longest = self._stocks[0]
        needed = max(piece) if element.rotate else piece.length
        offered = max(extent(longest)) if element.rotate else extent(longest).length
        others = ", the longest of its material" if len(self._stocks) > 1 else ""
        return f"it is too {'long' if needed > offered else 'wide'} for {_named(longest)}{others}"

    def _first_to_hold(self, piece: Extent, may_turn: bool) -> Stock:
        return next(stock for stock in self._stocks if Rack([extent(stock)]).holds(piece, may_turn))


def _named(stock: Stock) -> str:
    return f"stock '{stock.id}' ({extent(stock)})"
