"""What a caller may see. This is the one place where an owner is compared."""

from dataclasses import dataclass
from typing import Any, cast

from app.errors import NotFound
from app.store import keys
from app.store.scripts import Scripts


def no_such_job(job_id: str) -> NotFound:
    return NotFound(f"there is no job '{job_id}'; it may have been deleted, or have expired")


def no_such_pool(pool_id: str) -> NotFound:
    return NotFound(f"there is no pool '{pool_id}'")


@dataclass(frozen=True)
class Record:
    """A job or pool that the caller may read and change."""

    scripts: Scripts
    id: str
    key: str

    def read(self, *fields: str) -> list[Any]:
        return cast(list[Any], self.scripts.redis.hmget(self.key, fields))

    def call(self, step: str, *arguments: str | bytes | float) -> Any:
        return self.scripts.call(step, self.id, *arguments)


@dataclass(frozen=True)
class Access:
    """The way to jobs and pools by their ids. To an `owner`, those of others do not exist. None sees all."""

    scripts: Scripts
    owner: str | None = None

    def job(self, job_id: str) -> Record:
        return self._record(job_id, keys.job(job_id), no_such_job(job_id))

    def pool(self, pool_id: str) -> Record:
        return self._record(pool_id, keys.pool(pool_id), no_such_pool(pool_id))

    def idempotency(self, key: str) -> str:
        """The digest under which the key is stored. No header holds a line break, so no two callers meet."""
        return keys.digest(f"{self.owner}\n{key}" if self.owner else key)

    def _record(self, record_id: str, key: str, missing: NotFound) -> Record:
        # An id never passes to another owner, so the answer cannot go stale.
        if self.owner and self.scripts.redis.hget(key, "owner") != self.owner.encode():
            raise missing
        return Record(self.scripts, record_id, key)
