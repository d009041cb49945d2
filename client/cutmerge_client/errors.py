"""What the client raises."""

from cutmerge_client.schemas import ProblemDetails


class ClientError(Exception):
    """A call did not succeed."""


class ApiError(ClientError):
    """The service refused a call. `problem` says why."""

    def __init__(self, problem: ProblemDetails) -> None:
        super().__init__(problem.detail)
        self.problem = problem
        self.status = problem.status


class UnreachableError(ClientError):
    """The service did not answer within the client's `retry_seconds`."""
