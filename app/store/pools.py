"""Stored pools."""

import json
import uuid
from collections.abc import Iterable
from itertools import chain
from typing import Any, cast

from app.errors import Conflict, NotFound, invalid
from app.schemas import Fault, Pattern, Pool, PoolReceipt
from app.schemas.pool import Order
from app.store import keys
from app.store.connection import Scripts, check_format

_BATCH = 500  # patterns for each step of an upload: the store serves nobody else during one
_canonical = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode


def no_such_pool(pool_id: str) -> NotFound:
    return NotFound(f"there is no pool '{pool_id}'")


def _row(pattern: Pattern) -> tuple[str, str, bytes]:
    """A pattern's id, a digest that ignores how it was spelt, and its JSON."""
    content = (
        pattern.stock,
        {name: count for name, count in pattern.elements.items() if count},
        float(pattern.production_cost),
        float(pattern.stacking_cost),
        pattern.removable,
        pattern.metadata,
    )
    return pattern.id, keys.digest(_canonical(content)), pattern.model_dump_json(exclude_unset=True).encode()


class Pools:
    def __init__(self, scripts: Scripts) -> None:
        self._scripts = scripts
        self._redis = scripts.redis

    def create(self, pool: Pool, idempotency_key: str | None, most_patterns: int) -> PoolReceipt:
        # The same key gives the same id, and every step below can safely be made again.
        pool_id = keys.digest(idempotency_key) if idempotency_key else uuid.uuid4().hex
        order = pool.model_dump_json(include={"elements", "stocks"})
        rows = [_row(pattern) for pattern in pool.patterns]
        fingerprint = keys.digest(_canonical([order, [row[:2] for row in rows]]))
        if self._scripts.call("begin_pool", pool_id, order, fingerprint) == b"conflict":
            raise Conflict(f"this Idempotency-Key was used for pool '{pool_id}', which differs or is deleted")
        for start in range(0, len(rows), _BATCH):
            self._add(pool_id, rows[start : start + _BATCH], most_patterns)
        count = self._scripts.call("open_pool", pool_id)
        if count is None:
            raise no_such_pool(pool_id)
        return PoolReceipt(id=pool_id, pattern_count=int(count), added=len(rows))

    def add(self, pool_id: str, patterns: list[Pattern], most_patterns: int) -> PoolReceipt:
        return self._add(pool_id, [_row(pattern) for pattern in patterns], most_patterns)

    def _add(self, pool_id: str, rows: list[tuple[str, str, bytes]], most: int) -> PoolReceipt:
        flat: Iterable[Any] = chain.from_iterable(rows)
        answer, number, added = self._scripts.call("add_patterns", pool_id, most, *flat)
        if answer == b"missing":
            raise no_such_pool(pool_id)
        if answer == b"conflict":
            detail = f"pattern '{rows[number][0]}' was already sent with other content; nothing was added"
            raise Conflict(detail, [Fault(pointer=f"/patterns/{number}/id", detail=detail)])
        if answer == b"full":
            raise invalid(
                "/patterns",
                f"the pool would hold {number} patterns; the limit is {most} (CUTMERGE_MAX_PATTERNS)",
            )
        return PoolReceipt(id=pool_id, pattern_count=number, added=added)

    def order(self, pool_id: str) -> Order:
        return Order.model_validate_json(self._head(pool_id)[0])

    def as_json(self, pool_id: str) -> bytes:
        """A `StoredPool`, joined from its stored parts without parsing them."""
        order, count, batches = self._head(pool_id)
        patterns = self.patterns_json(pool_id, batches)
        if patterns is None:
            raise no_such_pool(pool_id)
        head = b'{"id":%b,"pattern_count":%d,%b' % (json.dumps(pool_id).encode(), count, order[1:-1])
        return b'%b,"patterns":%b}' % (head, patterns)

    def patterns_json(self, pool_id: str, batches: int) -> bytes | None:
        """The patterns of the first batches, or None if the pool is gone."""
        parts: list[Any] = []
        while len(parts) < batches:
            last = min(len(parts) + 20, batches) - 1
            more = cast(list[bytes], self._redis.lrange(keys.pool_patterns(pool_id), len(parts), last))
            if not more:
                return None
            parts += more
        return b"[%b]" % b",".join(parts)

    def delete(self, pool_id: str) -> None:
        """Hides the pool at once. Its patterns go when the last job that needs them has ended."""
        if not self._scripts.call("delete_pool", pool_id):
            raise no_such_pool(pool_id)

    def _head(self, pool_id: str) -> tuple[bytes, int, int]:
        with self._redis.pipeline() as step:
            step.hmget(keys.pool(pool_id), ["format", "state", "order", "count"])
            step.llen(keys.pool_patterns(pool_id))
            (version, state, order, count), batches = step.execute()
        if state != b"open":
            raise no_such_pool(pool_id)
        check_format(version, f"pool '{pool_id}'")
        return order, int(count), batches
