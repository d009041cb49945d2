"""The rules that span several fields, and the operator's limits."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import httpx

from app.intake.json_text import pointer
from app.schemas import Element, Fault, JobRequest, Pattern, Pool, Stock
from app.schemas.pool import Order
from app.settings import Settings


def _repeated_ids(items: Iterable[Element | Stock | Pattern], noun: str, at: str) -> Iterator[Fault]:
    seen: set[str] = set()
    for index, item in enumerate(items):
        if item.id in seen:
            yield Fault(pointer=f"{at}/{index}/id", detail=f"{noun} id '{item.id}' is used twice")
        seen.add(item.id)


def _above_limit(value: float, subject: str, at: str, settings: Settings, setting: str) -> Iterator[Fault]:
    limit = getattr(settings, setting)
    if value > limit:
        detail = f"{subject} is {value:.15g}; the limit is {limit:.15g} (CUTMERGE_{setting.upper()})"
        yield Fault(pointer=at, detail=detail)


def _metadata_flaw(metadata: Any, most_levels: int) -> str | None:
    level = [metadata]
    for _ in range(most_levels + 1):
        if any(isinstance(value, float) and not math.isfinite(value) for value in level):
            return "holds a number that is not finite"
        containers = [value for value in level if isinstance(value, dict | list)]
        if not containers:
            return None
        level = [
            child for value in containers for child in (value.values() if isinstance(value, dict) else value)
        ]
    return f"is nested more than {most_levels} levels deep (CUTMERGE_MAX_NESTING)"


def pattern_faults(patterns: list[Pattern], order: Order, settings: Settings, at: str) -> Iterator[Fault]:
    yield from _above_limit(len(patterns), "the number of patterns", at, settings, "max_patterns")
    elements = {element.id for element in order.elements}
    stocks: set[str | None] = {stock.id for stock in order.stocks} or {None}
    for index, pattern in enumerate(patterns):
        for path, cause in _pattern_flaws(pattern, elements, stocks, settings):
            yield Fault(pointer=at + pointer((index, *path)), detail=f"pattern '{pattern.id}': {cause}")


def _pattern_flaws(
    pattern: Pattern, elements: set[str], stocks: set[str | None], settings: Settings
) -> Iterator[tuple[tuple[str, ...], str]]:
    for field, pieces in (("elements", pattern.elements), ("removable", pattern.removable)):
        if pieces and not elements.issuperset(pieces):
            for name in sorted(pieces.keys() - elements):
                yield (field, name), f"{field} names '{name}', which is not an element of the pool"
    if pattern.stock not in stocks:
        if pattern.stock is None:
            yield ("stock",), "stock is required, because the pool lists stocks"
        else:
            yield ("stock",), f"stock '{pattern.stock}' is not among the pool's stocks"
    if pattern.production_cost > settings.max_cost or pattern.stacking_cost > settings.max_cost:
        for field in ("production_cost", "stacking_cost"):
            for fault in _above_limit(getattr(pattern, field), field, "", settings, "max_cost"):
                yield (field,), fault.detail
    if pattern.metadata is not None and (flaw := _metadata_flaw(pattern.metadata, settings.max_nesting)):
        yield ("metadata",), f"metadata {flaw}"


def pool_faults(pool: Pool, settings: Settings, at: str = "") -> Iterator[Fault]:
    for noun, items in (("element", pool.elements), ("stock", pool.stocks)):
        yield from _above_limit(
            len(items), f"the number of {noun}s", f"{at}/{noun}s", settings, "max_elements"
        )
        yield from _repeated_ids(items, noun, f"{at}/{noun}s")
    for index, element in enumerate(pool.elements):
        subject, field = f"element '{element.id}': demand", f"{at}/elements/{index}/demand"
        yield from _above_limit(element.demand, subject, field, settings, "max_demand")
    if "patterns" not in pool.model_fields_set and not any(e.length for e in pool.elements):
        field = f"{at}/patterns"
        yield Fault(
            pointer=field, detail=f"{field[1:].replace('/', '.')} is required, unless the order has sizes"
        )
    yield from _repeated_ids(pool.patterns, "pattern", f"{at}/patterns")
    yield from pattern_faults(pool.patterns, pool, settings, f"{at}/patterns")


def request_faults(request: JobRequest, settings: Settings) -> Iterator[Fault]:
    if (request.pool is None) == (request.pool_id is None):
        yield Fault(pointer="/pool", detail="give either pool or pool_id, and not both")
    for field, setting in (
        ("time_limit", "max_time_limit"),
        ("pilot_width", "max_width"),
        ("beam_width", "max_width"),
    ):
        if field in request.model_fields_set:
            yield from _above_limit(getattr(request, field), field, f"/{field}", settings, setting)
    for name, demand in request.demands.items():
        yield from _above_limit(
            demand, f"demands: '{name}'", pointer(("demands", name)), settings, "max_demand"
        )
    for index, run in enumerate(request.incumbent or ()):
        if flaw := _metadata_flaw(run.metadata, settings.max_nesting):
            detail = f"the incumbent's run of pattern '{run.pattern}': metadata {flaw}"
            yield Fault(pointer=f"/incumbent/{index}/metadata", detail=detail)
    if request.pool:
        yield from pool_faults(request.pool, settings, "/pool")
        yield from override_faults(request, request.pool)


def override_faults(request: JobRequest, order: Order) -> Iterator[Fault]:
    for field, noun, items in (
        ("demands", "an element", order.elements),
        ("available", "a stock", order.stocks),
    ):
        for name in sorted(getattr(request, field).keys() - {item.id for item in items}):
            yield Fault(
                pointer=pointer((field, name)),
                detail=f"{field} names '{name}', which is not {noun} of the pool",
            )


def callback_faults(url: str | None, settings: Settings) -> Iterator[Fault]:
    """Parses as the sender will, so that the host that is checked is the host that is called."""
    if url is None:
        return
    try:
        parsed = httpx.URL(url)
        host, port = parsed.host, parsed.port or {"http": 80, "https": 443}.get(parsed.scheme)
    except (httpx.InvalidURL, UnicodeError):
        parsed, host, port = httpx.URL(), "", None
    host = f"[{host}]" if ":" in host else host
    if not host or parsed.scheme not in ("http", "https"):
        yield Fault(pointer="/callback_url", detail="callback_url must be an http:// or https:// URL")
    elif not {host, f"{host}:{port}"} & {allowed.lower() for allowed in settings.callback_hosts}:
        detail = f"callback_url: host '{host}:{port}' is not on the allow-list (CUTMERGE_CALLBACK_HOSTS)"
        yield Fault(pointer="/callback_url", detail=detail)
