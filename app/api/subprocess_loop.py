"""The far end of subprocesses.py."""

import contextlib
import gc
import os
import resource
import sys
from collections.abc import Callable
from functools import partial

import psutil

from app.api.frames import ANSWER, CHUNK, LENGTH, OUT_OF_MEMORY, PROBLEM
from app.errors import Refusal, internal_error
from app.logs import configure_logging, log
from app.settings import Settings
from app.store import Store
from app.store.connection import OUTAGES, unavailable

Task = Callable[[Store, Settings, bytes, bytes], bytes]  # answers a question and its body


def _read_exactly(length: int) -> bytes:
    data = sys.stdin.buffer.read(length)
    if len(data) < length:
        raise EOFError
    return data


def _frame() -> bytes:
    return _read_exactly(LENGTH.unpack(_read_exactly(LENGTH.size))[0])


def _send(frame: bytes) -> None:
    sys.stdout.buffer.write(LENGTH.pack(len(frame)) + frame)
    sys.stdout.buffer.flush()


def send_chunk(chunk: bytes) -> None:
    _send(CHUNK + chunk)


def _cap_memory(megabytes: int) -> None:
    """On top of what the libraries have reserved. Only Linux counts all memory against this limit."""
    reserved = getattr(psutil.Process().memory_info(), "data", 0)
    hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
    cap = reserved + megabytes * 2**20
    if hard == resource.RLIM_INFINITY or cap < hard:
        resource.setrlimit(resource.RLIMIT_DATA, (cap, hard))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _is_out_of_memory(error: BaseException) -> bool:
    """Pydantic's Rust panics when Python cannot make an object. That class cannot be imported."""
    return isinstance(error, MemoryError) or type(error).__name__ == "PanicException"


def _reply(task: Callable[[], bytes]) -> bytes:
    try:
        return ANSWER + task()
    except Refusal as refusal:
        problem = refusal.problem
    except OUTAGES as outage:
        problem = unavailable(outage).problem
    except Exception as error:
        if _is_out_of_memory(error):
            raise
        log.exception("a subprocess of the API failed")
        problem = internal_error()
    return PROBLEM + problem.model_dump_json().encode()


def _loop(task: Task) -> None:
    settings = Settings.model_validate_json(_frame())
    configure_logging(settings)
    store = Store.at(settings.redis_url or "")
    gc.freeze()
    _cap_memory(settings.reader_memory_mb)
    while True:
        _send(_reply(partial(task, store, settings, _frame(), _frame())))
        gc.collect()


def answer_until_closed(task: Task) -> None:
    try:
        with contextlib.suppress(EOFError, BrokenPipeError):
            _loop(task)
    except BaseException as error:
        if _is_out_of_memory(error):
            os._exit(OUT_OF_MEMORY)
        raise
