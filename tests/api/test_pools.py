import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.client import ApiError
from app.schemas import Pool
from tests.support import ROOT, endless, medium, request_of, small

TABLE = ROOT / "examples" / "cabinets.csv"


def pattern(name, pieces=1, cost=1):
    return {"id": name, "stock": "oak", "elements": {"a": pieces}, "production_cost": cost}


@pytest.fixture
def pool_id(client):
    return client.create_pool(
        request_of({"a": 6}, [({"a": 1}, 1, 0, {"stock": "oak"})], {"oak": 6})["pool"]
    ).id


@pytest.mark.parametrize("request_", [small, medium])
def test_store_read_delete(client, request_):
    pool = Pool.model_validate(request_()["pool"])
    receipt = client.create_pool(pool)
    stored = client.get_pool(receipt.id)
    assert (stored.elements, stored.stocks, stored.patterns) == (pool.elements, pool.stocks, pool.patterns)
    assert stored.pattern_count == receipt.pattern_count == len(pool.patterns)
    client.delete_pool(receipt.id)
    for call in (client.get_pool, client.delete_pool, lambda pool_id: client.add_patterns(pool_id, [])):
        with pytest.raises(ApiError, match="there is no pool"):
            call(receipt.id)


def test_additions_from_many_connections_all_arrive(client, pool_id):
    batches = [[pattern(f"own-{k}"), pattern("shared")] for k in range(60)]
    with ThreadPoolExecutor(20) as threads:
        added = sum(
            receipt.added
            for receipt in threads.map(lambda batch: client.add_patterns(pool_id, batch), batches)
        )
    assert added == 61
    assert (
        len({p.id for p in client.get_pool(pool_id).patterns}) == client.get_pool(pool_id).pattern_count == 62
    )


def test_a_repeat_is_harmless_and_other_content_is_a_conflict(client, pool_id):
    assert client.add_patterns(pool_id, [pattern("p1", cost=1.0) | {"metadata": None}]).added == 0
    with pytest.raises(ApiError, match="pattern 'p1' was already sent") as refusal:
        client.add_patterns(pool_id, [pattern("new"), pattern("p1", pieces=2)])
    assert (refusal.value.status, refusal.value.problem.errors[0].pointer) == (409, "/patterns/1/id")
    with pytest.raises(ApiError, match="'b', which is not an element"):
        client.add_patterns(pool_id, [pattern("new") | {"elements": {"b": 1}}])
    with pytest.raises(ApiError, match="pattern 'new' was already sent"):
        client.add_patterns(pool_id, [pattern("new"), pattern("new", pieces=2)])
    assert client.get_pool(pool_id).pattern_count == 1
    assert client.add_patterns(pool_id, [pattern("new"), pattern("new")]).added == 1


def test_a_job_sees_the_pool_as_it_stood_even_after_its_deletion(client, pool_id):
    blocker = client.submit(endless())
    before = client.submit({"pool_id": pool_id}, idempotency_key=pool_id)
    client.add_patterns(pool_id, [pattern("better", pieces=3)])
    after = client.submit({"pool_id": pool_id})
    client.delete_pool(pool_id)
    client.delete(blocker.id)
    assert [client.wait(job.id).cost for job in (before, after)] == [6, 2]
    assert client.submit({"pool_id": pool_id}, idempotency_key=pool_id).id == before.id


def test_a_job_may_override_demands_and_stock(client, pool_id):
    assert client.solve({"pool_id": pool_id, "demands": {"a": 9}}).result.shortfall == {"a": 3}
    assert client.solve({"pool_id": pool_id, "demands": {"a": 9}, "available": {"oak": None}}).cost == 9
    assert (
        client.evaluate(
            {"pool_id": pool_id, "demands": {"a": 2}, "incumbent": [{"pattern": "p1", "amount": 2}]}
        ).cost
        == 2
    )
    assert client.get_pool(pool_id).elements[0].demand == 6


def test_one_idempotency_key_makes_one_pool(client):
    key = str(uuid.uuid4())
    first = client.create_pool(small()["pool"], idempotency_key=key)
    assert client.create_pool(small()["pool"], idempotency_key=key) == first
    with pytest.raises(ApiError, match="Idempotency-Key"):
        client.create_pool(medium()["pool"], idempotency_key=key)


def test_a_table_comes_as_the_body_or_as_a_form(client, http):
    as_body = client.get_pool(client.import_pool(TABLE).id)
    response = http.post("/v1/pools/import", files={"file": TABLE.read_text().encode("utf-16")})
    assert response.status_code == 201
    assert client.get_pool(response.json()["id"]).patterns == as_body.patterns != []


def test_a_job_on_a_stored_pool_is_held_to_the_rules_for_sizes(client):
    sheet = {"length": 100, "width": 50}
    stocks = [{"id": "thin", "max_stack_size": 2, **sheet}, {"id": "oak", "max_stack_size": 3, **sheet}]
    pool = {"elements": [{"id": "a", "demand": 6, "length": 10, "width": 10}], "stocks": stocks, "unit": "cm"}
    pool_id = client.create_pool(pool | {"patterns": [pattern("p")]}).id
    assert client.get_pool(pool_id).unit == "cm"
    with pytest.raises(ApiError, match="edge trim of 30"):
        client.submit({"pool_id": pool_id, "machine": {"edge_trim": 30}})
    client.delete(client.submit({"pool_id": pool_id}).id)  # only oak yields the element
    client.add_patterns(pool_id, [pattern("q") | {"stock": "thin"}])
    for call in (client.submit, client.evaluate):
        with pytest.raises(ApiError, match=r"stack.size"):
            call({"pool_id": pool_id})
