"""What a released version stored must open in every later one. Never change a file in tests/data."""

import base64
import json

from app.client import Client
from tests.stores import run_out_leases
from tests.support import ROOT, job_and_pool_keys, url_of


def restore(store, version):
    fixture = json.loads((ROOT / "tests" / "data" / f"store-format-{version}.json").read_text())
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


def test_format_1_opens_and_its_queued_work_runs(store, start_server):
    fixture = restore(store, 1)
    server = start_server(redis_url=url_of(store), retention_days=36500)
    for path, expected in fixture["answers"].items():
        assert contains(server.http.get(path).json(), expected), path
    run_out_leases(store)
    with Client(server.url) as client:
        assert {job_id: client.wait(job_id).cost for job_id in fixture["costs"]} == fixture["costs"]
        repeat = fixture["repeat"]
        assert client.submit(repeat["request"], idempotency_key=repeat["key"]).id == repeat["id"]
        assert (
            client.add_patterns(fixture["pool_id"], client.get_pool(fixture["pool_id"]).patterns).added == 0
        )
        for job in client.jobs().jobs:
            assert "Cutting plan" in client.report(job.id)
            assert list(client.events(job.id))[-1].ended
            client.delete(job.id)
        client.delete_pool(fixture["pool_id"])
    assert job_and_pool_keys(store) == []


def test_results_of_format_1_have_every_field_that_a_job_promises(store):
    """They are sent as they were stored, so a new field of a result must be one that may be left out."""
    restore(store, 1)
    jobs = [store.jobs.get(job.id) for job in store.jobs.page(None, None, None, 100).jobs]
    assert any(job.result for job in jobs)
    assert [json.loads(store.jobs.as_json(job.id)) for job in jobs] == [
        job.model_dump(mode="json") for job in jobs
    ]
