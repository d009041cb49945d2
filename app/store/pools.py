"""Stored pools."""

import json
import uuid
from typing import Any, NamedTuple, cast

from pydantic import TypeAdapter

from app.errors import Conflict
from app.schemas import Pattern, Pool, PoolReceipt
from app.schemas.pool import Order
from app.store import fingerprints, keys
from app.store.additions import Addition, batches, rows_of
from app.store.connection import check_format
from app.store.owners import Access, no_such_pool

_PATTERNS = TypeAdapter(list[Pattern])


class Head(NamedTuple):
    """A pool at one moment, but for its patterns."""

    order_json: bytes
    pattern_count: int
    batch_count: int

    def order(self) -> Order:
        return Order.model_validate_json(self.order_json)


class Pools:
    def __init__(self, access: Access) -> None:
        self._access = access
        self._scripts = access.scripts

    def create(
        self,
        pool: Pool,
        idempotency_key: str | None,
        most_patterns: int,
        warnings: list[str] | None = None,
    ) -> PoolReceipt:
        """`warnings` are those of an import. They are kept, for each job on the pool."""
        # The same key gives the same id, and every step below can safely be made again.
        pool_id = self._access.idempotency(idempotency_key) if idempotency_key else uuid.uuid4().hex
        order = pool.model_dump_json(include=set(Order.model_fields))
        rows = rows_of(pool.patterns)
        digests = [(row.id, row.digest) for row in rows]
        fingerprint = older = fingerprints.of_pool(order, digests)
        if idempotency_key and warnings is not None:  # imports before 1.2 gave elements no metadata
            bare = pool.model_dump_json(exclude={"patterns": True, "elements": {"__all__": {"metadata"}}})
            older = fingerprints.of_pool(bare, digests)
        state = self._scripts.call(
            "begin_pool",
            pool_id,
            order,
            fingerprint,
            older,
            json.dumps(warnings or []),
            self._access.owner or "",
        )
        if state == b"conflict":
            raise Conflict(f"this Idempotency-Key was used for pool '{pool_id}', which differs or is deleted")
        if state == b"arriving":  # nobody sees it yet, so each batch can be an addition of its own
            for batch in batches(rows):
                Addition(self._scripts, pool_id, rows[batch], most_patterns).make()
        count, kept = self._scripts.call("open_pool", pool_id)
        if count is None:
            raise no_such_pool(pool_id)
        warnings = json.loads(kept) if kept else warnings or []
        return PoolReceipt(id=pool_id, pattern_count=int(count), added=len(rows), warnings=warnings)

    def add(self, pool_id: str, patterns: list[Pattern], most_patterns: int) -> PoolReceipt:
        return Addition(self._scripts, self._access.pool(pool_id).id, rows_of(patterns), most_patterns).make()

    def head(self, pool_id: str) -> Head:
        version, state, order, count, batch_count = self._access.pool(pool_id).call("pool_head")
        if state != b"open":
            raise no_such_pool(pool_id)
        check_format(version, f"pool '{pool_id}'")
        return Head(order, int(count), batch_count)

    def rebuild(self, pool_id: str, order: Order, batch_count: int) -> Pool | None:
        """The pool as it stood with that many batches, or None if it is gone."""
        patterns = self._patterns_json(pool_id, batch_count)
        return None if patterns is None else Pool(**dict(order), patterns=_PATTERNS.validate_json(patterns))

    def as_json(self, pool_id: str) -> bytes:
        """A `StoredPool`, joined from its stored parts without parsing them."""
        order, count, batch_count = self.head(pool_id)
        patterns = self._patterns_json(pool_id, batch_count)
        if patterns is None:
            raise no_such_pool(pool_id)
        head = b'{"id":%b,"pattern_count":%d,%b' % (json.dumps(pool_id).encode(), count, order[1:-1])
        return b'%b,"patterns":%b}' % (head, patterns)

    def delete(self, pool_id: str) -> None:
        """Hides the pool at once. Its patterns go when the last job that needs them has ended."""
        if not self._access.pool(pool_id).call("delete_pool"):
            raise no_such_pool(pool_id)

    def _patterns_json(self, pool_id: str, batch_count: int) -> bytes | None:
        """The patterns of the first batches, or None if the pool is gone."""
        key = keys.pool_patterns(self._access.pool(pool_id).id)
        parts: list[Any] = []
        while len(parts) < batch_count:
            last = min(len(parts) + 20, batch_count) - 1
            more = cast(list[bytes], self._scripts.redis.lrange(key, len(parts), last))
            if not more:
                return None
            parts += more
        return b"[%b]" % b",".join(parts)
