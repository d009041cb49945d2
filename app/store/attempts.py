"""Jobs as workers see them. A write returns False when its attempt no longer owns the job."""

import zlib
from typing import NamedTuple

from pydantic import TypeAdapter

from app.schemas import JobRequest, Pattern, Pool, Result
from app.schemas.pool import Order
from app.store import keys
from app.store.connection import Scripts, check_format
from app.store.pools import Pools
from app.store.upkeep import solve_time_bucket

_PATTERNS = TypeAdapter(list[Pattern])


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

    def claim(self, job_id: str) -> tuple[Attempt, float] | None:
        """Starts a queued job. Returns the attempt and the job's time limit."""
        claimed = self._scripts.call("claim", job_id)
        return (Attempt(job_id, claimed[0]), float(claimed[1])) if claimed else None

    def load(self, attempt: Attempt) -> Work | None:
        """None when the job has meanwhile been cancelled or deleted."""
        with self._scripts.redis.pipeline() as step:
            step.get(keys.job_input(attempt.job_id))
            step.hmget(keys.job(attempt.job_id), ["format", "order", "pool_batches", "result"])
            packed, (version, order, batches, earlier) = step.execute()
        if packed is None:
            return None
        check_format(version, f"job '{attempt.job_id}'")
        request = JobRequest.model_validate_json(zlib.decompress(packed))
        if request.pool_id:
            patterns = Pools(self._scripts).patterns_json(request.pool_id, int(batches))
            if patterns is None:
                return None
            request.pool = Pool(
                **dict(Order.model_validate_json(order)), patterns=_PATTERNS.validate_json(patterns)
            )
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
