"""The `auto` method: an LP for bound and prices, a weighting search for plans, and SCIP for proofs."""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np

from app.merge.compiled import Floats
from app.merge.greedy import add_sheets, empty_draft, finish, solve_greedy
from app.merge.ilp_columns import choose_columns
from app.merge.pilot import pilot_steps
from app.merge.pricing import fitted_prices
from app.merge.problem import Table
from app.merge.progress import Progress
from app.merge.scip import solve_columns
from app.merge.search.catalog import build_catalog
from app.merge.search.episode import Ground
from app.merge.search.lanes import LANES
from app.merge.search.searcher import Searcher, rounded_sheets
from app.merge.stack_lp import Relaxation, relax

LP_SHARE, PILOT_SHARE = 0.8, 0.2  # of the time, at most
PILOT_WIDTH, PILOT_STEPS = 30, 100
SIZE_SHARE = 0.2  # of a first weight; the rest is the LP's price, which may be 0
PROVABLE_COLUMNS, FEW_COLUMNS, FEASIBILITY_COLUMNS = 1500, 400, 8000


class _Prover:
    """Gives SCIP turns that double in length, while its model is small or no plan is known."""

    def __init__(self, progress: Progress, lp: Relaxation) -> None:
        self._progress, self._lp = progress, lp
        self._turn = 0.25  # seconds
        self._spent = self._searched = 0.0
        self._hopeless_at = -1.0  # a cost at which the model was too large

    def take_turn_if_due(self, searched: float) -> None:
        """`searched` is the time of the search since the last call."""
        progress = self._progress
        self._searched += searched
        if progress.stopped or progress.cost == self._hopeless_at or self._spent > self._searched:
            return
        columns = choose_columns(
            progress, self._lp, PROVABLE_COLUMNS if progress.plan else FEASIBILITY_COLUMNS
        )
        if progress.plan and not columns.exact:
            self._hopeless_at = progress.cost
            return
        if progress.options.iteration_limit:  # work is then counted, not timed
            solve_columns(progress, columns, math.inf, nodes=int(self._turn * 400))
        else:
            solve_columns(progress, columns, self._turn, nodes=None)
        likely = len(columns.patterns) <= FEW_COLUMNS or not progress.plan
        self._spent += self._turn * (1 if likely else 8)
        self._turn *= 2


def _ground(progress: Progress, lp: Relaxation, sizes: Floats) -> Ground:
    table = progress.problem.table
    scale = (lp.prices * table.demand).sum() / (sizes * table.demand).sum() or 1.0
    weights = 1.03 * ((1 - SIZE_SHARE) * lp.prices + SIZE_SHARE * scale * sizes)
    used = [pattern for pattern, _ in lp.stacks] or np.arange(len(table.stock))
    return Ground(
        build_catalog(progress.problem, lp.profit, sizes), weights, float(table.stacking[used].mean())
    )


def _complete_the_lp(progress: Progress, table: Table, lp: Relaxation) -> None:
    draft = empty_draft(table)
    for cut, sheets in rounded_sheets(lp).items():
        add_sheets(table, draft, cut.pattern, sheets)
    finish(progress, table, draft)


def _run_pilot(progress: Progress, table: Table) -> None:
    """Tall stacks must fit each other's leftovers. PILOT finds such chains where the search does not."""
    until = (
        math.inf
        if progress.options.iteration_limit
        else time.monotonic() + PILOT_SHARE * progress.seconds_left
    )
    for _ in islice(pilot_steps(progress, table, PILOT_WIDTH, threads=1), PILOT_STEPS):
        if time.monotonic() > until:
            return


def solve_auto(progress: Progress) -> None:
    options, table = progress.options, progress.problem.table
    solve_greedy(progress)
    sizes = fitted_prices(table)
    sized = table._replace(volume=sizes)
    finish(progress, sized, empty_draft(sized))
    lp = relax(progress, sizes, LP_SHARE * progress.seconds_left)
    if progress.stopped:
        return
    _complete_the_lp(progress, sized, lp)
    ground, prover = _ground(progress, lp, sizes), _Prover(progress, lp)
    # How threads interleave cannot be repeated, so counted work runs on one.
    threads = 1 if options.iteration_limit else options.threads

    def work(number: int) -> None:
        searcher = Searcher(ground, lp, progress, number)
        try:
            if number == threads - 1 and ground.catalog.stack_size > LANES:
                _run_pilot(progress, table if np.ptp(table.volume) else sized)
            while not progress.stopped and searcher.moves_left > 0:
                effort = searcher.run_episode()
                if number == 0:
                    prover.take_turn_if_due(effort)
        finally:
            progress.stop()

    with ThreadPoolExecutor(threads) as pool:
        for future in [pool.submit(work, number) for number in range(threads)]:
            future.result()
