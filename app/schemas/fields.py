"""Field types and base classes that the models share."""

from cutmerge_client.schemas.fields import *  # noqa: F403
