"""One job, from request to result."""

import threading
import time
from collections.abc import Callable

from app.merge.model.progress import Options
from app.schemas import JobRequest, Result, Run
from app.solve.build_job import BuildJob
from app.solve.job import Job
from app.solve.pool_job import PoolJob
from app.solve.results import Results
from app.verify import Verifier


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
    options = Options(
        threads=min(threads, request.threads or threads),
        seed=request.seed,
        iteration_limit=request.iteration_limit,
        gap_limit=request.gap_limit,
        pilot_width=request.pilot_width,
        beam_width=request.beam_width,
    )
    results = Results(request, verifier, started)
    known = _valid_incumbent(request, verifier, results)
    if earlier and earlier.plan is not None:
        known.append(earlier.plan)
    kind = BuildJob if verifier.building else PoolJob
    job: Job = kind(request, verifier, known, options, started + request.time_limit)

    def publish() -> None:
        result = results.of(job.standing())  # also a point of the history
        if on_result and result.plan is not None:
            on_result(result)

    job.run((cancelled or threading.Event()).is_set, publish)
    return results.final(job.standing(), job.yields)


def _valid_incumbent(request: JobRequest, verifier: Verifier, results: Results) -> list[list[Run]]:
    if request.incumbent is None:
        return []
    verdict = verifier.check(request.incumbent)
    if broken := verdict.violations:
        more = f"; and {len(broken) - 5} more" if len(broken) > 5 else ""
        results.warnings.append(f"The incumbent was ignored: {'; '.join(broken[:5])}{more}.")
        return []
    results.incumbent_cost = verdict.cost
    return [verdict.runs]
