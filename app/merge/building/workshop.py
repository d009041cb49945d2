"""A job that builds its patterns: its lots, the threads that work on them, and their plans as one."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain, compress, count

from app.compiled import lowered_flag
from app.layout.offcuts import Saw
from app.layout.placements import encoded
from app.merge.building.board import Board
from app.merge.building.builder import Builder, take_turns
from app.merge.building.clock import Clock
from app.merge.building.lot import split_into_lots
from app.merge.building.merging import Merge
from app.merge.building.polish import polish
from app.merge.building.sheets import Sheet, Sheets, built_sheet, given_sheet, left_off
from app.merge.building.station import Station
from app.merge.model.progress import NOMINAL_MOVES_A_SECOND, Options, reaches
from app.merge.solving import supervised
from app.merge.standing import Standing, prices_by_id
from app.schemas import IncumbentRun, JobRequest, Run
from app.verify import Verifier

POLISH_SHARE, LONGEST_POLISH = 0.02, 0.15  # of the time; seconds
POLISH_MOVES_A_RUN, LEAST_POLISH_MOVES, MOST_POLISH_MOVES = 150, 2000, 12_000
FILLING_SHARE, LONGEST_FILLING = 0.3, 3.0  # for the published methods: of the time; seconds
MANY_LOTS = 3  # for each thread; from then on a lot has one thread, so that its LP is solved once
COUNTED_FILLING = NOMINAL_MOVES_A_SECOND // 2


def _free_prefix(taken: list[str]) -> str:
    """Built patterns are numbered after it: B1, B2 and so on, unless the pool has such ids."""
    stems = {name.rstrip("0123456789") for name in taken}
    return next(prefix for size in count(1) if (prefix := "B" * size) not in stems)


def _runs(board: Board, plan: Sheets, names: Iterator[str]) -> Iterator[IncumbentRun]:
    """Stock by stock, the longest run first, and of equally long ones the fullest."""
    lot, areas = board.lot, board.lot.geometry.areas.tolist()
    for sheet in sorted(plan, key=lambda s: (s.stock, -plan[s], -sum(areas[e] * n for e, n in s.counts))):
        yield IncumbentRun.model_construct(
            pattern=sheet.given_id or next(names),
            amount=plan[sheet],
            removed=left_off(lot, sheet),
            stock=lot.stocks[sheet.stock].id,
            layout=None if sheet.given else board.layout(sheet),
        )


class Workshop:
    """`known` are verified plans."""

    def __init__(
        self,
        request: JobRequest,
        verifier: Verifier,
        known: list[list[Run]],
        options: Options,
        deadline: float,
    ) -> None:
        self._request, self._options, self._deadline = request, options, deadline
        self._patterns = {pattern.id: pattern for pattern in verifier.pool.patterns}
        self._misfits = set(verifier.misfits())
        self._prefix = _free_prefix([*self._patterns, *verifier.left_out])
        saw = Saw(verifier.pool, request.machine)
        lots = split_into_lots(request, verifier.pool, self._misfits, self._prefix)
        self.boards = [Board(lot, saw, self._changed) for lot in lots]
        self.changes = 0
        self._stop_flag = lowered_flag()
        for runs in known:
            self._offer(runs)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def stop(self) -> None:
        self._stop_flag[0] = True
        self._end_searches()

    def run(self, cancelled: Callable[[], bool], publish: Callable[[], None]) -> None:
        with supervised(self, cancelled, publish):
            self._run()

    def standing(self) -> Standing:
        runs: list[IncumbentRun] = []
        prices: dict[str, float] = {}
        stock_prices: dict[str, float] = {}
        names, bounds, whole, proved = (f"{self._prefix}{n}" for n in count(1)), [], not self._misfits, True
        for board in self.boards:
            lot, best, bound = board.lot, board.best, board.bound
            runs += _runs(board, best.plan, names)
            reached = reaches(lot, bound or 0, best.cost) and not best.unmade
            whole, proved = whole and not best.unmade, proved and reached
            bounds.append(best.cost if reached else bound or 0.0)
            prices |= prices_by_id(lot.elements, board.prices, lot.cost_unit)
            stock_prices |= prices_by_id(lot.stocks, board.stock_prices, lot.cost_unit)
        bound = math.inf if self._misfits else math.fsum(bounds)
        return Standing(runs, whole, bound, whole and proved, prices, stock_prices)

    def yields(self, stock: str) -> set[str]:
        names = {
            name for pattern in self._patterns.values() if pattern.stock == stock for name in pattern.elements
        }
        for lot in (board.lot for board in self.boards if stock in board.lot.stock_index):
            names |= {e.id for e in compress(lot.elements, lot.fitting[lot.stock_index[stock]])}
        return names

    def _offer(self, runs: list[Run]) -> None:
        for board in self.boards:
            plan: Sheets = Counter()
            for run in runs:
                if run.stock in board.lot.stock_index:
                    plan[self._sheet_of(board, run)] += run.amount
            board.offer(plan)

    def _run(self) -> None:
        if self._request.method == "auto":
            self._build_and_merge()
        else:
            self._fill_then_merge()
        for board in self.boards:
            moves = min(max(POLISH_MOVES_A_RUN * len(board.best.plan), LEAST_POLISH_MOVES), MOST_POLISH_MOVES)
            polish(board, moves, self._options.seed + 1, self._stop_flag)

    def _build_and_merge(self) -> None:
        seconds = self.seconds_left - min(POLISH_SHARE * self.seconds_left, LONGEST_POLISH)
        alarm = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self._end_searches)  # dives do not pause
        alarm.start()
        try:
            self._build(time.monotonic() + seconds, self._options.iteration_limit, merging=True)
        finally:
            alarm.cancel()

    def _fill_then_merge(self) -> None:
        if self._options.iteration_limit:
            self._merge(self._build(self._deadline, COUNTED_FILLING, merging=False))
        else:
            seconds = min(FILLING_SHARE * self.seconds_left, LONGEST_FILLING)
            self._merge(self._build(time.monotonic() + seconds, None, merging=False))

    def _sheet_of(self, board: Board, run: Run) -> Sheet:
        lot = board.lot
        if run.pattern in self._patterns:
            return given_sheet(lot, self._patterns[run.pattern], run.removed)
        return built_sheet(
            lot, *encoded(lot.geometry, lot.stock_index[run.stock], run.layout or [], lot.element_index)
        )

    def _build(self, until: float, moves: int | None, merging: bool) -> list[Builder]:
        # How threads interleave cannot be repeated, so counted work runs on one.
        threads = 1 if moves else self._options.threads
        crew = 1 if len(self.boards) >= MANY_LOTS * threads else threads  # on each lot

        def work(thread: int) -> list[Builder]:
            clock = Clock(until, moves)
            builders = [
                Builder(Station(board, clock, self._options, thread), role == 0, role == crew - 1, merging)
                for lot, board in enumerate(self.boards)
                if (role := (thread + lot) % threads) < crew
            ]
            try:
                take_turns(builders, clock)
            except BaseException:
                self.stop()
                raise
            return builders

        with ThreadPoolExecutor(threads) as pool:
            return list(chain.from_iterable(pool.map(work, range(threads))))

    def _merge(self, builders: list[Builder]) -> None:
        """The job's method merges what was built, one lot after the other."""
        for number, board in enumerate(self.boards):
            if not board.stop_flag[0]:
                stations = (builder.station for builder in builders if builder.station.board is board)
                sheets = [sheet for station in stations for sheet in station.promising_sheets()]
                share = 1 if self._options.iteration_limit else len(self.boards) - number
                deadline = time.monotonic() + self.seconds_left / share
                Merge(board, sheets, replace(self._options, gap_limit=0), deadline).run(self._request.method)

    def _end_searches(self) -> None:
        for board in self.boards:
            board.stop_flag[0] = True

    def _changed(self) -> None:
        self.changes += 1
        cost = sum(board.cost for board in self.boards)
        if cost * (1 - self._options.gap_limit) <= sum(board.bound or 0 for board in self.boards) < math.inf:
            self._end_searches()
