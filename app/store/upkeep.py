"""Recovery, expiry, and the figures that operators watch."""

import socket
from collections import defaultdict
from dataclasses import dataclass
from typing import cast, get_args

from app.logs import log
from app.schemas.fields import Priority, Status
from app.store import keys
from app.store.additions import undo_abandoned
from app.store.queues import Backlog, Queues
from app.store.scripts import Scripts

SOLVE_TIME_BUCKETS = ("0.1", "0.5", "1.0", "2.5", "5.0", "11.0", "31.0", "61.0", "301.0", "+Inf")


def solve_time_bucket(seconds: float) -> str:
    return next(bucket for bucket in SOLVE_TIME_BUCKETS if seconds <= float(bucket))


@dataclass(frozen=True)
class Figures:
    workers: int
    queue_age: float
    backlogs: dict[Priority, Backlog]
    jobs: dict[str, int]  # by status
    ended: dict[str, dict[str, float]]  # by method and status
    solves: dict[str, dict[str, float]]  # by method and bucket
    seconds: dict[str, dict[str, float]]  # by method, under "sum"


class Upkeep:
    def __init__(self, scripts: Scripts) -> None:
        self._scripts = scripts

    def recover(self) -> None:
        """Takes back the jobs of dead workers. Must be called about once a second."""
        for job_id in self._scripts.call("recover"):
            log.warning("job taken back from a silent worker", job_id=job_id.decode())

    def expire(self, retention_days: float) -> None:
        self._scripts.call("expire", int(retention_days * 86_400_000))
        undo_abandoned(self._scripts)

    def worker_alive(self, name: str) -> None:
        self._scripts.call("worker_alive", f"{name} {socket.gethostname()}")

    def worker_gone(self, name: str) -> None:
        self._scripts.call("worker_gone", f"{name} {socket.gethostname()}")

    def worker_hosts(self) -> list[str]:
        """The host of each living worker."""
        return [entry.decode().partition(" ")[2] for entry in self._scripts.call("list_workers")]

    def figures(self) -> Figures:
        statuses = get_args(Status)
        age, *counts = self._scripts.call("count_jobs", *statuses)
        tallies: defaultdict[str, dict[str, dict[str, float]]] = defaultdict(dict)
        for field, value in cast(dict[bytes, bytes], self._scripts.redis.hgetall(keys.META)).items():
            match field.decode().split(" "):
                case [kind, method, label]:
                    tallies[kind].setdefault(method, {})[label] = float(value)
        jobs = dict(zip(statuses, counts, strict=True))
        return Figures(
            len(self.worker_hosts()),
            age / 1000,
            Queues(self._scripts).backlogs(),
            jobs,
            tallies["ended"],
            tallies["solves"],
            tallies["seconds"],
        )
