"""Orders with sizes, through a real worker and the real builder."""

import pytest

from tests.support import METHODS, endless_order, job_when, small, submit, wardrobe

BARS = {
    "elements": [
        {"id": "post", "demand": 4, "max_demand": 5, "length": 1997.1},
        {"id": "rail", "demand": 2, "length": 1000},
    ],
    "stocks": [{"id": "bar", "length": 6000, "production_cost": 10}],
}


@pytest.mark.parametrize("method", METHODS)
def test_every_method_plans_an_order_and_its_plan_goes_back(client, method):
    request = wardrobe(method=method, time_limit=0.3)
    first = client.solve(request).result
    assert {(run.built, bool(run.layout), bool(run.removed)) for run in first.plan} == {(True, True, False)}
    assert (first.machine.kerf, first.method) == (4.4, method)

    again = request | {"incumbent": first.plan, "seed": 1, "time_limit": 0.1}
    verdict, second = client.evaluate(again), client.solve(again).result
    assert (verdict.violations, verdict.cost) == ([], first.cost)
    assert second.cost <= second.incumbent_cost == first.cost


def test_a_stored_pool_is_cut_on_each_jobs_machine_and_demands(client):
    pool_id = client.create_pool(BARS).id

    def cost(**fields):
        result = client.solve({"pool_id": pool_id, "time_limit": 5, **fields}).result
        assert client.evaluate({"pool_id": pool_id, "incumbent": result.plan, **fields}).cost == result.cost
        return result.cost

    three_posts = {"post": 3, "rail": 0}
    assert cost() == 20
    assert cost(demands=three_posts, machine={"kerf": 4.35}) == 10  # fits to the last decimal
    assert cost(demands=three_posts, machine={"kerf": 4.350001}) == 20


def test_built_patterns_complete_a_stored_pool(client):
    pool_id = client.create_pool(BARS).id
    client.add_patterns(
        pool_id, [{"id": "own", "stock": "bar", "elements": {"post": 2}, "production_cost": 1}]
    )
    request = {"pool_id": pool_id, "time_limit": 100}  # both jobs end with a proof
    assert client.solve(request | {"build": False}).result.shortfall == {"rail": 2}
    result = client.solve(request).result
    assert (result.cost, {run.built for run in result.plan}) == (11, {True, False})


def test_an_element_that_fits_no_stock_is_named_and_the_rest_is_planned(client):
    request = {"pool": BARS, "machine": {"edge_trim": 2100}, "time_limit": 1}
    result = client.solve(request).result
    assert (result.outcome, result.shortfall) == ("infeasible", {"post": 4})
    assert [run.elements for run in result.partial_plan] == [{"rail": 1}]
    for warnings in (result.warnings, client.evaluate(request).warnings):
        assert any("'post'" in warning and "edge trim" in warning for warning in warnings)


def test_a_partial_plan_is_shown_while_its_job_runs_and_cancel_keeps_it(server, client):
    request = endless_order()
    request["pool"]["elements"].append({"id": "beam", "demand": 2, "length": 9000, "width": 100})
    job_id = client.submit(request).id
    running = job_when(server, job_id, lambda job: job["result"])
    assert (running["status"], running["result"]["shortfall"]) == ("running", {"beam": 2})
    result = client.cancel(job_id).result
    assert (result.plan, bool(result.partial_plan)) == (None, True)
    assert any("beam" in warning for warning in result.warnings)
    assert "beam" in client.report(job_id)


def test_events_carry_layouts_and_cancel_keeps_them_and_frees_the_worker(server, client):
    request = endless_order()
    job = client.submit(request)
    events = client.events(job.id)
    seen = next(event for event in events if event.result and event.result.plan)
    assert (seen.status, {bool(run.layout) for run in seen.result.plan}) == ("running", {True})

    kept = client.cancel(job.id).result
    assert list(events)[-1].status == "cancelled"
    assert client.evaluate(request | {"incumbent": kept.plan}).cost == kept.cost <= seen.cost
    assert submit(server, small(), wait=30)["status"] == "done"


def test_an_iteration_limit_makes_a_job_repeatable(server):
    first, second = (submit(server, endless_order(iteration_limit=20), wait=60) for _ in range(2))
    assert (first["status"], first["result"]["outcome"]) == ("done", "feasible")
    assert first["result"]["plan"] == second["result"]["plan"]
