"""What an imported file brings."""

from dataclasses import dataclass, field
from typing import Any

from app.schemas import Column, JobRequest, Pool, PoolReceipt


@dataclass(frozen=True)
class Imported:
    pool: Pool
    warnings: list[str]
    columns: list[Column] = field(default_factory=list)
    job: dict[str, Any] | None = None  # of a PTX file: the fields of a job request, but for its pool

    def receipt(self, stored: PoolReceipt) -> PoolReceipt:
        """The answer to the import, once the pool is stored."""
        job = None if self.job is None else JobRequest.model_validate(self.job | {"pool_id": stored.id})
        return stored.model_copy(update={"warnings": self.warnings, "columns": self.columns, "job": job})
