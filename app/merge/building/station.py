"""What one thread knows of one lot: its LP and prices, its latest plan, and the sheets that it has built."""

import dataclasses
import random
from collections.abc import Iterator

import numpy as np

from app.compiled import Flags, Floats
from app.merge.building.board import Board
from app.merge.building.clock import Clock
from app.merge.building.lp.master import WORK_A_MOVE, Master
from app.merge.building.search.episode import complete
from app.merge.building.sheets import Sheet, Sheets, Stack, plan_of
from app.merge.model.progress import Options

Steps = Iterator[None]  # work that pauses now and then, so that a job's lots can take turns

STEP_MOVES = 2000  # between two pauses
LP_WORK_A_STEP = 2 * STEP_MOVES * WORK_A_MOVE
CEILING_RISE, QUICKENING, SETTLED_QUICKENING = 0.002, 1.15, 3  # at each step of the LP
CEILING_MARKUP, LOWEST_CEILING = 1.02, 0.9  # on the price; on the price by area
MOST_SHELVED = 5000
AREA_SHARE = 0.15  # of a first weight; the rest is the LP's price, which may be 0
PRICE_MARKUP = 1.03  # at the LP's own prices its stacks only break even, so the search would add none


class Station:
    """`prices` are in the lot's `cost_unit`, and `lp_cost` is in the user's."""

    def __init__(self, board: Board, clock: Clock, options: Options, thread: int) -> None:
        self.board, self.lot, self.clock, self._options = board, board.lot, clock, options
        self.random = random.Random(f"{options.seed} {thread}")
        self.master: Master | None = None
        self.prices, self.lp_cost = self.lot.area_prices, 0.0
        self.own_plan: Sheets = Sheets()
        self.episodes = 0
        self.shelf: dict[Sheet, None] = {}

    def seed(self) -> int:
        return self.random.getrandbits(63)

    def offer(self, plan: Sheets) -> None:
        self.board.offer(plan)
        self.own_plan = plan

    def complete(self, start: list[Stack], weights: Floats, stop_flag: Flags) -> list[Stack]:
        """Makes a whole plan of some stacks, and offers it."""
        stacks = complete(self.lot, start, weights, self.seed(), stop_flag)
        self.offer(plan_of(stacks))
        self.clock.count(len(stacks) - len(start))
        return stacks

    def solve(self, master: Master, seconds: float, patience: int) -> Iterator[float]:
        """Yields the LP's cost after each step, until that has stopped falling or the time is up."""
        lot, until = master.lot, self.clock.now + seconds * self.clock.sharers
        while True:
            value, settled = master.solve(LP_WORK_A_STEP, patience, self.board.stop_flag)
            self.clock.count(master.moves_since_asked())
            yield value * lot.cost_unit
            if (settled and not master.ceilings.are_binding) or self.clock.now >= until:
                return
            if master.ceilings.are_binding:
                master.ceilings.give_way(CEILING_RISE, SETTLED_QUICKENING if settled else QUICKENING)
                master.reopen(lot.demand, lot.available)

    def by_area(self, worth: float) -> Floats:
        """Prices that go by area, and at which the order has this worth."""
        return self.lot.area_prices * (worth / float(self.lot.area_prices @ self.lot.demand) or 1.0)

    def weights(self) -> Floats:
        """What a search first takes each piece to be worth."""
        lot = self.lot
        prices = np.minimum(self.prices, 1 + lot.stacking.max() / lot.cost_unit)  # a stack of its own
        by_area = self.by_area(float(prices @ lot.demand))
        return np.asarray(PRICE_MARKUP * ((1 - AREA_SHARE) * prices + AREA_SHARE * by_area))

    def ceilings(self) -> Floats:
        """For a dive: a little above the LP's prices."""
        by_area = self.by_area(float(self.prices @ self.lot.demand))
        return np.asarray(CEILING_MARKUP * np.maximum(self.prices, LOWEST_CEILING * by_area))

    def promising_sheets(self) -> list[Sheet]:
        """The LP's sheets, and those of the shelf that are worth most for their cost."""
        lot, prices = self.lot, self.prices.tolist()
        costs = (lot.cost_in_full_stacks / lot.cost_unit + 1e-9).tolist()
        ranked = sorted(self.shelf, key=lambda s: -sum(prices[e] * n for e, n in s.counts) / costs[s.stock])
        self.shelf = dict.fromkeys(ranked[:MOST_SHELVED])
        return [*(stack.sheet for stack in (self.master.all_stacks() if self.master else ())), *self.shelf]

    def merge_limits(self, seconds: float) -> tuple[Options, float]:
        """The options and the deadline of a merge that takes this long."""
        deadline, moves = self.clock.limits(min(seconds, self.clock.left))
        seed = self.random.getrandbits(30)
        options = dataclasses.replace(self._options, threads=1, iteration_limit=moves, seed=seed, gap_limit=0)
        return options, deadline
