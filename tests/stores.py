"""Real Valkey servers for the tests."""

import contextlib
import tempfile
from pathlib import Path

from app.schemas import JobRequest
from app.store import Store
from app.store.connection import OUTAGES
from app.store.embedded import EmbeddedStore
from app.store.jobs import Submission
from benchmarks.harness import wait_for


@contextlib.contextmanager
def running_store(data_dir=None):
    with tempfile.TemporaryDirectory() as folder, EmbeddedStore(data_dir or Path(folder)) as embedded:
        process = embedded.start()
        store = Store.at(embedded.url)

        def answers():
            with contextlib.suppress(*OUTAGES):
                return store.redis.ping()

        try:
            wait_for(answers)
            yield store
        finally:
            process.kill()
            store.redis.connection_pool.disconnect()


_END_FIRST_LEASES = """
for _, id in ipairs(redis.call('ZRANGE', 'cutmerge:leases', 0, -1)) do
  if tonumber(redis.call('HGET', 'cutmerge:job:' .. id, 'attempt')) <= 1 then
    redis.call('ZADD', 'cutmerge:leases', 0, id)
  end
end
"""


def run_out_leases(store):
    """Spares a test the seconds for which the jobs of dead workers are left alone.

    On a slow machine they may be over already, so a second attempt keeps its lease.
    """
    store.upkeep.recover()  # the first call after an outage renews every lease
    store.redis.eval(_END_FIRST_LEASES, 0)
    store.upkeep.recover()


def queue(store, request, key=None, longest_queue=1000):
    request = JobRequest.model_validate(request)
    order = request.override(request.pool or store.pools.head(request.pool_id).order())
    return store.jobs.submit(Submission(request, key), order, longest_queue)


def finished(store, result, order, name=None):
    """The id of a job that has ended with this result. No worker may be running."""
    attempt, _ = store.attempts.claim(queue(store, {"pool": order.model_dump(), "name": name}))
    store.attempts.finish(attempt, result)
    return attempt.job_id
