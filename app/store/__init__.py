"""Jobs and pools in Redis. Only this package knows a key; docs/architecture.md lists them."""

from typing import cast

from redis import Redis, ResponseError

from app.store.attempts import Attempts
from app.store.callbacks import Callbacks
from app.store.connection import Scripts, connect
from app.store.jobs import Jobs
from app.store.pools import Pools
from app.store.upkeep import Upkeep


class Store:
    def __init__(self, redis: Redis) -> None:
        self.redis = redis
        scripts = Scripts(redis)
        self.jobs = Jobs(scripts)
        self.pools = Pools(scripts)
        self.attempts = Attempts(scripts)
        self.callbacks = Callbacks(scripts)
        self.upkeep = Upkeep(scripts)

    @classmethod
    def at(cls, url: str) -> "Store":
        return cls(connect(url))

    def durability_risks(self) -> list[str]:
        """The settings of the server that would let it lose what it has accepted."""
        try:
            config = cast(dict[str, str], self.redis.config_get("append*", "maxmemory-policy"))
        except ResponseError:  # hosted servers often forbid CONFIG
            return []
        needed = {"appendonly": "yes", "appendfsync": "always", "maxmemory-policy": "noeviction"}
        return [
            f"{name} is '{config[name]}', not '{value}'"
            for name, value in needed.items()
            if config.get(name, value) != value
        ]
