import pytest

from app.errors import Unavailable
from app.schemas import Pool, Result
from app.store import keys
from tests.stores import queue
from tests.support import job_and_pool_keys, small


def result(cost):
    return Result(outcome="feasible", method="auto", seconds=1, cost=cost, plan=[])


def test_a_stale_attempt_cannot_write(store):
    job_id = queue(store, small())
    stale, _ = store.attempts.claim(job_id)
    assert store.attempts.claim(job_id) is None
    assert store.attempts.publish(stale, result(9))
    assert store.attempts.lose(stale, "it died")
    newer, _ = store.attempts.claim(job_id)
    assert store.attempts.load(newer).earlier.cost == 9
    writes = store.attempts
    assert not any(
        [
            writes.publish(stale, result(1)),
            writes.finish(stale, result(1)),
            writes.fail(stale, ""),
            writes.renew(stale),
        ]
    )
    assert store.attempts.finish(newer, result(7))
    assert not store.attempts.finish(newer, result(1))
    job = store.jobs.get(job_id)
    assert (job.status, job.attempt, job.cost) == ("done", 2, 7)


def test_handing_back_is_not_held_against_a_job(store):
    job_id = queue(store, small())
    for _ in range(5):
        store.attempts.hand_back(store.attempts.claim(job_id)[0])
    store.attempts.lose(store.attempts.claim(job_id)[0], "it died")
    assert store.jobs.get(job_id).status == "queued"


@pytest.mark.parametrize("state", ["queued", "running", "done", "failed", "cancelled"])
@pytest.mark.parametrize("pool_first", [True, False])
def test_nothing_is_left_of_a_job_and_its_pool(store, state, pool_first):
    pool_id = store.pools.create(Pool.model_validate(small()["pool"]), "pool key", 100).id
    job_id = queue(store, {"pool_id": pool_id, "name": "x", "callback_url": "http://localhost/"}, "job key")
    if state != "queued":
        attempt, _ = store.attempts.claim(job_id)
    if state == "done":
        store.attempts.finish(attempt, result(1))
    elif state == "failed":
        store.attempts.fail(attempt, "why")
    elif state == "cancelled":
        store.jobs.cancel(job_id)
    deletions = [lambda: store.pools.delete(pool_id), lambda: store.jobs.delete(job_id)]
    for delete in deletions if pool_first else reversed(deletions):
        assert job_and_pool_keys(store)
        delete()
    assert job_and_pool_keys(store) == []


def test_a_record_of_a_newer_format_is_not_misread(store):
    job_id = queue(store, small())
    store.redis.hset(keys.job(job_id), "format", keys.FORMAT + 1)
    with pytest.raises(Unavailable, match="newer cutmerge"):
        store.jobs.get(job_id)
