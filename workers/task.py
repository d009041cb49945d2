"""The one task: load a job, merge it, publish each better plan. It runs in a work horse."""

import contextlib
import gc
import time
from collections.abc import Callable
from typing import TypeVar

from app.logs import log
from app.merge.run import merge
from app.schemas import Result
from app.store import Store
from app.store.attempts import Attempt
from app.store.connection import OUTAGES

Answer = TypeVar("Answer")


def _despite_outages(call: Callable[[], Answer]) -> Answer:
    """Waits for the store. The worker ends this process if the job is lost meanwhile."""
    while True:
        try:
            return call()
        except OUTAGES:
            time.sleep(0.2)


def merge_job(job_id: str, *, attempt_number: int, store: Store, threads: int) -> None:
    attempt = Attempt(job_id, attempt_number)

    def publish(result: Result) -> None:
        with contextlib.suppress(*OUTAGES):  # the next result, or the final one, replaces it
            store.attempts.publish(attempt, result)

    try:
        gc.disable()  # a pool is a great many objects, and none of them is garbage
        work = _despite_outages(lambda: store.attempts.load(attempt))
        gc.freeze()
        gc.enable()
        if work is None:
            return
        result = merge(work.request, threads=threads, earlier=work.earlier, on_result=publish)
        if _despite_outages(lambda: store.attempts.finish(attempt, result)):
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
