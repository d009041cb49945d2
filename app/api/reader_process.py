"""The far end of readers.py."""

import contextlib
import gc
import sys

from app.api.readers import ANSWER, LENGTH, PROBLEM
from app.api.uploads import Envelope, Uploads
from app.errors import Refusal, Unavailable, internal_error
from app.logs import configure_logging, log
from app.settings import Settings
from app.store import Store
from app.store.connection import OUTAGE_MESSAGE, OUTAGES


def _read_exactly(length: int) -> bytes:
    data = sys.stdin.buffer.read(length)
    if len(data) < length:
        raise EOFError
    return data


def _frame() -> bytes:
    return _read_exactly(LENGTH.unpack(_read_exactly(LENGTH.size))[0])


def _reply(uploads: Uploads, envelope: Envelope, body: bytes) -> bytes:
    try:
        return ANSWER + uploads.handle(envelope, body).encode()
    except Refusal as refusal:
        problem = refusal.problem
    except OUTAGES:
        problem = Unavailable(OUTAGE_MESSAGE).problem
    except Exception:
        log.exception("reading a body failed")
        problem = internal_error()
    return PROBLEM + problem.model_dump_json().encode()


def main() -> None:
    settings = Settings.model_validate_json(_frame())
    configure_logging(settings)
    uploads = Uploads(Store.at(settings.redis_url or ""), settings)
    # The collector would walk a large pool again and again while it is built, so it runs in between.
    gc.freeze()
    gc.disable()
    while True:
        reply = _reply(uploads, Envelope.model_validate_json(_frame()), _frame())
        sys.stdout.buffer.write(LENGTH.pack(len(reply)) + reply)
        sys.stdout.buffer.flush()
        gc.collect()


if __name__ == "__main__":
    with contextlib.suppress(EOFError, BrokenPipeError):
        main()
