"""Probes and metrics."""

from fastapi import APIRouter, Request
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest

from app.api.metrics import Snapshot
from app.api.problems import documented
from app.api.service import Service, ServiceDep
from app.errors import Forbidden, QueueFull, Unavailable
from app.schemas.fields import Output

router = APIRouter(tags=["operations"])


class Health(Output):
    """A probe's answer."""

    status: str = "ok"
    """Always `ok`: any other state is a 503."""


@router.get("/healthz")
async def check_alive() -> Health:
    """The API process answers."""
    return Health()


@router.get("/readyz", responses=documented(503))
def check_ready(request: Request) -> Health:
    """A job could be accepted now and, unless the API runs with `--workers 0`, a worker is up."""
    service: Service = request.app.state.service
    try:
        service.store.jobs.check_room(service.settings.max_queue_length)
    except QueueFull as full:
        raise Unavailable(str(full)) from None
    if service.settings.workers and not service.store.upkeep.worker_hosts():
        raise Unavailable("no worker is up yet; the first start compiles the solver, which can take a minute")
    return Health()


@router.get("/metrics", response_class=PlainTextResponse, responses=documented(401, 403, 503))
def get_metrics(service: ServiceDep) -> PlainTextResponse:
    """Prometheus metrics. They count everybody's jobs, so a named key gets a 403."""
    if service.owner:
        raise Forbidden("the metrics count everybody's jobs, so they need a key of CUTMERGE_API_KEYS")
    text = generate_latest(Snapshot(service.store.upkeep.figures()))
    return PlainTextResponse(text, media_type="text/plain; version=0.0.4")
