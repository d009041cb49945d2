"""The models of the HTTP API, from `cutmerge_client`. The names in `__all__` are public."""

from cutmerge_client.schemas import *  # noqa: F403
from cutmerge_client.schemas import __all__ as __all__
