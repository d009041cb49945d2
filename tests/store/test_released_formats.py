"""What a released version stored must open in every later one. Never change a file in tests/data.

Each file holds the commands that rebuild a store which that release wrote, and what the release answered.
"""

import base64
import json

import pytest

from app.client import Client
from tests.stores import run_out_leases
from tests.support import ROOT, job_and_pool_keys, url_of

RELEASES = {"1.0.0": "store-format-1.json", "1.1.0": "store-release-1.1.0.json"}


def restore(store, release):
    fixture = json.loads((ROOT / "tests" / "data" / RELEASES[release]).read_text())
    for command in fixture["commands"]:
        store.redis.execute_command(
            *(base64.b64decode(word["base64"]) if isinstance(word, dict) else word for word in command)
        )
    return fixture


def contains(actual, expected):
    """Later releases may add fields."""
    if isinstance(expected, dict):
        return all(name in actual and contains(actual[name], value) for name, value in expected.items())
    if isinstance(expected, list):
        return len(actual) == len(expected) and all(map(contains, actual, expected))
    return actual == expected


@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_store_opens_and_its_queued_work_runs(store, start_server, release):
    fixture = restore(store, release)
    run_out_leases(store)
    server = start_server(redis_url=url_of(store), retention_days=36500)
    for path, expected in fixture["answers"].items():
        assert contains(server.http.get(path).json(), expected), path
    for path, expected in fixture.get("files", {}).items():
        assert server.http.get(path).content.decode() == expected, path
    with Client(server.url) as client:
        assert {job_id: client.wait(job_id).cost for job_id in fixture["costs"]} == fixture["costs"]
        for job_id, published in fixture.get("at_most", {}).items():
            job = client.wait(job_id)
            assert (job.status, job.attempt, job.cost <= published) == ("done", 2, True)
        repeat, pools = fixture["repeat"], [fixture["pool_id"]]
        assert client.submit(repeat["request"], idempotency_key=repeat["key"]).id == repeat["id"]
        assert client.add_patterns(pools[0], client.get_pool(pools[0]).patterns).added == 0
        if upload := fixture.get("import"):
            again = server.http.post(
                "/v1/pools/import",
                params={"stock": upload["stock"]},
                content=upload["table"],
                headers={"Idempotency-Key": upload["key"]},
            )
            assert again.json().get("id") == upload["id"], again.text
            pools.append(upload["id"])
        for job in client.jobs().jobs:
            assert "Cutting plan" in client.report(job.id)
            assert list(client.events(job.id))[-1].ended
            client.delete(job.id)
        for pool_id in pools:
            client.delete_pool(pool_id)
    assert job_and_pool_keys(store) == []


@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_jobs_are_normal_ones_that_only_plain_keys_see(store, release):
    restore(store, release)
    jobs = store.jobs.page(None, None, None, 100).jobs
    assert {(job.priority, job.owner) for job in jobs} == {("normal", None)}
    assert store.queues.backlogs()["normal"].length == sum(job.status == "queued" for job in jobs) > 0
    assert store.seen_by("mes").jobs.page(None, None, None, 100).jobs == []


@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_results_have_every_field_that_a_job_promises(store, release):
    """They are sent as they were stored, with what `answers.py` adds."""
    restore(store, release)
    jobs = [store.jobs.get(job.id) for job in store.jobs.page(None, None, None, 100).jobs]
    assert any(job.result for job in jobs)
    assert [json.loads(store.jobs.as_json(job.id)) for job in jobs] == [
        job.model_dump(mode="json") for job in jobs
    ]
