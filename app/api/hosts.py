"""Keeps web pages from reaching a keyless service on loopback by DNS rebinding.

A page can point its own name at 127.0.0.1. The browser then lets it read answers, but still sends that name.
"""

import ipaddress
import re

from fastapi import Request
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.problems import respond
from app.errors import Forbidden
from app.settings import Settings

_HOST = re.compile(r"(?:\[(?P<address>[^\]]*)\]|(?P<name>[^:]*?)\.?)(?::\d*)?")


def trusts_loopback(settings: Settings) -> bool:
    """Whether being on this machine is all that a caller needs."""
    return not (settings.has_keys or settings.root_path or settings.allow_no_keys)


def _is_loopback(name: str) -> bool:
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return name == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


class KnownHostsOnly:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._names = {*settings.allowed_hosts, settings.host.lower()}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope["type"] == "http":
            request = Request(scope)
            for host in request.headers.getlist("host"):  # a client that sends none is no browser
                if not self._is_known(host):
                    refusal = Forbidden(
                        f"this service has no keys, so it answers only as localhost, not as '{host[:255]}'. "
                        "Add that name to CUTMERGE_ALLOWED_HOSTS, or set CUTMERGE_API_KEYS"
                    )
                    answer = await respond(request, refusal)
        await answer(scope, receive, send)

    def _is_known(self, host: str) -> bool:
        found = _HOST.fullmatch(host.lower())
        name = (found["address"] or found["name"] or "") if found else ""
        return name in self._names or _is_loopback(name)
