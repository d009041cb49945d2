"""What the routes share: the store, reading bodies, and waiting on jobs."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool

from app.api.readers import Readers
from app.api.uploads import Envelope, Uploads
from app.intake.unpacking import too_large
from app.schemas import Job, JobEvent
from app.settings import Settings
from app.store import Store
from app.store.changes import Changes

_SMALL_BODY = 16_384  # bytes; parsed in well under a millisecond
_ALWAYS_HEAVY = ("import_pool", "evaluate")  # a small body may unpack to, or name, a large pool
_RECHECK_SECONDS = 10  # in case a notification was lost


async def _until(changed: asyncio.Event, seconds: float) -> None:
    with contextlib.suppress(TimeoutError):
        await asyncio.wait_for(changed.wait(), seconds)
    changed.clear()


class Service:
    def __init__(self, settings: Settings) -> None:
        url = settings.redis_url or "redis://"
        self.settings = settings
        self.store = Store.at(url)
        self.changes = Changes(url)
        self.readers = Readers(settings)

    async def upload(self, request: Request, envelope: Envelope) -> str:
        envelope.content_type = request.headers.get("content-type", "")
        envelope.content_encoding = request.headers.get("content-encoding", "")
        pieces = await self._read_body(request)
        if (
            envelope.operation in _ALWAYS_HEAVY
            or envelope.content_encoding
            or sum(map(len, pieces)) > _SMALL_BODY
        ):
            return await self.readers.handle(envelope, pieces)
        return await run_in_threadpool(Uploads(self.store, self.settings).handle, envelope, b"".join(pieces))

    async def _read_body(self, request: Request) -> list[bytes]:
        limit = self.settings.max_body_bytes
        if int(request.headers.get("content-length") or 0) > limit:
            raise too_large(limit)
        pieces, size = [], 0
        async for piece in request.stream():
            size += len(piece)
            if size > limit:
                raise too_large(limit)
            pieces.append(piece)
        return pieces

    async def job(self, job_id: str, wait: float) -> Job:
        """The job, as soon as it has ended or `wait` seconds have passed."""
        deadline = time.monotonic() + wait
        with self.changes.watch(job_id) as changed:
            while (left := deadline - time.monotonic()) > 0 and not self.changes.closing:
                if (await run_in_threadpool(self.store.jobs.summary, job_id)).ended:
                    break
                await _until(changed, min(left, _RECHECK_SECONDS))
        return await run_in_threadpool(self.store.jobs.get, job_id)

    async def events(self, job_id: str, after: int) -> AsyncIterator[list[JobEvent]]:
        """Batches of new events, up to the job's last. An empty batch is a chance to show signs of life."""
        with self.changes.watch(job_id) as changed:
            while True:
                events = await run_in_threadpool(self.store.jobs.events, job_id, after)
                yield events
                if self.changes.closing or (events and events[-1].ended):
                    return
                after = events[-1].sequence if events else after
                await _until(changed, _RECHECK_SECONDS)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


ServiceDep = Annotated[Service, Depends(_service)]
