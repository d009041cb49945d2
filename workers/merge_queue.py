"""RQ's queue, made to hand out work from a full store too: ending jobs is what frees it."""

import time

from redis import Redis
from redis.exceptions import OutOfMemoryError
from rq import Queue
from rq.exceptions import DequeueTimeout

from app.store import Store

_POLL_SECONDS = 0.5


class MergeQueue(Queue):
    @classmethod
    def lmove(cls, connection: Redis, queue_key: str, timeout: int | None) -> object:
        try:
            return super().lmove(connection, queue_key, timeout)
        except OutOfMemoryError:
            if job_id := Store(connection).attempts.dequeue():
                return queue_key, job_id
            time.sleep(_POLL_SECONDS)
            raise DequeueTimeout(timeout, queue_key) from None
