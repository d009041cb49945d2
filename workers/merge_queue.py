"""RQ's queue, made to lose no job.

From several queues RQ pops a job, which is gone if its worker dies just then. The store moves it to a list
in the same step, and does so when it is full too: ending jobs is what frees it.
"""

from collections.abc import Sequence
from functools import lru_cache

from redis import Redis
from rq import Queue
from rq.exceptions import DequeueTimeout

from app.store import Store
from app.store.keys import QUEUE_NAMES

_KEYS = {priority: Queue.redis_queue_namespace_prefix + name for priority, name in QUEUE_NAMES.items()}
_store_on = lru_cache(1)(Store)


class MergeQueue(Queue):
    @classmethod
    def lpop(cls, queue_keys: Sequence[str], timeout: int | None, connection: Redis | None = None) -> object:
        priorities = [priority for priority, key in _KEYS.items() if key in queue_keys]
        if found := _store_on(connection).queues.take(priorities, timeout):
            priority, job_id = found
            return _KEYS[priority], job_id
        raise DequeueTimeout(timeout, queue_keys)

    @classmethod
    def lmove(cls, connection: Redis, queue_key: str, timeout: int | None) -> object:
        return cls.lpop([queue_key], timeout, connection)
