"""Jobs and pools in Redis. Only this package knows a key; docs/architecture.md lists them."""

from redis import Redis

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
