"""The names that Python reads directly. lua/common.lua holds all that are written."""

import hashlib

FORMAT = 1  # of every stored record

QUEUE_NAME = "cutmerge"
CHANGES = "cutmerge:changes"
META = "cutmerge:meta"


def job(job_id: str) -> str:
    return f"cutmerge:job:{job_id}"


def job_input(job_id: str) -> str:
    return f"cutmerge:job-input:{job_id}"


def pool_patterns(pool_id: str) -> str:
    return f"cutmerge:pool-patterns:{pool_id}"


def digest(text: str | bytes) -> str:
    """Stands in for users' text in a key, and for a body in a comparison."""
    return hashlib.sha256(text.encode() if isinstance(text, str) else text).hexdigest()[:32]
