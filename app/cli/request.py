"""The job request that a file and the flags of `cutmerge solve` make together."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, Literal

from app.cli.display import say
from app.errors import InvalidInput, invalid, refuse_any
from app.intake.checks import request_faults
from app.intake.json_text import looks_like_json, read_json
from app.intake.models import read_model
from app.intake.table import TableOptions, read_table
from app.intake.table.cells.sizes import read_clearance
from app.schemas import Fault, JobRequest, Pool
from app.schemas.fields import DemandMode, Method, Unit
from app.settings import Settings

_PARTS_LIST_FLAGS = ("stock", "stocks", "unit", "rotate", "stacking_cost")
_OPTION = re.compile(r"(?:(?:the )?option )?`(stocks?|unit|rotate|encoding|decimal|sheet)`")


@dataclass(frozen=True)
class SolveFlags:
    file: BinaryIO
    method: Method | None
    demand_mode: DemandMode | None
    time_limit: float | None
    max_stack_size: int | None
    stock: Sequence[str]
    stocks: BinaryIO | None
    unit: Unit | None
    rotate: bool | None
    stacking_cost: float | None
    kerf: str | None
    edge_trim: str | None
    stages: int | None
    first_cut: str | None
    max_pieces: int | None
    url: str | None
    api_key: str | None
    json: bool
    report: Path | None
    dxf: Path | None
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    sheet: str | None

    def given(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) not in (None, ())}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _with_flags(text: str) -> str:
    """The readers of tables speak of the import's options, which are flags here."""
    return _OPTION.sub(r"--\1", text.replace("set the option `rotate` to false", "pass --no-rotate"))


def _from_json(body: bytes, flags: SolveFlags) -> Any:
    for name in flags.given(*_PARTS_LIST_FLAGS):
        say(f"{_flag(name)} is for a parts list, and was not used: JSON says this itself.")
    data = read_json(body, flags.encoding)
    if not isinstance(data, dict) or "pool" in data or not data.keys() & {"elements", "patterns"}:
        return data
    job = {field: value for field, value in data.items() if field in JobRequest.model_fields}
    return job | {"pool": {field: value for field, value in data.items() if field not in job}}


def _from_table(body: bytes, flags: SolveFlags, settings: Settings) -> dict[str, Any]:
    options = read_model(
        TableOptions,
        flags.given(*_PARTS_LIST_FLAGS[2:], "encoding", "decimal", "sheet") | {"stock": list(flags.stock)},
    )
    try:
        pool, warnings = read_table(body, options, settings, flags.stocks.read() if flags.stocks else None)
    except InvalidInput as refusal:
        refuse_any(Fault(pointer=f.pointer, detail=_with_flags(f.detail)) for f in refusal.problem.errors)
        raise
    for warning in warnings:
        say(_with_flags(warning))
    name = Path(flags.file.name).stem.encode(errors="replace").decode()[:200]
    is_parts_list = any(element.length for element in pool.elements)
    return {"pool": pool, "name": name} | ({"demand_mode": "trim"} if is_parts_list else {})


def _machine(flags: SolveFlags, pool: object) -> dict[str, Any]:
    unit = pool.get("unit") if isinstance(pool, dict) else pool.unit if isinstance(pool, Pool) else None
    machine = flags.given("stages", "first_cut", "max_pieces")
    for name, text in flags.given("kerf", "edge_trim").items():
        try:
            machine[name] = read_clearance(text, unit if isinstance(unit, str) else None)
        except ValueError as error:
            raise invalid(_flag(name), f"{_flag(name)}: {error}") from None
    return machine


def read_request(flags: SolveFlags, settings: Settings) -> JobRequest:
    body = flags.file.read()
    is_json = looks_like_json(body) or str(flags.file.name).lower().endswith(".json")
    data = _from_json(body, flags) if is_json else _from_table(body, flags, settings)
    if isinstance(data, dict):
        data |= flags.given("method", "demand_mode", "time_limit", "max_stack_size")
        own = data.get("machine") or {}
        if (machine := _machine(flags, data.get("pool"))) and isinstance(own, dict):
            data["machine"] = own | machine
    request = read_model(JobRequest, data)
    if not flags.url:  # a service has limits of its own
        refuse_any(request_faults(request, settings))
        if request.pool_id:
            raise invalid("/pool_id", "pool_id names a pool on a service, so --url is needed")
    if not is_json and flags.kerf is None and request.pool and not request.pool.patterns:
        say("No --kerf was given, so the pieces touch, with no room for a saw blade.")
    return request
