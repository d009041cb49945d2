"""Receives bodies, and holds each to a size, a deadline and its share of memory."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from fastapi import Request

from app.errors import TooSlow, Unavailable
from app.intake.unpacking import too_large
from app.settings import Settings

SMALL_BODY = 16_384  # bytes; parsed in well under a millisecond
_LEAST_BYTES_A_SECOND = 8192


class Bodies:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._most_in_flight = max(settings.max_bytes_in_flight, settings.max_body_bytes)
        self._in_flight = 0

    @contextlib.asynccontextmanager
    async def receive(self, request: Request) -> AsyncIterator[list[bytes]]:
        """The body in pieces. They count as in flight until the block ends."""
        pieces: list[bytes] = []
        try:
            await self._fill(pieces, request)
            yield pieces
        finally:
            self._in_flight -= sum(map(len, pieces))
            pieces.clear()  # a traceback may keep the list

    async def _fill(self, pieces: list[bytes], request: Request) -> None:
        limit, patience = self._settings.max_body_bytes, self._settings.body_timeout
        if int(request.headers.get("content-length") or 0) > limit:
            raise too_large(limit)
        clock, size = asyncio.get_running_loop().time, 0
        due = clock() + patience
        try:
            async with asyncio.timeout_at(due) as deadline:
                async for piece in request.stream():
                    size += len(piece)
                    if size > limit:
                        raise too_large(limit)
                    if size > SMALL_BODY:  # large uploads must not shut out ordinary requests
                        self._check_room(len(piece))
                    pieces.append(piece)
                    self._in_flight += len(piece)
                    # Bytes earn time, so a slow line gets through and a trickle does not.
                    due = min(due + len(piece) / _LEAST_BYTES_A_SECOND, clock() + patience)
                    deadline.reschedule(due)
        except TimeoutError:
            raise TooSlow(
                f"the body stalled after {size} bytes: it may fall at most {patience:g} s behind "
                f"{_LEAST_BYTES_A_SECOND} bytes a second (CUTMERGE_BODY_TIMEOUT)"
            ) from None

    def _check_room(self, more: int) -> None:
        if self._in_flight + more > self._most_in_flight:
            raise Unavailable(
                f"the bodies in flight have reached {self._most_in_flight} bytes "
                "(CUTMERGE_MAX_BYTES_IN_FLIGHT); try again shortly"
            )
