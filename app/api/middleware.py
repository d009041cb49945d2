"""What holds for every route, so that none of them needs to know: the proxy's prefix, HEAD, and the log."""

import re
from urllib.parse import urlsplit

import anyio
from starlette.datastructures import MutableHeaders
from starlette.routing import Match
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.logs import log


class UnderPrefix:
    """Serves the app under a path prefix, whether or not the proxy strips it from requests.

    Routes find the prefix in `request.scope["root_path"]`. It is added to their `Location`.
    """

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app = app
        self._prefix = prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not self._prefix:
            await self._app(scope, receive, send)
            return

        async def send_with_prefix(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if "location" in headers:
                    # The router's redirects name the host and scheme that the proxy used, not the user.
                    url = urlsplit(headers["location"])
                    path = self._with_prefix(url.path, scope) if url.path.startswith("/") else url.path
                    headers["location"] = url._replace(scheme="", netloc="", path=path).geturl()
            await send(message)

        outside = {"root_path": self._prefix, "path": self._with_prefix(scope["path"], scope)}
        await self._app({**scope, **outside}, receive, send_with_prefix)

    def _with_prefix(self, path: str, scope: Scope) -> str:
        # Under the prefix /v1, /v1/jobs only seems to have it.
        has_it = f"{path}/".startswith(f"{self._prefix}/") and not _is_route(path, scope)
        return path if has_it else self._prefix + path


def _is_route(path: str, scope: Scope) -> bool:
    bare = {**scope, "path": path, "root_path": ""}
    return any(route.matches(bare)[0] != Match.NONE for route in scope["app"].routes)


class HeadAsGet:
    """Answers HEAD with the headers that GET would give."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "HEAD":
            await self._app(scope, receive, send)
            return

        async def send_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                await send(message)
                await send({"type": "http.response.body"})
                answering.cancel()  # or an event stream would hold the connection until its job ends

        with anyio.CancelScope() as answering:
            await self._app({**scope, "method": "GET"}, receive, send_headers)


class LogWrites:
    """Logs each call that may change something, with the name of its key."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method", "GET") == "GET":
            await self._app(scope, receive, send)
            return

        async def send_and_log(message: Message) -> None:
            state = scope.get("state", {})
            if message["type"] == "http.response.start" and "owner" in state:
                path = MutableHeaders(scope=message).get("location", scope["path"])
                pool = re.search(r"/v1/pools/([0-9a-f]{32})\b", path)
                about = {"owner": state["owner"]} | ({"pool_id": pool[1]} if pool else {})
                log.info("write", operation=scope["route"].name, status=message["status"], **about)
            await send(message)

        await self._app(scope, receive, send_and_log)
