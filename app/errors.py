"""Refusals: errors that a user can act on. Each carries its HTTP status."""

from collections.abc import Iterable
from http import HTTPStatus
from itertools import islice

from app.schemas import Fault, ProblemDetails

MOST_FAULTS = 20


class Refusal(Exception):
    status = HTTPStatus.BAD_REQUEST
    retry_after: int | None = None

    def __init__(self, detail: str, faults: Iterable[Fault] = ()) -> None:
        super().__init__(detail)
        self.problem = ProblemDetails(
            title=self.status.phrase, status=self.status, detail=detail, errors=list(faults)
        )


class Unauthorized(Refusal):
    status = HTTPStatus.UNAUTHORIZED


class Forbidden(Refusal):
    status = HTTPStatus.FORBIDDEN


class NotFound(Refusal):
    status = HTTPStatus.NOT_FOUND


class Conflict(Refusal):
    status = HTTPStatus.CONFLICT


class TooLarge(Refusal):
    status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE


class UnsupportedEncoding(Refusal):
    status = HTTPStatus.UNSUPPORTED_MEDIA_TYPE


class InvalidInput(Refusal):
    status = HTTPStatus.UNPROCESSABLE_ENTITY


class QueueFull(Refusal):
    status = HTTPStatus.TOO_MANY_REQUESTS
    retry_after = 5


class Unavailable(Refusal):
    status = HTTPStatus.SERVICE_UNAVAILABLE
    retry_after = 1


def invalid(pointer: str, detail: str) -> InvalidInput:
    return InvalidInput(detail, [Fault(pointer=pointer, detail=detail)])


def refuse_any(faults: Iterable[Fault]) -> None:
    if found := list(islice(faults, MOST_FAULTS)):
        more = " (and more: see `errors`)" if len(found) > 3 else ""
        raise InvalidInput("; ".join(fault.detail for fault in found[:3]) + more, found)


class StartupError(Exception):
    """Why a command cannot start, in words for the operator."""
