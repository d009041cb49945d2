"""What one thread does for one lot, in steps, so that a job's lots can take turns."""

import dataclasses
import math
import random
from collections.abc import Iterator

import numpy as np

from app.compiled import Flags, Floats, lowered_flag
from app.layout.fill.bench import KNOBS
from app.merge.building.board import Board
from app.merge.building.clock import NOMINAL_MOVES_A_SECOND, Clock
from app.merge.building.lp.dive import Dive
from app.merge.building.lp.master import Master, fits_an_lp
from app.merge.building.merging import Merge
from app.merge.building.proof.prover import Prover
from app.merge.building.search.episode import Episode, complete, split_movable
from app.merge.building.sheets import Sheet, Sheets, Stack, plan_cost, plan_of, stacks_of
from app.merge.model.progress import Options

Steps = Iterator[None]

STEP_MOVES = 2000  # between two looks at the clock and at the other threads' plans
WORK_A_MOVE = 3  # of the LP's units
MOST_SHELVED = 5000


class Builder:
    """The `leading` builder of a lot gives the bounds. The `merging` one merges what it has built."""

    def __init__(
        self, board: Board, clock: Clock, options: Options, number: int, leading: bool, merging: bool
    ):
        self._board, self._lot, self._clock, self._options = board, board.lot, clock, options
        self._random = random.Random(f"{options.seed} {number}")
        self._prover = Prover(board) if leading else None
        self._merging = merging
        self._master: Master | None = None
        self._prices = self._lot.area_prices
        self._lp_value = 0.0
        self._shelf: dict[Sheet, None] = {}
        self._own: Sheets = Sheets()  # its latest whole plan
        self._rate = float(NOMINAL_MOVES_A_SECOND)  # moves a second
        self._spent: dict[str, float] = dict.fromkeys(("search", "proof", "merge", "reach"), 0.0)
        self._turns = dict.fromkeys(self._spent, 0)

    def _seed(self) -> int:
        return self._random.getrandbits(63)

    def steps(self) -> Steps:
        self._complete([], self._lot.area_prices * self._lot.shares**0.2, lowered_flag())
        if self._prover:
            self._prover.bound_by_sizes()
        yield
        if fits_an_lp(self._lot):
            yield from self._solve_lp()
        while True:
            task = min(self._tasks(), key=lambda item: self._spent[item[0]] / item[1])[0]
            began = self._clock.now
            for _ in getattr(self, f"_{task}")():
                self._spent[task] += self._clock.now - began
                yield
                began = self._clock.now
            self._spent[task] += self._clock.now - began
            self._turns[task] += 1
            yield

    def shelved(self) -> list[Sheet]:
        """The most promising of the sheets that it has built."""
        lot, prices = self._lot, self._prices.tolist()
        costs = ((lot.production + lot.stacking / lot.tallest) / lot.cost_unit + 1e-9).tolist()
        ranked = sorted(self._shelf, key=lambda s: -sum(prices[e] * n for e, n in s.counts) / costs[s.stock])
        self._shelf = dict.fromkeys(ranked[:MOST_SHELVED])
        return [*(stack.sheet for stack in (self._master.all_stacks() if self._master else ())), *self._shelf]

    def _tasks(self) -> Iterator[tuple[str, float]]:
        """What is worth doing now, and each task's share of the time."""
        lot = self._lot
        yield "search", 1.0
        if self._prover and self._turns["search"] and self._prover.has_every_pattern():
            yield "proof", 1.0
        if self._merging and (lot.patterns or self._turns["search"] > 3) and KNOBS[40]:
            yield "merge", 2.0 if lot.patterns else KNOBS[40]
        if (
            self._master
            and lot.tallest.max() == 1
            and self._lp_value <= self._board.target + 1e-3 * lot.cost_unit < math.inf
        ):
            yield "reach", KNOBS[41] if lot.geometry.flat else KNOBS[42]

    def _offer(self, plan: Sheets) -> None:
        self._board.offer(plan)
        self._own = plan

    def _complete(self, start: list[Stack], weights: Floats, stop_flag: Flags) -> list[Stack]:
        stacks = complete(self._lot, start, weights, (3, 2), self._seed(), stop_flag)
        self._offer(plan_of(stacks))
        self._clock.count(3 * (len(stacks) - len(start)))
        return stacks

    def _solve_lp(self) -> Steps:
        board, lot, clock = self._board, self._lot, self._clock
        self._master = master = Master(lot, self._seed())
        master.adopt(stacks_of(self._own, lot.tallest))
        floor, settled = (1 - KNOBS[43]) * clock.left * clock.sharers, False
        while not settled and (clock.left * clock.sharers > floor or not master.work):
            before = master.work
            value, settled = master.solve(
                5 * STEP_MOVES * WORK_A_MOVE, int(KNOBS[44]), -math.inf, board.stop_flag
            )
            self._lp_value, self._prices = value * lot.cost_unit, master.prices
            clock.count((master.work - before) / WORK_A_MOVE)
            if self._prover:
                board.prices, board.stock_prices = master.prices, master.stock_prices
            yield
        self._root_work = master.work
        if self._prover:
            self._prover.bound_by_prices(master.prices, master.stock_prices)

    def _weights(self) -> Floats:
        lot, prices = self._lot, np.minimum(self._prices, 1 + self._lot.stacking.max() / self._lot.cost_unit)
        by_area = lot.area_prices * ((prices @ lot.demand) / (lot.area_prices @ lot.demand) or 1.0)
        return np.asarray(KNOBS[45] * ((1 - KNOBS[46]) * prices + KNOBS[46] * by_area))

    def _plunge(self, master: Master, start: list[Stack]) -> list[Stack]:
        before, rows = master.work, len(self._lot.elements)
        work = min(KNOBS[47] * rows, self._clock.left * self._rate * WORK_A_MOVE / 400)
        dive = Dive(master, start, self._seed(), self._board.stop_flag)
        stacks = dive.plunge(int(work), KNOBS[48] if self._turns["search"] else 0.0, KNOBS[49])
        self._clock.count((master.work - before) / WORK_A_MOVE)
        return self._complete(stacks, self._weights(), self._board.stop_flag)

    def _search(self) -> Steps:
        """An episode, in turn from a dive and from the best plan."""
        board, lot, clock, turn = self._board, self._lot, self._clock, self._turns["search"]
        fresh = self._master is not None and (turn < 1 or self._random.random() < KNOBS[50])
        as_good = plan_cost(lot, self._own) <= board.cost < math.inf and sum(self._own.values()) >= sum(
            board.best.plan.values()
        )
        start = stacks_of(self._own if as_good else board.best.plan, lot.tallest)
        if self._master and fresh:
            kept = (
                [s for s in start if self._random.random() < 0.6]
                if turn and self._random.random() < KNOBS[51]
                else []
            )
            start = self._plunge(self._master, kept)
            yield
        elif any(stack.sheet.given for stack in start):
            start = [s for s in start if not s.sheet.given or self._random.random() < 0.7]
        episode = Episode(lot, *split_movable(start), self._weights(), board.cost, self._seed())
        episode.capped = self._random.random() < KNOBS[52]
        factor = 1
        while turn and factor < 32 and self._random.random() < KNOBS[53]:
            factor *= 2
        moves = int(
            max(
                STEP_MOVES,
                min(KNOBS[54] * factor * episode.sweep * (1 if turn else 0.2), 0.7 * clock.left * self._rate),
            )
        )
        pace = (KNOBS[55] if fresh else KNOBS[56]) * episode.sweep / moves
        for hurry in range(7):
            for _ in range(-(-(moves // 8 if hurry else moves) // STEP_MOVES)):
                began = clock.now
                episode.beat(board.cost)
                for plan in episode.run(STEP_MOVES, min(pace * 2**hurry, 0.25), board.stop_flag):
                    self._offer(plan)
                clock.count(STEP_MOVES)
                self._rate = 0.7 * self._rate + 0.3 * STEP_MOVES / max(clock.now - began, 1e-4)
                yield
            if not episode.objective < board.cost - (board.cost - self._lp_value) * KNOBS[57]:
                break
        if found := episode.best_plan():
            self._offer(found)
        if self._merging:
            self._shelf |= dict.fromkeys(stack.sheet for stack in episode.shelved())

    def _reach(self) -> Steps:
        """Dives for a plan as cheap as the LP allows."""
        master, board = self._master, self._board
        assert master
        dive = Dive(master, [], self._seed(), board.stop_flag)
        for _ in range(int(KNOBS[58])):
            before = master.work
            reached = dive.reach(
                board.target, int(KNOBS[59] * len(self._lot.elements)), before + 5 * STEP_MOVES
            )
            self._clock.count((master.work - before) / WORK_A_MOVE)
            if reached:
                self._offer(plan_of(dive.stacks))
            if reached or not dive.stacks:
                return
            yield

    def _turn(self, task: str, first: float) -> tuple[Options, float]:
        """The options and the deadline of a merge. Each turn is twice as long as the last."""
        deadline, moves = self._clock.limits(min(first * 2 ** self._turns[task], self._clock.left))
        seed = self._random.getrandbits(30)
        return dataclasses.replace(
            self._options, threads=1, iteration_limit=moves, seed=seed, gap_limit=0
        ), deadline

    def _proof(self) -> Steps:
        assert self._prover
        self._prover.merge_every_pattern(*self._turn("proof", 0.5))
        yield

    def _merge(self) -> Steps:
        Merge(
            self._board, self.shelved(), *self._turn("merge", KNOBS[60] + len(self._lot.patterns) / 15_000)
        ).run("auto")
        yield
