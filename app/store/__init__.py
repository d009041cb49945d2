"""Jobs and pools in Redis. Only this package knows a key; docs/architecture.md lists them."""

import contextlib
import copy
from typing import cast

from redis import Redis, ResponseError

from app.store.attempts import Attempts
from app.store.callbacks import Callbacks
from app.store.connection import connect
from app.store.jobs import Jobs
from app.store.owners import Access
from app.store.pools import Pools
from app.store.queues import Queues
from app.store.scripts import Scripts
from app.store.upkeep import Upkeep


class Store:
    def __init__(self, redis: Redis) -> None:
        self.redis = redis
        self._scripts = scripts = Scripts(redis)
        self.jobs = Jobs(Access(scripts))
        self.pools = Pools(Access(scripts))
        self.queues = Queues(scripts)
        self.attempts = Attempts(scripts)
        self.callbacks = Callbacks(scripts)
        self.upkeep = Upkeep(scripts)

    @classmethod
    def at(cls, url: str) -> "Store":
        return cls(connect(url))

    def seen_by(self, owner: str | None) -> "Store":
        """The store with only that owner's jobs and pools. What is made through it is theirs."""
        view, access = copy.copy(self), Access(self._scripts, owner)
        view.jobs, view.pools = Jobs(access), Pools(access)
        return view

    def durability_risks(self) -> list[str]:
        """The settings of the server that would let it lose what it has accepted."""
        found = self._durability_settings()
        if not found:
            return ["CONFIG and INFO are both forbidden, so appendonly and maxmemory-policy are unknown"]
        needed = {"appendonly": "yes", "appendfsync": "always", "maxmemory-policy": "noeviction"}
        return [
            f"{name} is '{found[name]}', not '{value}'"
            for name, value in needed.items()
            if found.get(name, value) != value
        ]

    def _durability_settings(self) -> dict[str, str]:
        """Hosted servers often forbid CONFIG, or hide settings from it. INFO has all but appendfsync."""
        found = {}
        with contextlib.suppress(ResponseError):
            info = self.redis.info()
            if "aof_enabled" in info:
                found["appendonly"] = "yes" if info["aof_enabled"] else "no"
            if "maxmemory_policy" in info:
                found["maxmemory-policy"] = info["maxmemory_policy"]
        with contextlib.suppress(ResponseError):
            found |= cast(dict[str, str], self.redis.config_get("append*", "maxmemory-policy"))
        return found
