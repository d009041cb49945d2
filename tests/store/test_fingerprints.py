"""Idempotency keys outlive an upgrade, so the digests that 1.0.0 stored must still match."""

import pytest

from app.errors import Conflict
from app.schemas import JobRequest
from app.store import keys
from app.store.jobs import Submission

REQUEST = {
    "name": 17,
    "pool": {
        "elements": [{"id": "Tür", "demand": 7.0, "volume": 2}, {"id": "b", "demand": 1}],
        "stocks": [{"id": "oak", "available": 9, "volume": 8}, {"id": "ash", "available": None}],
        "patterns": [
            {
                "id": "p",
                "stock": "oak",
                "elements": {"b": 0, "Tür": 4},
                "production_cost": 1,
                "metadata": {"z": 1, "a": [2.0]},
            },
            {
                "id": "q",
                "stock": "ash",
                "elements": {"b": 1},
                "production_cost": 1.5,
                "stacking_cost": 0,
                "removable": {},
            },
        ],
    },
    "demands": {"b": 2, "Tür": 3},
    "available": {"oak": None},
    "incumbent": [
        {"pattern": "p", "amount": 1, "stacks": 1, "stock": "oak", "removed": {}, "metadata": None}
    ],
    "demand_mode": "cover",
    "time_limit": 3,
    "seed": 0,
    "threads": None,
}
# As release 1.0.0 computes them.
JOB_FINGERPRINT = "188622cb7cefd0935afc9f6dc32ac0cd"
POOL_FINGERPRINT = "543fc0cf94e1cb024c805b4590c3e0c7"


def test_a_job_key_of_1_0_0_finds_its_job_and_refuses_another_body(store):
    store.redis.set(f"cutmerge:idempotency:{keys.digest('key')}", "old")
    store.redis.hset(keys.job("old"), "fingerprint", JOB_FINGERPRINT)
    assert store.jobs.find_repeat(Submission(JobRequest.model_validate(REQUEST), "key")) == "old"
    for change in ({"seed": 1}, {"machine": {"kerf": 1}}):
        with pytest.raises(Conflict):
            store.jobs.find_repeat(Submission(JobRequest.model_validate(REQUEST | change), "key"))


def test_a_pool_has_the_fingerprint_that_1_0_0_gave_it(store):
    pool_id = store.pools.create(JobRequest.model_validate(REQUEST).pool, "key", 10).id
    assert store.redis.hget(f"cutmerge:pool:{pool_id}", "fingerprint").decode() == POOL_FINGERPRINT
