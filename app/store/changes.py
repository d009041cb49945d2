"""Wakes those who wait on a job. One subscription serves all the waiters of a process."""

import asyncio
import contextlib
import time
from collections import defaultdict
from collections.abc import Iterator

from redis.asyncio import Redis
from redis.exceptions import NoPermissionError, ResponseError

from app.logs import log
from app.store import keys

_SUBSCRIPTION_SECONDS = 10  # it is then made anew, in case the address leads to another server by now
_POLL_SECONDS = 0.25


class Changes:
    def __init__(self, url: str) -> None:
        self._url = url
        self._waiters: defaultdict[str, set[asyncio.Event]] = defaultdict(set)
        self._has_warned = False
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
            while True:
                renewal = time.monotonic() + _SUBSCRIPTION_SECONDS
                try:
                    await self._relay(renewal)
                except ResponseError as error:
                    if isinstance(error, NoPermissionError) and not self._has_warned:
                        self._has_warned = True
                        log.warning(
                            "the store's ACL forbids notifications, so jobs are polled", cause=str(error)
                        )
                    await self._poll(renewal)
        finally:
            self._wake_all()

    async def _relay(self, until: float) -> None:
        redis = Redis.from_url(self._url, socket_connect_timeout=2, socket_timeout=_SUBSCRIPTION_SECONDS)
        async with redis, redis.pubsub() as subscription:
            await redis.publish(keys.CHANGES, "")  # if this is forbidden, there will be nothing to hear
            await subscription.subscribe(keys.CHANGES)
            while (left := until - time.monotonic()) > 0:
                message = await subscription.get_message(timeout=left)
                if message and message["type"] == "subscribe":
                    self._wake_all()  # whatever changed before this moment was not heard
                elif message and message["type"] == "message":
                    for changed in self._waiters.get(message["data"].decode(), ()):
                        changed.set()

    async def _poll(self, until: float) -> None:
        while time.monotonic() < until:
            self._wake_all()
            await asyncio.sleep(_POLL_SECONDS)

    def _wake_all(self) -> None:
        for waiters in self._waiters.values():
            for changed in waiters:
                changed.set()
