"""Processes that read large bodies. Parsing holds the GIL, and would stall every other request.

They speak in length-prefixed frames over their standard input and output. Unlike the workers of a
process pool, they need no pickle, and end by themselves when the API is killed.
"""

import asyncio
import contextlib
import os
import signal
import struct
import sys
from asyncio.subprocess import PIPE, Process

from app.api.uploads import Envelope
from app.errors import Refusal, Relayed, TooLarge, Unavailable
from app.schemas import ProblemDetails
from app.settings import Settings

LENGTH = struct.Struct("!Q")
ANSWER, PROBLEM = b"A", b"P"
OUT_OF_MEMORY = 3  # a reader's exit code
_PROCESSES = 2


async def _send(process: Process, pieces: list[bytes]) -> None:
    assert process.stdin
    process.stdin.write(LENGTH.pack(sum(map(len, pieces))))
    for piece in pieces:
        process.stdin.write(piece)
        await process.stdin.drain()


async def _receive(process: Process) -> bytes:
    assert process.stdout
    (length,) = LENGTH.unpack(await process.stdout.readexactly(LENGTH.size))
    return await process.stdout.readexactly(length)


async def _end(process: Process) -> None:
    with contextlib.suppress(ProcessLookupError):
        process.kill()
    await process.wait()


class Readers:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._idle: list[Process] = []
        self._free = asyncio.Semaphore(_PROCESSES)

    async def start(self) -> None:
        self._idle = [await self._spawn()]  # the other starts when two bodies first come at once

    async def stop(self) -> None:
        for process in self._idle:
            await _end(process)

    async def handle(self, envelope: Envelope, pieces: list[bytes]) -> str:
        async with self._free:
            self._idle = [process for process in self._idle if process.returncode is None]
            process = self._idle.pop() if self._idle else await self._spawn()
            try:
                await _send(process, [envelope.model_dump_json().encode()])
                await _send(process, pieces)
                reply = await _receive(process)
            except (OSError, asyncio.IncompleteReadError):
                raise await self._cause_of_death(process) from None
            except BaseException:  # cancellation: the reader is then out of step
                await _end(process)
                raise
            self._idle.append(process)
        if reply.startswith(PROBLEM):
            raise Relayed(ProblemDetails.model_validate_json(reply[1:]))
        return reply[1:].decode()

    async def _cause_of_death(self, process: Process) -> Refusal:
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(process.wait(), 5)
        await _end(process)
        if process.returncode in (OUT_OF_MEMORY, -signal.SIGABRT):  # pydantic's Rust aborts
            cap = self._settings.reader_memory_mb
            return TooLarge(f"the body needs more than {cap} MB of memory (CUTMERGE_READER_MEMORY_MB)")
        return Unavailable("the process that was reading the body died; send it again")

    async def _spawn(self) -> Process:
        process = await asyncio.create_subprocess_exec(
            sys.executable,
            "-P",
            "-m",
            "app.api.reader_process",
            env=os.environ | {"RUST_BACKTRACE": "0"},  # printing one needs memory, which may be what ran out
            stdin=PIPE,
            stdout=PIPE,
            start_new_session=True,
        )
        await _send(process, [self._settings.model_dump_json().encode()])
        return process
