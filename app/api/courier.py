"""Posts ended jobs to their `callback_url`, signed as Standard Webhooks."""

import asyncio
import contextlib
from datetime import UTC, datetime

import httpx
from fastapi.concurrency import run_in_threadpool
from standardwebhooks.webhooks import Webhook

from app.api.service import Service
from app.errors import NotFound
from app.intake.checks import callback_faults
from app.logs import log
from app.store.callbacks import Delivery
from app.store.connection import OUTAGES

RETRY_SECONDS = (1, 2, 5, 15, 60, 300, 1800, *[7200] * 12)  # a day in all
TIMEOUT_SECONDS = 10
_AT_ONCE = 32


class Courier:
    def __init__(self, service: Service) -> None:
        self._store = service.store
        self._settings = service.settings
        self._http = httpx.AsyncClient(follow_redirects=False, timeout=None)
        self._under_way: set[asyncio.Task[None]] = set()

    async def send_due(self) -> None:
        room = _AT_ONCE - len(self._under_way)
        for delivery in await run_in_threadpool(self._store.callbacks.take_due, room, TIMEOUT_SECONDS + 3):
            task = asyncio.create_task(self._deliver(delivery))
            self._under_way.add(task)
            task.add_done_callback(self._under_way.discard)

    async def _deliver(self, delivery: Delivery) -> None:
        job_id, tries = delivery.job_id, delivery.tries
        with contextlib.suppress(NotFound, *OUTAGES):  # deleted; or its lease brings it back
            failure = await self._post(delivery)
            if failure and tries <= len(RETRY_SECONDS):
                log.warning("callback failed; will retry", job_id=job_id, tries=tries, cause=failure)
                await run_in_threadpool(self._store.callbacks.postpone, job_id, RETRY_SECONDS[tries - 1])
                return
            if failure:
                log.error("callback given up", job_id=job_id, tries=tries, cause=failure)
            else:
                log.info("callback delivered", job_id=job_id, tries=tries)
            await run_in_threadpool(self._store.callbacks.close, job_id)

    async def _post(self, delivery: Delivery) -> str | None:
        """Returns why it failed."""
        for fault in callback_faults(delivery.url, self._settings):  # the list may have changed
            return fault.detail
        body = (await run_in_threadpool(self._store.jobs.get, delivery.job_id)).model_dump_json()
        message_id, now = f"msg_{delivery.job_id}", datetime.now(UTC)
        headers = {
            "content-type": "application/json",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(now.timestamp())),
            "webhook-signature": Webhook(self._settings.callback_secret or "").sign(message_id, now, body),
        }
        try:
            async with (
                asyncio.timeout(TIMEOUT_SECONDS),
                self._http.stream("POST", delivery.url, content=body, headers=headers) as response,
            ):
                return None if response.is_success else f"HTTP {response.status_code}"
        except Exception as error:  # whatever went wrong, the try must count, or it would never end
            return type(error).__name__
