"""Puts a plan's runs in order, group by group, and spends the effort where the most elements are open."""

import heapq
import math
from collections.abc import Iterator, Sequence

from app.schemas import Run
from app.schemas.pool import Order
from app.shop.sequencing import beam, greedy, subsets
from app.shop.sequencing.budget import Budget
from app.shop.sequencing.incidence import Incidence
from app.shop.sequencing.piles import linked_groups, most_open

FULL_EFFORT = 500_000  # steps; about a third of a second

_STEPS_OF_A_GREEDY_CHOICE = 40
_MOST_ELEMENTS_FOR_A_BEAM = 500  # beyond, one pass takes the whole effort


def in_cutting_order(
    runs: Sequence[Run], order: Order, effort: int = FULL_EFFORT, deadline: float | None = None
) -> list[Run]:
    """The runs with each material's together, and with few elements open at a time.

    With no `effort` it is the best of some greedy orders and the given one. The `deadline`, of
    `time.monotonic`, cuts the search short. With any effort, up to 20 runs get the best order even past it.
    """
    groups = [_Group([runs[place] for place in places]) for places in linked_groups(runs)]
    if effort:
        is_small = len(runs) <= subsets.MOST_RUNS
        _improve(groups, Budget(math.inf) if is_small else Budget(effort, deadline))
    stocks: dict[str | None, int] = {stock.id: place for place, stock in enumerate(order.stocks)}
    material_of = {element.id: element.material for element in order.elements}
    materials = {name: place for place, name in enumerate(dict.fromkeys(material_of.values()))}

    def place_in_the_order(group: _Group) -> tuple[int, int]:
        element = next(iter(group.runs[0].elements), None)
        material = 0 if element is None else materials[material_of[element]]
        return material, min(stocks.get(run.stock, 0) for run in group.runs)

    return [group.runs[run] for group in sorted(groups, key=place_in_the_order) for run in group.sequence]


def _improve(groups: list["_Group"], budget: Budget) -> None:
    waiting = [(-g.most_open, n, g.attempts(budget)) for n, g in enumerate(groups) if not g.is_best]
    heapq.heapify(waiting)
    while waiting and budget.spend(0):
        _, number, attempts = heapq.heappop(waiting)
        next(attempts, None)
        if not groups[number].is_best:
            heapq.heappush(waiting, (-groups[number].most_open, number, attempts))


class _Group:
    """Runs that are linked by their elements, and the best sequence of them so far."""

    def __init__(self, runs: list[Run]) -> None:
        elements = [run.elements for run in runs]
        self.runs, self.sequence, self.most_open = runs, list(range(len(runs))), most_open(elements)
        self._least_open = self.most_open if len(runs) <= 2 else max(map(len, elements))
        if not self.is_best:
            self._incidence = incidence = Incidence(elements)
            self._offer(greedy.by_next_element(incidence))
            for opening, finishing in (incidence.element_count + 1, 1), (1, 0), (1, 1):
                if not self.is_best:
                    self._offer(greedy.by_next_run(incidence, opening, finishing))

    @property
    def is_best(self) -> bool:
        return self.most_open <= self._least_open

    def _offer(self, sequence: list[int] | None) -> None:
        if sequence and (most := self._incidence.most_open(sequence)) < self.most_open:
            self.sequence, self.most_open = sequence, most

    def attempts(self, budget: Budget) -> Iterator[None]:
        """Pauses after each attempt at a better sequence."""
        incidence = self._incidence
        count, runs = incidence.element_count, incidence.run_count
        if count > _MOST_ELEMENTS_FOR_A_BEAM and runs > subsets.MOST_RUNS:
            steps = sum(map(len, incidence.elements_of)) + count * (_STEPS_OF_A_GREEDY_CHOICE + count // 200)
            for first in sorted(range(count), key=lambda element: incidence.neighbours[element].bit_count()):
                if budget.spend(steps):
                    self._offer(greedy.by_next_element(incidence, first))
                yield
        width = 1
        # The beam mostly ends sooner, but only the subsets are sure to end soon.
        while runs > subsets.MOST_RUNS or width * count * count < (1 << runs) // 32:
            found = beam.search(incidence, self.most_open - 1, width, budget)
            self._offer(found.sequence)
            if not found.sequence:
                width *= 2
                if found.exhaustive:
                    self._least_open = self.most_open
            yield
        if budget.spend((1 << runs) // 4 + 50 * runs * runs):
            self._offer(subsets.best_sequence(incidence, self.most_open - 1))
            self._least_open = self.most_open
