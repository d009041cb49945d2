"""The rules for what one sheet or roll yields that need no layout: `max_kinds` and `min_used`."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from app.schemas import Element, Machine, Pattern, Stock
from app.verify.sizes import millionths, written


class RunRules:
    def __init__(self, elements: list[Element], machine: Machine) -> None:
        self._elements, self._most_kinds = elements, machine.max_kinds

    @cached_property
    def _lengths(self) -> dict[str, int]:
        return {element.id: millionths(element.length or 0) for element in self._elements}

    def breaches(self, pieces: Mapping[str, int], stock: Stock | None) -> Iterator[str]:
        """By the pieces of one sheet as it is cut. No count is 0."""
        if self._most_kinds and len(pieces) > self._most_kinds:
            yield f"it holds {len(pieces)} kinds of element, but machine.max_kinds is {self._most_kinds}"
        if stock and stock.min_used:
            used = sum(self._lengths.get(name, 0) * count for name, count in pieces.items())
            if used < millionths(stock.min_used):
                least = f"the min_used of stock '{stock.id}' is {written(millionths(stock.min_used))}"
                yield f"its pieces add up to {written(used)}, but {least}"

    def lasting_breach(self, pattern: Pattern, stock: Stock | None, may_trim: bool) -> str | None:
        """A rule that every run of the pattern breaks, whatever is left off."""
        if not self._most_kinds and not (stock and stock.min_used):
            return None
        pieces = {name: count for name, count in pattern.elements.items() if count}
        breach = next(self.breaches(pieces, stock), None)
        if not (breach and may_trim and self._most_kinds and len(pieces) > self._most_kinds):
            return breach
        removable = pieces if pattern.removable is None else pattern.removable
        fixed = {name for name, count in pieces.items() if removable.get(name, 0) < count}
        ranked = sorted(pieces, key=lambda name: (name not in fixed, -self._lengths[name] * pieces[name]))
        fullest = {name: pieces[name] for name in ranked[: max(self._most_kinds, len(fixed))]}
        remaining = next(self.breaches(fullest, stock), None)
        return remaining and f"trimmed towards machine.max_kinds, {remaining}"
