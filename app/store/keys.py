"""The names that Python reads directly. The Lua steps hold all that are written."""

import hashlib

from app.schemas.fields import Priority

FORMAT = 1  # of every stored record

# RQ's queues, in the order in which workers take from them. Before 1.2 there was only the normal one.
QUEUE_NAMES: dict[Priority, str] = {"high": "cutmerge-high", "normal": "cutmerge", "low": "cutmerge-low"}
CHANGES = "cutmerge:changes"
META = "cutmerge:meta"


def job(job_id: str) -> str:
    return f"cutmerge:job:{job_id}"


def job_input(job_id: str) -> str:
    return f"cutmerge:job-input:{job_id}"


def queue_signal(priority: Priority) -> str:
    return f"cutmerge:queue-signal:{priority}"


def pool(pool_id: str) -> str:
    return f"cutmerge:pool:{pool_id}"


def pool_patterns(pool_id: str) -> str:
    return f"cutmerge:pool-patterns:{pool_id}"


def digest(text: str | bytes) -> str:
    """Stands in for users' text in a key, and for a body in a comparison."""
    return hashlib.sha256(text.encode() if isinstance(text, str) else text).hexdigest()[:32]
