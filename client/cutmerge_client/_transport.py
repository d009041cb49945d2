"""Sends a call, and sends it again while the service is away or busy."""

import gzip
import json
import time
import uuid
from collections.abc import Mapping
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
from pydantic import BaseModel, ValidationError

from cutmerge_client.errors import ApiError, ClientError, UnreachableError
from cutmerge_client.schemas import ProblemDetails

_Model = TypeVar("_Model", bound=BaseModel)

_WORTH_RETRYING = (429, 502, 503, 504)
_COMPRESS_FROM_BYTES = 100_000


def read(model: type[_Model], content: str | bytes) -> _Model:
    """A newer service may add fields, also to the models that refuse unknown fields in a request."""
    return model.model_validate_json(content, extra="ignore")


def _refusal(response: httpx.Response) -> ApiError:
    try:
        return ApiError(read(ProblemDetails, response.read()))
    except ValidationError:  # a proxy's page, perhaps
        status, phrase = response.status_code, response.reason_phrase
        return ApiError(ProblemDetails(title=phrase, status=status, detail=f"HTTP {status} {phrase}"))


def _plain(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{type(value).__name__} cannot be sent as JSON")


def idempotency_header(key: str | None) -> dict[str, str]:
    return {"Idempotency-Key": quote(key or uuid.uuid4().hex, safe="".join(map(chr, range(32, 127))))}


class _Patience:
    """Paces the retries of one call."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._deadline: float | None = None
        self._pause = 0.1

    def wait_or_raise(self, error: ClientError, retry_after: str = "") -> None:
        self._deadline = self._deadline or time.monotonic() + self._seconds
        left = self._deadline - time.monotonic()
        if left <= 0:
            raise error
        time.sleep(min(left, float(retry_after) if retry_after.isdigit() else self._pause))
        self._pause = min(2 * self._pause, 2)


class Transport:
    def __init__(self, url: str, api_key: str | None, retry_seconds: float) -> None:
        headers = {b"Authorization": f"Bearer {api_key}".encode()} if api_key else {}
        self._http = httpx.Client(base_url=url, headers=headers, timeout=httpx.Timeout(120, connect=5))
        self._retry_seconds = retry_seconds

    def _post(self, path: str, body: object, idempotency_key: str | None = None) -> bytes:
        content = json.dumps(body, default=_plain, separators=(",", ":")).encode()
        headers = {"Content-Type": "application/json"} | idempotency_header(idempotency_key)
        if len(content) >= _COMPRESS_FROM_BYTES:
            content, headers["Content-Encoding"] = gzip.compress(content, 1), "gzip"
        return self._call("POST", path, content=content, headers=headers).content

    def _call(self, method: str, path: str, stream: bool = False, **parts: Any) -> httpx.Response:
        patience, retried = _Patience(self._retry_seconds), False
        while True:
            try:
                response = self._http.send(self._http.build_request(method, path, **parts), stream=stream)
            except (httpx.UnsupportedProtocol, httpx.LocalProtocolError):
                raise UnreachableError(
                    "the URL must start with http:// or https://, and keys must be plain text"
                ) from None
            except httpx.TransportError as error:
                url = self._http.base_url.copy_with(userinfo=b"")
                patience.wait_or_raise(
                    UnreachableError(f"cannot reach {url}: {error or type(error).__name__}")
                )
            else:
                # A retried delete finds nothing if its first try got through.
                if response.is_success or (retried and method == "DELETE" and response.status_code == 404):
                    return response
                if response.status_code not in _WORTH_RETRYING:
                    raise _refusal(response)
                patience.wait_or_raise(_refusal(response), response.headers.get("retry-after", ""))
            retried = True
