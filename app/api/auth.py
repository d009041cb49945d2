"""Who may come in."""

import base64
import hmac

from fastapi import Request

from app.api.service import ServiceDep
from app.errors import Forbidden, Unauthorized

SECURITY_SCHEMES = {
    "bearer": {
        "type": "http",
        "scheme": "bearer",
        "description": "An API key, if the operator has set keys.",
    },
    "basic": {
        "type": "http",
        "scheme": "basic",
        "description": "Any user name, and an API key as the password.",
    },
}


def _offered_key(authorization: str) -> bytes:
    scheme, _, credentials = authorization.partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip().encode("latin-1")
    if scheme.lower() == "basic":
        try:
            return base64.b64decode(credentials).partition(b":")[2]
        except ValueError:
            return b""
    return b""


async def admit(request: Request, service: ServiceDep) -> None:
    """Runs before the body is read."""
    keys = service.settings.api_keys
    offered = _offered_key(request.headers.get("authorization", ""))
    if keys and not any(hmac.compare_digest(offered, key.encode()) for key in keys):
        raise Unauthorized("send an API key, as a Bearer token or as the Basic password")
    # A browser would add its remembered password, or its place on loopback, to any site's form.
    if request.method != "GET" and request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        raise Forbidden("a page of another site may not write to this service")
