"""Jobs as clients see them: submit, read, list, cancel and delete."""

import json
import uuid
import zlib
from datetime import UTC, datetime
from itertools import chain
from typing import Any, NamedTuple, cast

from rq import Queue
from rq.serializers import JSONSerializer

from app.errors import Conflict, NotFound, QueueFull, invalid
from app.schemas import Job, JobEvent, JobPage, JobRequest, JobSummary
from app.schemas.fields import Status
from app.schemas.pool import Order
from app.store import fingerprints, keys
from app.store.connection import check_format
from app.store.scripts import Scripts

TASK = "workers.task.merge_job"  # stored with queued work, so the name must stay
_TIMES = ("created_at", "started_at", "finished_at")
_TEXTS = ("name", "status", "attempt", "method", "demand_mode", "error", "cost")
_SUMMARY = ("format", "sequence", *_TIMES, *_TEXTS)


def no_such_job(job_id: str) -> NotFound:
    return NotFound(f"there is no job '{job_id}'; it may have been deleted, or have expired")


def _queue_full(longest_queue: int) -> QueueFull:
    return QueueFull(f"the queue holds its limit of {longest_queue} jobs (CUTMERGE_MAX_QUEUE_LENGTH)")


def _summary_fields(job_id: str, values: list[Any]) -> dict[str, Any]:
    record = {field: value for field, value in zip(_SUMMARY, values, strict=False) if value is not None}
    if not record:
        raise no_such_job(job_id)
    check_format(record["format"], f"job '{job_id}'")
    times = {
        field: datetime.fromtimestamp(int(record[field]) / 1000, UTC) for field in _TIMES if field in record
    }
    texts = {field: record[field].decode() for field in _TEXTS if field in record}
    return {"id": job_id, "name": None, **times, **texts}


def _with_result(model: JobSummary | JobEvent, result: bytes | None) -> bytes:
    """JSON with the result as it was stored. Parsing megabytes of layouts would stall the API."""
    return b'%b,"result":%b}' % (model.model_dump_json(exclude={"result"}).encode()[:-1], result or b"null")


class Event(NamedTuple):
    sequence: int
    ended: bool
    json: bytes  # a `JobEvent`


def _event(event: JobEvent, result: bytes | None = None) -> Event:
    return Event(event.sequence, event.ended, _with_result(event, result))


class Submission:
    """A request in the form in which it is stored."""

    def __init__(self, request: JobRequest, idempotency_key: str | None) -> None:
        self.request = request
        self.text = request.model_dump_json(exclude_unset=True).encode()
        self.idempotency = idempotency_key and keys.digest(idempotency_key)
        self.fingerprint = self.idempotency and keys.digest(self.text)  # all that 1.0.0 stored
        self.content = self.idempotency and fingerprints.of_request(request)


class Jobs:
    def __init__(self, scripts: Scripts) -> None:
        self._scripts = scripts
        self._redis = scripts.redis
        self._queue = Queue(keys.QUEUE_NAME, connection=scripts.redis, serializer=JSONSerializer)

    def find_repeat(self, submission: Submission) -> str | None:
        """The job that this idempotency key has already made."""
        found = submission.idempotency and self._scripts.call("find_submission", submission.idempotency)
        if not found:
            return None
        job_id, fingerprint, content = (part.decode() if part else "" for part in found)
        if fingerprint != submission.fingerprint and content != submission.content:
            raise Conflict(f"this Idempotency-Key was used for job '{job_id}', with a different body")
        return job_id

    def check_room(self, longest_queue: int) -> None:
        """Raises what `submit` would raise for a good job."""
        if not self._scripts.call("has_room", longest_queue):
            raise _queue_full(longest_queue)

    def submit(self, submission: Submission, order: Order, longest_queue: int) -> str:
        """Stores and queues a job in one step. Returns its id."""
        request, job_id = submission.request, uuid.uuid4().hex
        record = {
            "name": request.name,
            "name_digest": request.name and keys.digest(request.name),
            "method": request.method,
            "demand_mode": request.demand_mode,
            "time_limit": str(request.time_limit),
            "order": order.model_dump_json(),
            "pool_id": request.pool_id,
            "callback_url": request.callback_url,
            "idempotency": submission.idempotency,
            "fingerprint": submission.fingerprint,
            "content": submission.content,
        }
        queued = self._queue.create_job(TASK, args=(job_id,), job_id=job_id, timeout=-1).to_dict()
        queued["status"] = queued["status"].value
        answer = self._scripts.call(
            "submit",
            job_id,
            json.dumps({field: value for field, value in record.items() if value}, ensure_ascii=False),
            zlib.compress(submission.text, 1),
            longest_queue,
            *chain.from_iterable(queued.items()),
        )
        if answer == b"repeated":
            return self.find_repeat(submission) or self.submit(submission, order, longest_queue)
        if answer == b"no pool":
            raise invalid("/pool_id", f"pool_id: pool '{request.pool_id}' has just been deleted")
        if answer == b"full":
            raise _queue_full(longest_queue)
        return job_id

    def get(self, job_id: str) -> Job:
        return Job.model_validate_json(self.as_json(job_id))

    def as_json(self, job_id: str) -> bytes:
        """A `Job`."""
        values = cast(list[Any], self._redis.hmget(keys.job(job_id), [*_SUMMARY, "result"]))
        return _with_result(JobSummary(**_summary_fields(job_id, values)), values[-1])

    def summary(self, job_id: str) -> JobSummary:
        values = cast(list[Any], self._redis.hmget(keys.job(job_id), _SUMMARY))
        return JobSummary(**_summary_fields(job_id, values))

    def order(self, job_id: str) -> Order:
        """The elements and stocks as the job saw them."""
        text = self._redis.hget(keys.job(job_id), "order")
        if text is None:
            raise no_such_job(job_id)
        return Order.model_validate_json(text)

    def events(self, job_id: str, after: int) -> list[Event]:
        """The events after a sequence number. An ended job's last event is always among them."""
        values, newest, lines = self._scripts.call("job_events", job_id, after, *_SUMMARY, "result")
        job = JobSummary(**_summary_fields(job_id, values))
        events = []
        for sequence, line in enumerate(lines[:-1], after + 1):
            status, attempt, cost = line.decode().split(" ")
            overtaken = JobEvent(
                id=job_id, sequence=sequence, status=status, attempt=attempt, cost=cost or None
            )
            events.append(_event(overtaken))
        if lines or job.ended:
            events.append(_event(JobEvent(sequence=newest, **dict(job)), values[-1]))
        return events

    def page(self, status: Status | None, name: str | None, cursor: int | None, limit: int) -> JobPage:
        before = "+inf" if cursor is None else cursor
        found = self._scripts.call(
            "list_jobs", status or "", keys.digest(name) if name else "", before, limit + 1
        )
        ids = [job_id.decode() for job_id in found[:limit]]
        with self._redis.pipeline(transaction=False) as step:  # a full store refuses a transaction
            for job_id in ids:
                step.hmget(keys.job(job_id), _SUMMARY)
            rows = [(job_id, values) for job_id, values in zip(ids, step.execute(), strict=True) if values[0]]
        last_sequence = rows[-1][1][1].decode() if rows else str(cursor or 2**53)
        return JobPage(
            jobs=[JobSummary(**_summary_fields(*row)) for row in rows],
            next_cursor=last_sequence if len(found) > limit else None,
        )

    def cancel(self, job_id: str) -> JobSummary:
        self._scripts.call("cancel", job_id)
        return self.summary(job_id)

    def delete(self, job_id: str) -> None:
        if not self._scripts.call("delete_job", job_id):
            raise no_such_job(job_id)
