"""The `ilp` method: SCIP, started from the best plan known."""

from app.merge.bounds.pricing import fitted_prices
from app.merge.bounds.stack_lp import relax
from app.merge.exact.columns import choose_columns
from app.merge.exact.scip import solve_columns
from app.merge.methods.greedy import solve_greedy
from app.merge.model.progress import Progress

# As many as SCIP can get to grips with in ten seconds. A solved model is followed by a larger one.
_FIRST_COLUMNS = 8000


def solve_ilp(progress: Progress) -> None:
    solve_greedy(progress)
    lp = relax(progress, fitted_prices(progress.problem.table), progress.seconds_left / 2)
    nodes, most = progress.options.iteration_limit, _FIRST_COLUMNS
    while not progress.stopped:
        columns = choose_columns(progress, lp, most)
        solve_columns(progress, columns, progress.seconds_left, nodes)
        if columns.exact or nodes or most > 10**6:
            return
        most *= 4
