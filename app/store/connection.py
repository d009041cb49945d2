"""The connection to the store, and what it means when a call fails."""

import time
from typing import Any

from redis import BlockingConnectionPool, Redis, exceptions
from redis.connection import Connection, parse_url

from app.errors import Unavailable
from app.store.keys import FORMAT

# The store is away, or cannot serve us just now. Any other error is a fault of ours.
OUTAGES = (
    exceptions.ConnectionError,
    exceptions.TimeoutError,
    exceptions.OutOfMemoryError,
    exceptions.NoPermissionError,
)
# After a failover the address leads to another server, and nothing need tell an open connection so.
CONNECTION_SECONDS = 4

# Replies that the server may give to any command. redis-py takes them for faults of the command.
_UNFIT = {
    "BUSY": "is busy with a long script",
    "MASTERDOWN": "is a replica that has lost its primary",
    "MISCONF": "cannot write to its disk",
    "NOREPLICAS": "has too few replicas to accept writes (min-replicas-to-write)",
    "READONLY": "is a read-only replica",
    "UNBLOCKED": "has just become a replica",
}
_CAUSES = _UNFIT | {
    "LOADING": "is loading its data",
    "NOAUTH": "needs a user name or password",
    "OOM": "is out of memory (maxmemory)",
    "WRONGPASS": "refused the user name or password",
}


def unavailable(outage: exceptions.RedisError) -> Unavailable:
    if isinstance(outage, exceptions.NoPermissionError):
        return Unavailable(f"the store's ACL forbids what cutmerge needs: {outage}")
    cause = _CAUSES.get(outage.status_code or "", "is not reachable")
    return Unavailable(f"the store {cause}; try again shortly")


class _Renewing:
    """Makes a connection of any kind dial again when it is old, or its server is unfit."""

    _dialled_at = 0.0

    def connect(self: Any) -> None:
        """The pool calls this each time it hands the connection out."""
        if time.monotonic() - self._dialled_at > CONNECTION_SECONDS:
            self.disconnect()
            self._dialled_at = time.monotonic()
        super().connect()  # type: ignore[misc]

    def read_response(self: Any, *arguments: Any, **options: Any) -> Any:
        try:
            return super().read_response(*arguments, **options)  # type: ignore[misc]
        except exceptions.ResponseError as error:
            if error.status_code not in _UNFIT:
                raise
            self.disconnect()
            raise exceptions.ConnectionError(str(error), status_code=error.status_code) from None


def connect(url: str) -> Redis:
    kind = parse_url(url).get("connection_class", Connection)
    pool = BlockingConnectionPool.from_url(
        url,
        connection_class=type(kind.__name__, (_Renewing, kind), {}),
        max_connections=64,
        socket_timeout=10,
        socket_connect_timeout=2,
    )
    return Redis(connection_pool=pool)


def check_format(version: bytes, record: str) -> None:
    if int(version) > FORMAT:
        raise Unavailable(
            f"{record} has format {int(version)}, from a newer cutmerge; this one reads {FORMAT}"
        )
