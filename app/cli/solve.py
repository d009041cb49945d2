"""`cutmerge solve`: one job, in this process or on a service."""

import signal
import threading
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import IntEnum
from pathlib import Path
from typing import Any, BinaryIO, Literal

from app.cli.display import StatusLine, print_job, say
from app.client import ApiError, Client, ClientError
from app.errors import Refusal, invalid, refuse_any
from app.intake.checks import request_faults
from app.intake.json_text import looks_like_json, read_json
from app.intake.models import read_model
from app.intake.table import TableOptions, read_table
from app.report.pages import render_report
from app.schemas import Job, JobRequest
from app.schemas.fields import DemandMode, Method
from app.settings import Settings, load_settings, usable_cores


class Exit(IntEnum):
    PLAN = 0
    FAULT = 1
    BAD_INPUT = 2
    NO_PLAN = 3


@dataclass(frozen=True)
class SolveFlags:
    file: BinaryIO
    method: Method | None
    demand_mode: DemandMode | None
    time_limit: float | None
    max_stack_size: int | None
    url: str | None
    api_key: str | None
    json: bool
    report: Path | None
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    sheet: str | None


def _read_request(flags: SolveFlags, settings: Settings) -> JobRequest:
    body = flags.file.read()
    data: Any
    if looks_like_json(body) or str(flags.file.name).lower().endswith(".json"):
        data = read_json(body, flags.encoding)
        if isinstance(data, dict) and "patterns" in data and "pool" not in data:
            data = {"pool": data}
    else:
        options = read_model(
            TableOptions, {"encoding": flags.encoding, "decimal": flags.decimal, "sheet": flags.sheet}
        )
        pool, warnings = read_table(body, options, settings)
        for warning in warnings:
            say(warning)
        data = {"pool": pool, "name": Path(flags.file.name).stem.encode(errors="replace").decode()[:200]}
    if isinstance(data, dict):
        for field in ("method", "demand_mode", "time_limit", "max_stack_size"):
            if getattr(flags, field) is not None:
                data[field] = getattr(flags, field)
    request = read_model(JobRequest, data)
    if not flags.url:  # a service has limits of its own
        refuse_any(request_faults(request, settings))
        if request.pool_id:
            raise invalid("/pool_id", "pool_id names a pool on a service, so --url is needed")
    return request


def _solve_here(request: JobRequest, settings: Settings, line: StatusLine) -> Job:
    line.show("loading the solver; the very first run compiles it, which takes up to a minute")
    from app.merge.run import merge
    from app.merge.warm_up import warm_up

    warm_up()
    cancelled, started = threading.Event(), datetime.now(UTC)
    signal.signal(signal.SIGINT, lambda *_: cancelled.set())
    line.show("solving", restart_clock=True)
    result = merge(
        request, threads=settings.threads or usable_cores(), on_result=line.show_result, cancelled=cancelled
    )
    return Job(
        id=uuid.uuid4().hex,
        name=request.name,
        status="cancelled" if cancelled.is_set() else "done",
        attempt=1,
        method=request.method,
        demand_mode=request.demand_mode,
        created_at=started,
        started_at=started,
        finished_at=datetime.now(UTC),
        cost=result.cost,
        result=result,
    )


def _solve_there(request: JobRequest, client: Client, line: StatusLine) -> Job:
    job = client.submit(request)
    try:
        line.show(f"job {job.id} is queued")
        for event in client.events(job.id):
            if event.result:
                line.show_result(event.result)
            elif event.status == "running" and event.cost is None:
                line.show("solving", restart_clock=True)
    except KeyboardInterrupt:
        return client.cancel(job.id)
    return client.get(job.id)


def _solve(flags: SolveFlags) -> tuple[Job, str]:
    """The ended job, and its report if one is wanted."""
    settings = load_settings()
    request = _read_request(flags, settings)
    if flags.report and not flags.report.parent.is_dir():  # better now than after solving
        raise invalid("--report", f"--report: there is no folder {flags.report.parent}")
    with StatusLine() as line, Client(flags.url or "", api_key=flags.api_key, retry_seconds=15) as client:
        job = _solve_there(request, client, line) if flags.url else _solve_here(request, settings, line)
        if not flags.report:
            return job, ""
        if request.pool is None:
            return job, client.report(job.id)
        return job, render_report(job, request.override(request.pool), served=False)


def run_solve(flags: SolveFlags) -> Exit:
    try:
        job, report = _solve(flags)
    except (Refusal, ApiError) as refusal:
        for cause in [fault.detail for fault in refusal.problem.errors] or [refusal.problem.detail]:
            say(f"cutmerge: {cause}")
        return Exit.BAD_INPUT if refusal.problem.status in (413, 422) else Exit.FAULT
    except ClientError as error:
        say(f"cutmerge: {error}")
        return Exit.FAULT
    except KeyboardInterrupt:
        say("cutmerge: interrupted before a plan was found")
        return Exit.NO_PLAN
    if flags.json:
        print(job.model_dump_json(indent=2, ensure_ascii=True))
    else:
        print_job(job)
    if flags.report:
        try:
            flags.report.write_text(report, encoding="utf-8")
        except OSError as error:
            say(f"cutmerge: cannot write {flags.report}: {error.strerror}")
            return Exit.FAULT
    if job.status == "failed":
        return Exit.FAULT
    return Exit.PLAN if job.result and job.result.plan is not None else Exit.NO_PLAN
