"""The queues, one for each priority. lua/queues.lua tells how a worker waits on several."""

from collections.abc import Sequence
from typing import NamedTuple

from app.schemas.fields import Priority
from app.store import keys
from app.store.scripts import Scripts


class Backlog(NamedTuple):
    length: int
    age: float  # of the oldest job, in seconds


class Queues:
    def __init__(self, scripts: Scripts) -> None:
        self._scripts = scripts

    def take(self, priorities: Sequence[Priority], wait: int | None = None) -> tuple[Priority, str] | None:
        """The oldest job of the first priority that has one. Unless it is claimed, it is queued again."""
        found = self._scripts.call("dequeue", *priorities)
        if not found and wait:
            self._scripts.redis.blpop([keys.queue_signal(priority) for priority in priorities], wait)
            found = self._scripts.call("dequeue", *priorities)
        return (found[0].decode(), found[1].decode()) if found else None

    def backlogs(self) -> dict[Priority, Backlog]:
        figures = self._scripts.call("measure_queues", *keys.QUEUE_NAMES)
        return {
            priority: Backlog(length, age / 1000)
            for priority, (length, age) in zip(keys.QUEUE_NAMES, figures, strict=True)
        }
