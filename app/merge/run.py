"""One merge, from request to result."""

import contextlib
import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator

from app.compiled import lowered_flag
from app.merge.bounds.stack_lp import proves_infeasible
from app.merge.methods import METHODS
from app.merge.methods.greedy import complete_greedily, empty_draft
from app.merge.model.plan import Cut, Plan, open_demand, plan_from_runs
from app.merge.model.problem import Problem, build_problem
from app.merge.model.progress import Options, Progress
from app.merge.results import Results
from app.merge.shortfall import with_purchases
from app.schemas import JobRequest, Result
from app.schemas.fields import Method
from app.verify import Verifier

_TICK_SECONDS = 0.02
_PUBLISH_SECONDS = 0.1  # between two results


def merge(
    request: JobRequest,
    *,
    threads: int = 1,
    earlier: Result | None = None,
    on_result: Callable[[Result], None] | None = None,
    cancelled: threading.Event | None = None,
) -> Result:
    """Solves a checked request whose pool is inline.

    `earlier` is a result to go on from. `on_result` is called, from another thread, with each
    better result. Setting `cancelled` ends the merge with its best plan so far.
    """
    started = time.monotonic()
    verifier = Verifier(request)
    problem = build_problem(verifier.pool, request.demand_mode, request.max_stack_size)
    options = Options(
        threads=min(threads, request.threads or threads),
        seed=request.seed,
        iteration_limit=request.iteration_limit,
        gap_limit=request.gap_limit,
        pilot_width=request.pilot_width,
        beam_width=request.beam_width,
    )
    progress = Progress(problem, options, started + request.time_limit)
    results = Results(request, verifier, started)
    _offer_known_plans(request, verifier, progress, results, earlier)

    def publish() -> None:
        result = results.of(progress)  # also a point of the history
        if on_result and result.plan is not None:
            on_result(result)

    with _supervised(progress, cancelled, publish):
        _solve(request.method, progress)
    partial = _best_partial_plan(request, progress, cancelled) if progress.plan is None else None
    return results.of(progress, partial)


def _offer_known_plans(
    request: JobRequest, verifier: Verifier, progress: Progress, results: Results, earlier: Result | None
) -> None:
    if request.incumbent is not None:
        verdict = verifier.check(request.incumbent)
        if broken := verdict.violations:
            more = f"; and {len(broken) - 5} more" if len(broken) > 5 else ""
            results.warnings.append(f"The incumbent was ignored: {'; '.join(broken[:5])}{more}.")
        else:
            results.incumbent_cost = verdict.cost
            progress.offer(plan_from_runs(progress.problem, verdict.runs))
    if earlier and earlier.plan is not None:
        progress.offer(plan_from_runs(progress.problem, earlier.plan))


def _solve(method: Method, progress: Progress) -> None:
    problem = progress.problem
    if not problem.table.demand.any():
        progress.offer(Plan())
        progress.raise_bound(0)
        progress.prices = problem.table.demand.astype(float)
    elif len(problem.unmakeable):
        progress.raise_bound(math.inf)
    else:
        METHODS[method](progress)
        if progress.plan is None and progress.bound is None and proves_infeasible(progress):
            progress.raise_bound(math.inf)


def _best_partial_plan(request: JobRequest, progress: Progress, cancelled: threading.Event | None) -> Plan:
    """What the greedy makes of the order. Where no plan exists, the job's method improves on that."""
    problem = progress.problem
    draft = empty_draft(problem.table)
    complete_greedily(problem.table, draft, lowered_flag())
    partial = draft.plan(problem)
    if draft.complete:  # the time limit was too short even for the greedy
        progress.offer(partial)
    if not progress.infeasible or not progress.seconds_left:
        return partial
    wider = Progress(with_purchases(problem, request.max_stack_size), progress.options, progress.deadline)
    wider.offer(partial + _purchases(problem, partial))
    with _supervised(wider, cancelled, lambda: None):
        METHODS[request.method](wider)
    progress.prices, progress.stock_prices = wider.prices, wider.stock_prices
    return Counter(
        {cut: n for cut, n in (wider.plan or partial).items() if cut.pattern < len(problem.patterns)}
    )


def _purchases(problem: Problem, partial: Plan) -> Plan:
    lack = open_demand(problem, partial).tolist()
    return +Counter({Cut(len(problem.patterns) + element): pieces for element, pieces in enumerate(lack)})


@contextlib.contextmanager
def _supervised(
    progress: Progress, cancelled: threading.Event | None, publish: Callable[[], None]
) -> Iterator[None]:
    """One thread stops the kernels on time. Another publishes, which may block on the network."""
    done = threading.Event()
    errors: list[Exception] = []

    def keep_time() -> None:
        while not done.wait(min(_TICK_SECONDS, progress.seconds_left)):
            if not progress.seconds_left or (cancelled and cancelled.is_set()):
                progress.stop()
                return

    def keep_publishing() -> None:
        published, pause = 0, _TICK_SECONDS
        try:
            while not done.wait(pause):
                pause = _TICK_SECONDS
                if progress.changes > published:
                    published, began = progress.changes, time.monotonic()
                    publish()
                    pause = max(_PUBLISH_SECONDS, 10 * (time.monotonic() - began))
        except Exception as error:
            errors.append(error)
            progress.stop()

    helpers = [threading.Thread(target=job, name=job.__name__) for job in (keep_time, keep_publishing)]
    for helper in helpers:
        helper.start()
    try:
        yield
    finally:
        progress.stop()
        done.set()
        for helper in helpers:
            helper.join()
    if errors:
        raise errors[0]
