"""The one task: load a job, merge it, publish each better plan. It runs in a work horse."""

import contextlib
import gc
import time
from collections.abc import Callable
from typing import TypeVar

from app.logs import log
from app.schemas import Result
from app.solve.run import merge
from app.solve.warm_up import warm_up
from app.store import Store
from app.store.attempts import Attempt, Work
from app.store.connection import OUTAGES

Answer = TypeVar("Answer")


def _despite_outages(call: Callable[[], Answer]) -> Answer:
    """Waits for the store. The worker ends this process if the job is lost meanwhile."""
    while True:
        try:
            return call()
        except OUTAGES:
            time.sleep(0.2)


class _Outbox:
    """Takes an attempt's results to the store."""

    def __init__(self, store: Store, attempt: Attempt, work: Work) -> None:
        self._attempts, self._attempt, self._warnings = store.attempts, attempt, work.warnings
        pool = work.request.effective_pool()
        valued = {stock.id for stock in pool.stocks if stock.offcut_value}
        self._costs = {each.id: each.production_cost for each in pool.patterns if each.stock in valued}
        self._kept_costs: dict[str, float] = {}
        if work.earlier:  # it stays the job's result until this attempt has one
            self._note_costs(work.earlier)

    def publish(self, result: Result) -> None:
        with contextlib.suppress(*OUTAGES):  # the next result, or the final one, replaces it
            self._attempts.publish(self._attempt, self._prepared(result))

    def finish(self, result: Result) -> bool:
        return _despite_outages(lambda: self._attempts.finish(self._attempt, self._prepared(result)))

    def _note_costs(self, result: Result) -> None:
        used = (run.pattern for run in result.plan or [] if not run.built)
        self._kept_costs |= {pattern: self._costs[pattern] for pattern in used if pattern in self._costs}

    def _prepared(self, result: Result) -> Result:
        self._note_costs(result)
        if self._kept_costs:
            self._attempts.keep_pattern_costs(self._attempt, self._kept_costs)
        own = [warning for warning in result.warnings if warning not in self._warnings]
        return result.model_copy(update={"warnings": self._warnings + own})


def merge_job(job_id: str, *, attempt_number: int, store: Store, threads: int) -> None:
    attempt = Attempt(job_id, attempt_number)
    try:
        gc.disable()  # a pool is a great many objects, and none of them is garbage
        work = _despite_outages(lambda: store.attempts.load(attempt))
        gc.freeze()
        gc.enable()
        if work is None:
            return
        warm_up(work.request)  # at a first start some kernels may be missing; the time limit counts from here
        outbox = _Outbox(store, attempt, work)
        result = merge(work.request, threads=threads, earlier=work.earlier, on_result=outbox.publish)
        if outbox.finish(result):
            log.info(
                "job done", job_id=job_id, outcome=result.outcome, cost=result.cost, seconds=result.seconds
            )
    except Exception as error:
        log.exception("job failed", job_id=job_id)
        reason = (
            "The worker ran out of memory."
            if isinstance(error, MemoryError)
            else f"Internal error: {error!r}"
        )
        _despite_outages(lambda: store.attempts.fail(attempt, reason))
