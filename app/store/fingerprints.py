"""Digests that tell whether something was sent before. The order of JSON members never matters.

They are stored, so what an earlier release could be sent must keep its digest.
"""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from app.schemas import JobRequest, Pattern
from app.store import keys

_canonical = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode


def of_pattern(pattern: Pattern) -> str:
    """Also ignores whether defaults and counts of 0 were spelt out."""
    content: list[Any] = [
        pattern.stock,
        {name: count for name, count in pattern.elements.items() if count},
        float(pattern.production_cost),
        float(pattern.stacking_cost),
        pattern.removable,
        pattern.metadata,
    ]
    if pattern.layout is not None:
        content.append([(p.element, p.x or 0, p.y or 0, p.rotated) for p in pattern.layout])  # -0.0 is 0
    return keys.digest(_canonical(content))


def of_pool(order_json: str, ids_and_digests: Iterable[tuple[str, str]]) -> str:
    return keys.digest(_canonical([order_json, list(ids_and_digests)]))


def of_request(request: JobRequest) -> str:
    head = request.model_dump(exclude_unset=True, exclude={"pool": {"patterns"}})
    digest = hashlib.sha256(_canonical(head).encode())
    for pattern in request.pool.patterns if request.pool else ():  # singly, to make no copy of the pool
        digest.update(_canonical(pattern.model_dump(exclude_unset=True)).encode())
    return digest.hexdigest()[:32]
