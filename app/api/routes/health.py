"""Probes and metrics."""

from fastapi import APIRouter, Depends
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest

from app.api.auth import admit
from app.api.metrics import Snapshot
from app.api.problems import documented
from app.api.service import ServiceDep
from app.errors import QueueFull, Unavailable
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
def check_ready(service: ServiceDep) -> Health:
    """A job could be accepted now and, unless the API runs with `--workers 0`, a worker is up."""
    try:
        service.store.jobs.check_room(service.settings.max_queue_length)
    except QueueFull as full:
        raise Unavailable(str(full)) from None
    if service.settings.workers and not service.store.upkeep.worker_hosts():
        raise Unavailable("no worker is up yet; the first start compiles the solver, which takes up to 90 s")
    return Health()


@router.get(
    "/metrics",
    response_class=PlainTextResponse,
    dependencies=[Depends(admit)],
    responses=documented(401, 503),
)
def get_metrics(service: ServiceDep) -> PlainTextResponse:
    """Prometheus metrics."""
    text = generate_latest(Snapshot(service.store.upkeep.figures()))
    return PlainTextResponse(text, media_type="text/plain; version=0.0.4")
