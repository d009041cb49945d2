"""Errors, as RFC 9457 problem details."""

from cutmerge_client.schemas.fields import Output


class Fault(Output):
    """One thing that is wrong with a request."""

    pointer: str
    """Where: a JSON pointer into the body, a parameter's name, or a cell of a table."""
    detail: str
    """What is wrong, in your own ids."""


class ProblemDetails(Output):
    """Why a call was refused."""

    type: str = "about:blank"
    """Always `about:blank`: the status tells the kind."""
    title: str
    """The HTTP status in words."""
    status: int
    """The HTTP status."""
    detail: str
    """The cause."""
    errors: list[Fault] = []
    """Each fault in the input, up to twenty."""
