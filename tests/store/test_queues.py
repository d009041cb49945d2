import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.errors import QueueFull
from benchmarks.harness import wait_for
from tests.stores import queue, run_out_leases
from tests.support import job_and_pool_keys, small

PRIORITIES = ("high", "normal", "low")


def drain(store, priorities=PRIORITIES):
    return [job_id for _, job_id in iter(lambda: store.queues.take(priorities), None)]


def test_the_oldest_job_of_the_highest_priority_comes_first(store):
    priorities = random.Random(0).choices(PRIORITIES, k=20)
    jobs = {queue(store, small(priority=priority)): priority for priority in priorities}
    assert drain(store) == sorted(jobs, key=lambda job_id: PRIORITIES.index(jobs[job_id]))


def test_a_worker_takes_only_its_own_priorities(store):
    low, normal, high = (queue(store, small(priority=priority)) for priority in reversed(PRIORITIES))
    assert (drain(store, ["high"]), drain(store)) == ([high], [normal, low])


@pytest.mark.parametrize("priority", PRIORITIES)
@pytest.mark.parametrize("fault", ["crash", "stop", "silence", "lost before its start"])
def test_a_job_that_is_queued_again_keeps_its_priority_and_its_place(store, priority, fault):
    jobs = [queue(store, small(priority=priority)) for _ in range(3)]
    for job_id in [store.queues.take(PRIORITIES)[1] for _ in range(2)]:
        attempt = fault != "lost before its start" and store.attempts.claim(job_id)[0]
        if fault == "crash":
            store.attempts.lose(attempt, "it died")
        elif fault == "stop":
            store.attempts.hand_back(attempt)
    run_out_leases(store)
    assert {store.jobs.summary(job_id).priority for job_id in jobs} == {priority}
    assert drain(store, [priority]) == jobs


def test_the_limit_and_the_figures_count_all_queues(store):
    for priority in ("high", "low", "low"):
        queue(store, small(priority=priority), longest_queue=3)
    with pytest.raises(QueueFull):
        queue(store, small(), longest_queue=3)
    store.queues.take(PRIORITIES)  # it waits until it is claimed
    figures = store.upkeep.figures()
    assert {name: each.length for name, each in figures.backlogs.items()} == {
        "high": 1,
        "normal": 0,
        "low": 2,
    }
    assert figures.jobs["queued"] == 3


def test_waiting_workers_get_each_new_job_once(store):
    with ThreadPoolExecutor() as threads:
        waiting = [threads.submit(store.queues.take, PRIORITIES, 3) for _ in range(3)]
        wait_for(lambda: store.redis.info("clients")["blocked_clients"] == 3)
        jobs = {queue(store, small(priority="low")) for _ in waiting}
        taken = [found[1] for each in waiting if (found := each.result())]
    assert taken
    assert sorted(taken + drain(store)) == sorted(jobs)


@pytest.mark.parametrize("priority", PRIORITIES)
def test_a_deleted_job_leaves_its_queue(store, priority):
    store.jobs.delete(queue(store.seen_by("mes"), small(priority=priority)))
    assert job_and_pool_keys(store) == []
