"""One run of the search, from given stacks and fresh weights."""

import math
from collections.abc import Iterator

import numpy as np

from app.compiled import Flags, Floats
from app.merge.building.lot import Lot
from app.merge.building.search.first_plan import add_stacks
from app.merge.building.search.moves import MOST_CHANGED, TOTALS, Search
from app.merge.building.search.weighting import book_start, search_on
from app.merge.building.sheets import Sheets, Stack, plan_cost, plan_of, rack, racked, what_is_left

_MOVABLE_STACKS = 120
_LEAST_MOVABLE_COPIES = 2
_SPARE_STACKS = 40
_RACK_PIECES = 2**20  # limits the rows of a rack where layouts are long
_SHELF_ROWS = 1500
_FIRST_TOLL = 0.1  # of an element's first weight


def _rows_for(lot: Lot, wanted: int) -> int:
    return max(16, min(wanted, _RACK_PIECES // lot.most_pieces))


def complete(lot: Lot, start: list[Stack], weights: Floats, seed: int, stop_flag: Flags) -> list[Stack]:
    """Adds stacks greedily until the order is met or the stock is gone."""
    desk, stacks = lot.desk(_rows_for(lot, 256), weights, seed), list(start)
    lot.reopen(desk, *what_is_left(lot, plan_of(start)))
    while desk.counts[0]["listed"] and not stop_flag[0]:
        stacks += racked(lot, desk, range(add_stacks(desk, stop_flag)))
    return stacks


def split_movable(stacks: list[Stack]) -> tuple[list[Stack], list[Stack]]:
    """Single stacks that may move, and the rest. In a large order only a few copies of each one move."""
    copies = np.array([0 if stack.sheet.given else stack.copies for stack in stacks], np.int64)
    most = _MOVABLE_STACKS
    while most > _LEAST_MOVABLE_COPIES and np.minimum(copies, most).sum() > _MOVABLE_STACKS:
        most -= 1
    movable, fixed = [], []
    for stack, moving in zip(stacks, np.minimum(copies, most).tolist(), strict=True):
        movable += [stack._replace(copies=1)] * moving
        fixed += [stack._replace(copies=stack.copies - moving)] * (stack.copies > moving)
    return movable, fixed


class Episode:
    """It looks for whole plans that cost less than `best_cost`, or for fuller ones where that is infinite."""

    def __init__(
        self, lot: Lot, movable: list[Stack], fixed: list[Stack], weights: Floats, best_cost: float, seed: int
    ) -> None:
        self._lot, self._fixed = lot, plan_of(fixed)
        self._room = room = len(movable) + _SPARE_STACKS
        self.desk = desk = lot.desk(2 * room + _rows_for(lot, _SHELF_ROWS) + MOST_CHANGED, weights, seed)
        lot.reopen(desk, *what_is_left(lot, self._fixed))
        desk.counts["stacks"] = rack(desk, movable)
        self._search = Search(np.zeros(1, TOTALS), np.zeros(2 * MOST_CHANGED, np.int64))
        self.totals = totals = self._search.totals[0]
        self._fixed_cost = sum(plan_cost(lot, plan_of([stack])) for stack in fixed)
        totals["room"], totals["best_cost"] = room, math.inf
        totals["best_unmade"], totals["best_stacks"] = math.inf, -1
        desk.needs["toll"] = _FIRST_TOLL * weights
        self.beat(best_cost)
        self.sweep = max(4, len(movable))

    def beat(self, best_cost: float) -> None:
        """Takes note of a whole plan's cost."""
        own = (best_cost - self._fixed_cost) / self._lot.cost_unit
        if own < math.inf and (own < self.totals["best_cost"] - 1e-9 or self.totals["best_unmade"]):
            self.totals["best_cost"], self.totals["best_unmade"], self.totals["best_gathered"] = own, 0, 0
            self.totals["best_stacks"] = -1

    @property
    def moves(self) -> int:
        return int(self.totals["moves"])

    @property
    def objective(self) -> float:
        return float(self.totals["cost"] + self.totals["penalty"]) * self._lot.cost_unit + self._fixed_cost

    def run(self, moves: int, pace: float, stop_flag: Flags) -> Iterator[Sheets]:
        """Makes more moves, and yields each cheaper plan. Weights change by `pace` once in a sweep."""
        if not self.moves:
            book_start(self.desk, self._search)
        until, setup = self.moves + moves, float(self.desk.supplies["stacking"].mean())
        while search_on(self.desk, self._search, until, self.sweep, pace, setup, stop_flag):
            yield self.best_plan() or Sheets()

    def best_plan(self) -> Sheets | None:
        """The best that this episode has found, whole or not, if that is no worse than any other."""
        stacks = int(self.totals["best_stacks"])
        if stacks < 0:
            return None
        return self._fixed + plan_of(racked(self._lot, self.desk, range(self._room, self._room + stacks)))

    def shelved(self) -> list[Stack]:
        """Stacks that the search has held for a while."""
        first = 2 * self._room
        rows = first + np.flatnonzero(self.desk.rows["size"][first:-MOST_CHANGED])
        return racked(self._lot, self.desk, rows.tolist())
