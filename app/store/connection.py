"""The connection, and the Lua scripts that make each change one atomic step."""

from importlib.resources import files
from typing import Any

from redis import BlockingConnectionPool, Redis, exceptions

from app.errors import Unavailable
from app.store.keys import FORMAT

# The store is away, loading, or cannot write. Any other error is a fault of ours.
OUTAGES = (
    exceptions.ConnectionError,
    exceptions.TimeoutError,
    exceptions.OutOfMemoryError,
    exceptions.ReadOnlyError,
)
OUTAGE_MESSAGE = "the store is not reachable; try again shortly"
_OUTAGE_REPLIES = ("MISCONF", "BUSY", "NOREPLICAS", "MASTERDOWN")
_SOURCES = ("common", "pools", "jobs", "attempts", "upkeep")


def connect(url: str) -> Redis:
    pool = BlockingConnectionPool.from_url(
        url, max_connections=64, socket_timeout=10, socket_connect_timeout=2
    )
    return Redis(connection_pool=pool)


def check_format(version: bytes, record: str) -> None:
    if int(version) > FORMAT:
        raise Unavailable(
            f"{record} has format {int(version)}, from a newer cutmerge; this one reads {FORMAT}"
        )


class Scripts:
    def __init__(self, redis: Redis) -> None:
        self.redis = redis
        source = "\n".join((files("app.store") / "lua" / f"{name}.lua").read_text() for name in _SOURCES)
        self._script = redis.register_script(f"local FORMAT = {FORMAT}\n{source}\nreturn dispatch()")

    def call(self, step: str, *arguments: str | bytes | float) -> Any:
        try:
            return self._script(args=(step, *arguments))
        except exceptions.ResponseError as error:
            if any(reply in str(error) for reply in _OUTAGE_REPLIES):
                raise exceptions.ConnectionError(str(error)) from error
            raise
