"""Improves a plan of hundreds of stacks: frees some, and covers their pieces by a dive on the rough LP.

Only stacks of the commonest height are freed. Among those any surplus can be left off, and the lower stacks,
which fit the demands' remainders, stay as they are.
"""

from collections import Counter
from collections.abc import Generator, Iterator

import numpy as np

from app.compiled import Floats, Ints
from app.merge.bounds.rough_lp import RoughLp, approach_optimum, rough_lp
from app.merge.model.plan import Cut, Plan, Stacks, open_demand, plan_cost, stacks_of
from app.merge.model.progress import Progress
from app.merge.model.trimming import plan_from_stacks

LEAST_ELEMENTS = LEAST_STACKS = 100  # below either, the weighting search does better
FREED_SHARES = (0.3, 0.5)  # in turn, after a first dive that frees all
MOST_FRUITLESS_DIVES = 6  # in a row
FIXED_SHARE = 0.06  # of the LP's stacks, at each step
FIRST_STEPS, ROUNDS = 8, 5  # steps before anything is fixed; the LP's rounds in a step
MOST_IDLE_STEPS = 20  # in a row, in which nothing could be fixed
LOSS_NOISE, COPIES_NOISE = 0.07, 0.1  # on the choice of the stacks to free, and to fix


class RoughDiver:
    """`sizes` are about the elements' prices."""

    def __init__(self, progress: Progress, sizes: Floats) -> None:
        self._progress, self._sizes, self._prices = progress, sizes, sizes
        self._problem = problem = progress.problem
        self._chance = np.random.default_rng(progress.options.seed % 2**64)
        self._is_loose = np.bincount(problem.owner, problem.table.keep, len(problem.patterns)) == 0
        self._plan, self._cost = Plan(), np.inf  # the latest that is as cheap as any
        self._dives = 0
        self._fruitless = (
            0 if np.count_nonzero(problem.table.demand) >= LEAST_ELEMENTS else MOST_FRUITLESS_DIVES
        )

    @property
    def is_promising(self) -> bool:
        progress = self._progress
        return self._fruitless < MOST_FRUITLESS_DIVES and progress.plan is not None and not progress.stopped

    def dives(self) -> Iterator[None]:
        """Takes one step for each item drawn."""
        while self.is_promising:
            yield from self.dive()

    def dive(self) -> Iterator[None]:
        progress, problem = self._progress, self._problem
        if progress.plan and progress.cost < self._cost:
            self._plan = progress.plan
            self._cost = plan_cost(problem, self._plan)
        height, stacks = self._commonest_stacks()
        if stacks.total() < LEAST_STACKS:
            self._fruitless = MOST_FRUITLESS_DIVES
            return
        if self._dives:
            stacks = self._poorest(stacks, height, FREED_SHARES[self._dives % len(FREED_SHARES)])
        self._dives += 1
        self._fruitless += 1
        staying = self._plan - Counter({cut: copies * height for cut, copies in stacks.items()})
        if (found := (yield from self._cover(staying, height))) is None:
            return
        plan = plan_from_stacks(problem, stacks_of(problem, staying) + found)
        if (cost := plan_cost(problem, plan)) <= self._cost:
            self._fruitless *= cost >= progress.cost
            self._plan, self._cost = plan, cost
            progress.offer(plan)

    def _commonest_stacks(self) -> tuple[int, Counter[Cut]]:
        """Their height, and the copies of each cut. Only those that may lose any piece count."""
        by_height: dict[int, Counter[Cut]] = {1: Counter()}
        for cut, sheets in self._plan.items():
            if self._is_loose[cut.pattern]:
                for (_, height), copies in stacks_of(self._problem, Counter({cut: sheets})).items():
                    by_height.setdefault(height, Counter())[cut] += copies
        return max(by_height.items(), key=lambda item: item[1].total())

    def _poorest(self, stacks: Counter[Cut], height: int, share: float) -> Counter[Cut]:
        table, cuts = self._problem.table, list(stacks)
        worths = np.bincount(self._problem.owner, self._prices[table.element] * table.pieces)
        patterns = np.array([cut.pattern for cut in cuts])
        lost = [sum(self._prices[table.element[entry]] * n for entry, n in cut.removed) for cut in cuts]
        costs = table.production[patterns] + table.stacking[patterns] / height + 1e-9
        places = np.repeat(np.arange(len(cuts)), np.minimum(list(stacks.values()), LEAST_STACKS))
        merits = ((worths[patterns] - lost) / costs)[places] + LOSS_NOISE * self._chance.random(len(places))
        poorest = places[np.argsort(merits, kind="stable")[: int(share * len(places))]]
        return Counter(cuts[place] for place in poorest.tolist())

    def _cover(self, staying: Plan, height: int) -> Generator[None, None, Stacks | None]:
        """Stacks for what the freed ones made. None if the stock runs out, or the time."""
        problem, table = self._problem, self._problem.table
        wanted = open_demand(problem, staying)
        if not table.surplus_allowed:
            wanted -= open_demand(problem, self._plan)
        on_hand = table.available.copy()
        for cut, sheets in staying.items():
            on_hand[table.stock[cut.pattern]] -= sheets
        patterns = np.flatnonzero(self._is_loose & (table.tallest >= height))
        lp = rough_lp(table, patterns, np.full_like(patterns, height), wanted.clip(0), on_hand, self._sizes)
        for _ in range(FIRST_STEPS):
            approach_optimum(table, lp, ROUNDS)
            yield
        if self._dives == 1:
            self._prices = np.where(wanted > 0, lp.elements["price"], self._sizes)
        found: Stacks = Counter()
        idle = 0
        while idle < MOST_IDLE_STEPS and not self._progress.stopped:
            idle = 0 if self._fix_surest(lp, found) else idle + 1
            if not lp.elements["wanted"].any():
                return found
            lp.elements["stiffness"] *= 2 if idle else 1  # the last pieces need prices far above their sizes
            approach_optimum(table, lp, ROUNDS)
            yield
        return None

    def _fix_surest(self, lp: RoughLp, found: Stacks) -> bool:
        used = np.flatnonzero(lp.copies > 1e-3)
        ranks = -lp.copies[used] * (1 + COPIES_NOISE * self._chance.random(len(used)))
        quota = left = max(1, int(FIXED_SHARE * lp.copies[used].sum()))
        for column in used[np.argsort(ranks, kind="stable")].tolist():
            if copies := self._fix(lp, column):
                found[lp.patterns.item(column), int(lp.heights[column])] += copies
                left -= copies
            if left <= 0:
                break
        return left < quota

    def _fix(self, lp: RoughLp, column: int) -> int:
        """Cuts the LP's whole stacks of a column, and at least one. Returns how many were of use."""
        table, pattern, height = self._problem.table, lp.patterns[column], int(lp.heights[column])
        entries, stock = slice(*table.start[pattern : pattern + 2].tolist()), lp.stocks[table.stock[pattern]]
        elements: Ints = table.element[entries].astype(np.int64)
        wanted, layer = lp.elements["wanted"][elements], height * table.pieces[entries]
        copies = int(
            min(max(1, lp.copies[column]), np.ceil(wanted / layer).max(), -stock["wanted"] // height)
        )
        lp.copies[column] = max(0.0, lp.copies[column] - copies) if copies else 0
        lp.elements["wanted"][elements] = np.maximum(0, wanted - copies * layer)
        stock["wanted"] += copies * height
        return copies
