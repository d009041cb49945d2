"""The far end of readers.py."""

import contextlib
import gc
import os
import resource
import sys

import psutil

from app.api.readers import ANSWER, LENGTH, OUT_OF_MEMORY, PROBLEM
from app.api.uploads import Envelope, Uploads
from app.errors import Refusal, internal_error
from app.logs import configure_logging, log
from app.settings import Settings
from app.store import Store
from app.store.connection import OUTAGES, unavailable


def _read_exactly(length: int) -> bytes:
    data = sys.stdin.buffer.read(length)
    if len(data) < length:
        raise EOFError
    return data


def _frame() -> bytes:
    return _read_exactly(LENGTH.unpack(_read_exactly(LENGTH.size))[0])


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


def _reply(uploads: Uploads, envelope: Envelope, body: bytes) -> bytes:
    try:
        return ANSWER + uploads.handle(envelope, body).encode()
    except Refusal as refusal:
        problem = refusal.problem
    except OUTAGES as outage:
        problem = unavailable(outage).problem
    except Exception as error:
        if _is_out_of_memory(error):
            raise
        log.exception("reading a body failed")
        problem = internal_error()
    return PROBLEM + problem.model_dump_json().encode()


def main() -> None:
    settings = Settings.model_validate_json(_frame())
    configure_logging(settings)
    uploads = Uploads(Store.at(settings.redis_url or ""), settings, in_reader=True)
    # The collector would walk a large pool again and again while it is built, so it runs in between.
    gc.freeze()
    gc.disable()
    _cap_memory(settings.reader_memory_mb)
    while True:
        reply = _reply(uploads, Envelope.model_validate_json(_frame()), _frame())
        sys.stdout.buffer.write(LENGTH.pack(len(reply)) + reply)
        sys.stdout.buffer.flush()
        gc.collect()


if __name__ == "__main__":
    try:
        with contextlib.suppress(EOFError, BrokenPipeError):
            main()
    except BaseException as error:
        if _is_out_of_memory(error):
            os._exit(OUT_OF_MEMORY)
        raise
