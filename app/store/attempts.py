"""Jobs as workers see them. A write returns False when its attempt no longer owns the job."""

import zlib
from typing import NamedTuple

from app.schemas import JobRequest, Result
from app.schemas.pool import Order
from app.store import keys
from app.store.connection import check_format
from app.store.pools import Pools
from app.store.scripts import Scripts
from app.store.upkeep import solve_time_bucket


class Attempt(NamedTuple):
    job_id: str
    number: int


class Work(NamedTuple):
    request: JobRequest  # with its pool inline
    earlier: Result | None  # the best that an earlier attempt published


def _result_fields(result: Result) -> tuple[str, str]:
    return result.model_dump_json(), "" if result.cost is None else repr(result.cost)


class Attempts:
    def __init__(self, scripts: Scripts) -> None:
        self._scripts = scripts

    def dequeue(self) -> str | None:
        """What RQ does to get a job, but also above maxmemory."""
        job_id = self._scripts.call("dequeue")
        return job_id.decode() if job_id else None

    def claim(self, job_id: str) -> tuple[Attempt, float] | None:
        """Starts a queued job. Returns the attempt and the job's time limit."""
        claimed = self._scripts.call("claim", job_id)
        return (Attempt(job_id, claimed[0]), float(claimed[1])) if claimed else None

    def load(self, attempt: Attempt) -> Work | None:
        """None when the job has meanwhile been cancelled or deleted."""
        # A full store refuses a transaction. The input goes first when a job ends, so it is read last.
        with self._scripts.redis.pipeline(transaction=False) as step:
            step.hmget(keys.job(attempt.job_id), ["format", "order", "pool_batches", "result"])
            step.get(keys.job_input(attempt.job_id))
            (version, order, batches, earlier), packed = step.execute()
        if packed is None:
            return None
        check_format(version, f"job '{attempt.job_id}'")
        request = JobRequest.model_validate_json(zlib.decompress(packed))
        if request.pool_id:
            pools = Pools(self._scripts)
            request.pool = pools.rebuild(request.pool_id, Order.model_validate_json(order), int(batches))
            if request.pool is None:
                return None
        return Work(request, earlier and Result.model_validate_json(earlier))

    def still_owns(self, attempt: Attempt) -> bool:
        return self._write("still_owns", attempt)

    def renew(self, attempt: Attempt) -> bool:
        return self._write("renew", attempt)

    def publish(self, attempt: Attempt, result: Result) -> bool:
        return self._write("publish", attempt, *_result_fields(result))

    def finish(self, attempt: Attempt, result: Result) -> bool:
        seconds = f"{result.seconds:.6f}"
        return self._write(
            "finish", attempt, *_result_fields(result), seconds, solve_time_bucket(result.seconds)
        )

    def fail(self, attempt: Attempt, reason: str) -> bool:
        return self._write("fail", attempt, reason)

    def lose(self, attempt: Attempt, reason: str) -> bool:
        """Queues the job again after a crash, or fails it after the third."""
        return self._write("lose", attempt, reason)

    def hand_back(self, attempt: Attempt) -> bool:
        """Queues the job again, without holding that against it."""
        return self._write("hand_back", attempt)

    def _write(self, step: str, attempt: Attempt, *arguments: str) -> bool:
        return bool(self._scripts.call(step, *attempt, *arguments))
