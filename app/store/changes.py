"""Wakes those who wait on a job. One subscription serves all the waiters of a process."""

import asyncio
import contextlib
from collections import defaultdict
from collections.abc import Iterator

from redis.asyncio import Redis

from app.store import keys


class Changes:
    def __init__(self, url: str) -> None:
        self._url = url
        self._waiters: defaultdict[str, set[asyncio.Event]] = defaultdict(set)
        self.closing = False

    @contextlib.contextmanager
    def watch(self, job_id: str) -> Iterator[asyncio.Event]:
        """An event that is set whenever the job may have changed."""
        changed = asyncio.Event()
        self._waiters[job_id].add(changed)
        try:
            yield changed
        finally:
            self._waiters[job_id].discard(changed)
            if not self._waiters[job_id]:
                del self._waiters[job_id]

    def close(self) -> None:
        """Tells the waiters to answer now, because the process is stopping."""
        self.closing = True
        self._wake_all()

    async def listen(self) -> None:
        """Relays changes until the connection is lost. Call it again then."""
        try:
            await self._relay()
        finally:
            self._wake_all()

    async def _relay(self) -> None:
        redis = Redis.from_url(self._url, socket_connect_timeout=2, health_check_interval=10)
        async with redis, redis.pubsub() as subscription:
            await subscription.subscribe(keys.CHANGES)
            while True:
                message = await subscription.get_message(timeout=3)
                if message and message["type"] == "subscribe":
                    self._wake_all()  # whatever changed before this moment was not heard
                elif message and message["type"] == "message":
                    for changed in self._waiters.get(message["data"].decode(), ()):
                        changed.set()

    def _wake_all(self) -> None:
        for waiters in self._waiters.values():
            for changed in waiters:
                changed.set()
