"""What the routes share: the store, reading bodies, and waiting on jobs."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator
from typing import Annotated
from weakref import WeakValueDictionary

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool

from app.api.bodies import SMALL_BODY, Bodies
from app.api.readers import Readers
from app.api.uploads import Envelope, NeedsReader, Uploads
from app.settings import Settings
from app.store import Store
from app.store.changes import Changes
from app.store.jobs import Event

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
        self._bodies = Bodies(settings)
        self._turns: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def upload(self, request: Request, envelope: Envelope) -> str:
        envelope.content_type = request.headers.get("content-type", "")
        envelope.content_encoding = request.headers.get("content-encoding", "")
        async with self._bodies.receive(request) as pieces, self._turn(envelope.pool_id):
            is_heavy = envelope.operation in _ALWAYS_HEAVY or envelope.content_encoding
            if not is_heavy and sum(map(len, pieces)) <= SMALL_BODY:
                with contextlib.suppress(NeedsReader):
                    uploads = Uploads(self.store, self.settings, in_reader=False)
                    return await run_in_threadpool(uploads.handle, envelope, b"".join(pieces))
            return await self.readers.handle(envelope, pieces)

    def _turn(self, pool_id: str) -> contextlib.AbstractAsyncContextManager[None]:
        """Additions to one pool take turns in the store. Waiting here ties up no thread and no reader."""
        return self._turns.setdefault(pool_id, asyncio.Lock()) if pool_id else contextlib.nullcontext()

    async def job(self, job_id: str, wait: float) -> bytes:
        """The job as JSON, as soon as it has ended or `wait` seconds have passed."""
        deadline = time.monotonic() + wait
        with self.changes.watch(job_id) as changed:
            while (left := deadline - time.monotonic()) > 0 and not self.changes.closing:
                if (await run_in_threadpool(self.store.jobs.summary, job_id)).ended:
                    break
                await _until(changed, min(left, _RECHECK_SECONDS))
        return await run_in_threadpool(self.store.jobs.as_json, job_id)

    async def events(self, job_id: str, after: int) -> AsyncIterator[list[Event]]:
        """Batches of new events, up to the job's last. An empty batch is a chance to show signs of life."""
        with self.changes.watch(job_id) as changed:
            silent_until = 0.0
            while True:
                events = await run_in_threadpool(self.store.jobs.events, job_id, after)
                if events or time.monotonic() >= silent_until:
                    yield events
                    silent_until = time.monotonic() + _RECHECK_SECONDS / 2
                if self.changes.closing or (events and events[-1].ended):
                    return
                after = events[-1].sequence if events else after
                await _until(changed, _RECHECK_SECONDS)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


ServiceDep = Annotated[Service, Depends(_service)]
