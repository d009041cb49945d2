"""The `auto` method: an LP for bound and prices, a weighting search for plans, and SCIP for proofs."""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np

from app.compiled import Floats
from app.merge.bounds.pricing import fitted_prices
from app.merge.bounds.stack_lp import Relaxation, relax
from app.merge.exact.prover import Prover
from app.merge.methods.greedy import add_sheets, empty_draft, finish, solve_greedy
from app.merge.methods.pilot import pilot_steps
from app.merge.model.problem import Table
from app.merge.model.progress import Progress
from app.merge.search.catalog import build_catalog
from app.merge.search.episode import Ground
from app.merge.search.lanes import LANES
from app.merge.search.searcher import Searcher, rounded_sheets

LP_SHARE = 0.8  # of the time, at most: a search without good prices is weak
PILOT_SHARE = 0.2  # of the time, at most
PILOT_WIDTH = 30  # choices tried at each step, as published
PILOT_STEPS = 100  # the first stacks are the tall ones, which are all that PILOT is called for
SIZE_SHARE = 0.2  # of a first weight; the rest is the LP's price, which may be 0
PRICE_MARKUP = 1.03  # at the LP's own prices its stacks only break even, so the search would add none


def _ground(progress: Progress, lp: Relaxation, sizes: Floats) -> Ground:
    table = progress.problem.table
    scale = (lp.prices * table.demand).sum() / (sizes * table.demand).sum() or 1.0
    weights = PRICE_MARKUP * ((1 - SIZE_SHARE) * lp.prices + SIZE_SHARE * scale * sizes)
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
    ground, prover = _ground(progress, lp, sizes), Prover(progress, lp)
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
