"""What a pool's sheets cost, less what their offcuts earn.

A sheet earns at most `offcut_value` times the cost of the area that its pieces leave free. So it costs at
least a share of itself, plus a charge for the area of each piece that is kept. Where pieces can be left off,
that charge is the same for all plans. Taken out of the sheets' costs, it leaves them nearly constant.
"""

import math
from collections.abc import Sequence

from app.schemas import Pattern, Pool
from app.schemas.fields import DemandMode
from app.verify import Verifier
from app.verify.sizes import extent


class OffcutCosts:
    """A plan costs `charged` plus what its sheets cost here."""

    def __init__(self, verifier: Verifier, pool: Pool, mode: DemandMode) -> None:
        self._verifier = verifier
        self._values: dict[str | None, float] = {stock.id: stock.offcut_value for stock in pool.stocks}
        self._charges = self._least_charges(pool) if mode == "trim" else {}
        self.charges = [self._charges.get(element.id, 0.0) for element in pool.elements]  # for each piece
        self.charged = math.fsum(c * e.demand for c, e in zip(self.charges, pool.elements, strict=True))

    def varies(self, pattern: Pattern) -> bool:
        return bool(pattern.layout and self._values.get(pattern.stock))

    def of(self, cuts: Sequence[tuple[Pattern, dict[str, int]]]) -> list[float]:
        return [
            max(
                0.0, pattern.production_cost - credit - self._charge(pattern.elements) + self._charge(removed)
            )
            for (pattern, removed), credit in zip(cuts, self._verifier.offcut_credits(cuts), strict=True)
        ]

    def at_least_costs(self, patterns: list[Pattern]) -> list[Pattern]:
        """Each at a cost that no cut of it goes below."""
        return [
            pattern.model_copy(update={"production_cost": pattern.production_cost * (1 - value)})
            if pattern.layout and (value := self._values.get(pattern.stock))
            else pattern
            for pattern in patterns
        ]

    def _charge(self, pieces: dict[str, int]) -> float:
        return sum(self._charges.get(name, 0) * count for name, count in pieces.items())

    def _least_charges(self, pool: Pool) -> dict[str, float]:
        """Of any pattern that holds the element. None for one whose number of pieces is not fixed."""
        areas: dict[str | None, int] = {stock.id: extent(stock).area() for stock in pool.stocks}
        rates: dict[str, float] = {}
        for pattern in pool.patterns:
            rate = 0.0
            if self.varies(pattern):
                rate = self._values[pattern.stock] * pattern.production_cost / areas[pattern.stock]
            for name in pattern.elements:
                rates[name] = min(rate, rates.get(name, rate))
        return {
            element.id: rates.get(element.id, 0) * extent(element).area()
            for element in pool.elements
            if element.max_demand in (None, element.demand)
        }
