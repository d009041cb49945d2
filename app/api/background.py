"""What an API process does by the clock: recovery, expiry and callbacks."""

import asyncio
from collections.abc import Awaitable, Callable

from fastapi.concurrency import run_in_threadpool

from app.api.service import Service
from app.logs import log
from app.store.connection import OUTAGES


async def every(seconds: float, chore: Callable[[], Awaitable[None]]) -> None:
    while True:
        try:
            await chore()
        except OUTAGES:
            pass  # /readyz reports it
        except Exception:
            log.exception("a background chore failed")
        await asyncio.sleep(seconds)


async def keep_house(service: Service) -> None:
    await run_in_threadpool(service.store.upkeep.recover)
    await run_in_threadpool(service.store.upkeep.expire, service.settings.retention_days)
