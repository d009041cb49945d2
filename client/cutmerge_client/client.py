"""A client for the service."""

import gzip
import json
import math
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, Self, TypeVar
from urllib.parse import quote

import httpx
from httpx_sse import EventSource
from pydantic import BaseModel, ValidationError

from cutmerge_client.errors import ApiError, ClientError, UnreachableError
from cutmerge_client.schemas import (
    Evaluation,
    Job,
    JobEvent,
    JobPage,
    JobRequest,
    Pattern,
    Pool,
    PoolReceipt,
    ProblemDetails,
    StoredPool,
)
from cutmerge_client.schemas.fields import Status, Unit

_Model = TypeVar("_Model", bound=BaseModel)

_WORTH_RETRYING = (429, 502, 503, 504)
_LONG_POLL_SECONDS = 30
_COMPRESS_FROM_BYTES = 100_000


def _read(model: type[_Model], content: str | bytes) -> _Model:
    """A newer service may add fields, also to the models that refuse unknown fields in a request."""
    return model.model_validate_json(content, extra="ignore")


def _refusal(response: httpx.Response) -> ApiError:
    try:
        return ApiError(_read(ProblemDetails, response.read()))
    except ValidationError:  # a proxy's page, perhaps
        status, phrase = response.status_code, response.reason_phrase
        return ApiError(ProblemDetails(title=phrase, status=status, detail=f"HTTP {status} {phrase}"))


def _plain(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{type(value).__name__} cannot be sent as JSON")


def _job_path(job_id: str) -> str:
    return f"/v1/jobs/{quote(job_id, safe='')}"


def _pool_path(pool_id: str) -> str:
    return f"/v1/pools/{quote(pool_id, safe='')}"


def _given(**parameters: object) -> dict[str, Any]:
    return {name: value for name, value in parameters.items() if value is not None}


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


class Client:
    """Every call is safe to repeat, and is retried for `retry_seconds` while the service is away or busy."""

    def __init__(
        self, url: str = "http://127.0.0.1:8000", *, api_key: str | None = None, retry_seconds: float = 60
    ) -> None:
        headers = {b"Authorization": f"Bearer {api_key}".encode()} if api_key else {}
        self._http = httpx.Client(base_url=url, headers=headers, timeout=httpx.Timeout(120, connect=5))
        self._retry_seconds = retry_seconds

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    def submit(self, request: JobRequest | Mapping[str, Any], *, idempotency_key: str | None = None) -> Job:
        """Queues a job. Give a key of your own to be safe across restarts of your program too."""
        return _read(Job, self._post("/v1/jobs", request, idempotency_key))

    def solve(self, request: JobRequest | Mapping[str, Any]) -> Job:
        """Submits a job and waits for its end."""
        return self.wait(self.submit(request).id)

    def get(self, job_id: str) -> Job:
        return _read(Job, self._call("GET", _job_path(job_id)).content)

    def wait(self, job_id: str, *, timeout: float | None = None) -> Job:
        """The ended job. Raises TimeoutError after `timeout` seconds; the job goes on."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while True:
            wait = max(0, min(_LONG_POLL_SECONDS, deadline - time.monotonic()))
            job = _read(Job, self._call("GET", _job_path(job_id), params={"wait": wait}).content)
            if job.ended:
                return job
            if time.monotonic() >= deadline:
                raise TimeoutError(f"job {job_id} is still {job.status}")

    def events(self, job_id: str) -> Iterator[JobEvent]:
        """Each status change and better plan, up to the job's end. Reconnects by itself."""
        last = 0
        while True:
            response = self._call(
                "GET", f"{_job_path(job_id)}/events", stream=True, headers={"Last-Event-ID": str(last)}
            )
            try:
                for message in EventSource(response).iter_sse():
                    if message.data:
                        event = _read(JobEvent, message.data)
                        last = event.sequence
                        yield event
                        if event.ended:
                            return
            except httpx.TransportError:
                pass
            finally:
                response.close()
            time.sleep(0.1)

    def cancel(self, job_id: str) -> Job:
        """Ends the job, and returns it with its best plan so far."""
        return _read(Job, self._call("POST", f"{_job_path(job_id)}/cancel").content)

    def delete(self, job_id: str) -> None:
        self._call("DELETE", _job_path(job_id))

    def jobs(
        self,
        *,
        status: Status | None = None,
        name: str | None = None,
        cursor: str | None = None,
        limit: int = 50,
    ) -> JobPage:
        parameters = _given(status=status, name=name, cursor=cursor, limit=limit)
        return _read(JobPage, self._call("GET", "/v1/jobs", params=parameters).content)

    def evaluate(self, request: JobRequest | Mapping[str, Any]) -> Evaluation:
        return _read(Evaluation, self._post("/v1/evaluate", request))

    def report(self, job_id: str) -> str:
        """The job's report, as HTML."""
        return self._call("GET", f"{_job_path(job_id)}/report").text

    def download(
        self,
        job_id: str,
        name: Literal["plan.csv", "pieces.csv", "offcuts.csv", "plan.dxf"],
        *,
        delimiter: Literal["comma", "semicolon"] | None = None,
        single: bool | None = None,
    ) -> bytes:
        """A file of the job's plan. `single` gives pieces.csv a row for each single piece, as for labels."""
        path = f"{_job_path(job_id)}/{quote(name, safe='')}"
        return self._call("GET", path, params=_given(delimiter=delimiter, single=single)).content

    def create_pool(
        self, pool: Pool | Mapping[str, Any], *, idempotency_key: str | None = None
    ) -> PoolReceipt:
        return _read(PoolReceipt, self._post("/v1/pools", pool, idempotency_key))

    def import_pool(
        self,
        file: str | Path,
        *,
        stock: str | Iterable[str] = (),
        stocks: str | Path | None = None,
        unit: Unit | None = None,
        rotate: bool | None = None,
        stacking_cost: float | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        sheet: str | None = None,
    ) -> PoolReceipt:
        """Stores the pool or parts list in a CSV or xlsx file.

        A parts list is cut from the sizes in `stock`, such as "2800x2070", or the stock list `stocks`.
        """
        table = Path(file).read_bytes()
        body: dict[str, Any] = {"content": table}
        if stocks is not None:
            body = {"files": {"file": table, "stocks": Path(stocks).read_bytes()}}
        sizes = [stock] if isinstance(stock, str) else list(stock)
        response = self._call(
            "POST",
            "/v1/pools/import",
            params=_given(
                stock=sizes,
                unit=unit,
                rotate=rotate,
                stacking_cost=stacking_cost,
                encoding=encoding,
                decimal=decimal,
                sheet=sheet,
            ),
            headers={"Idempotency-Key": uuid.uuid4().hex},
            **body,
        )
        return _read(PoolReceipt, response.content)

    def add_patterns(self, pool_id: str, patterns: Iterable[Pattern | Mapping[str, Any]]) -> PoolReceipt:
        return _read(PoolReceipt, self._post(f"{_pool_path(pool_id)}/patterns", {"patterns": list(patterns)}))

    def get_pool(self, pool_id: str) -> StoredPool:
        return _read(StoredPool, self._call("GET", _pool_path(pool_id)).content)

    def delete_pool(self, pool_id: str) -> None:
        self._call("DELETE", _pool_path(pool_id))

    def _post(self, path: str, body: object, idempotency_key: str | None = None) -> bytes:
        content = json.dumps(body, default=_plain, separators=(",", ":")).encode()
        key = quote(idempotency_key or uuid.uuid4().hex, safe="".join(map(chr, range(32, 127))))
        headers = {"Content-Type": "application/json", "Idempotency-Key": key}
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
