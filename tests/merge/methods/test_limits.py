"""`max_demand`, and a stock's own stack size."""

import pytest

from tests.merge.oracles import planted_request
from tests.support import METHODS, MODES, request_of, solve

every_method = pytest.mark.parametrize("method", METHODS)


def capped(request, **caps):
    for element in request["pool"]["elements"]:
        element["max_demand"] = caps.get(element["id"])
    return request


@every_method
@pytest.mark.parametrize(("cap", "cost", "surplus"), [(13, 23, {}), (14, 23, {}), (15, 13, {"a": 2})])
def test_a_surplus_saves_a_setup(method, cap, cost, surplus):
    request = request_of({"a": 13}, [({"a": 5}, 1, 10, {"stock": "oak"})], {"oak": 3}, demand_mode="trim")
    result = solve(capped(request, a=cap), method=method)
    assert (result.cost, result.surplus) == (cost, surplus)


@every_method
def test_a_cap_binds_in_cover_mode(method):
    request = request_of({"a": 4, "b": 1}, [({"a": 1, "b": 1}, 1, 0), ({"a": 1}, 2, 0)])
    assert solve(request, method=method).cost == 4
    result = solve(capped(request, b=2), method=method)
    assert (result.cost, result.surplus) == (6, {"b": 1})


@every_method
@pytest.mark.parametrize("incumbent", [None, [{"pattern": "p1", "amount": 3}]])
@pytest.mark.parametrize(("stacking_cost", "surplus"), [(10, {"a": 2}), (0, {})])
def test_a_surplus_that_can_go_for_free_goes(method, incumbent, stacking_cost, surplus):
    request = request_of({"a": 4, "b": 3}, [({"a": 5, "b": 1}, 1, stacking_cost)], demand_mode="trim")
    result = solve(capped(request, a=99), method=method, incumbent=incumbent)
    assert (result.cost, result.surplus) == (3 + stacking_cost, surplus)


@every_method
def test_a_partial_plan_keeps_within_the_caps(method):
    result = solve(capped(request_of({"a": 5, "b": 1}, [({"a": 1, "b": 1}, 1, 0)]), b=3), method=method)
    assert result.outcome == ("infeasible" if method in ("auto", "ilp") else "unknown")
    assert (result.shortfall, result.surplus) == ({"a": 2}, {"b": 2})


@every_method
def test_a_cap_is_named_as_a_reason(method):
    result = solve(capped(request_of({"a": 5, "b": 1}, [({"a": 1, "b": 1}, 1, 0)]), b=3), method=method)
    assert "max_demand" in result.warnings[0]


@every_method
def test_each_stock_has_its_own_stack_size(method):
    patterns = [({"a": 1}, 1, 10, {"stock": "thick"}), ({"b": 1}, 1, 10, {"stock": "thin"})]
    request = request_of({"a": 6, "b": 6}, patterns, {"thick": None, "thin": None}, max_stack_size=2)
    request["pool"]["stocks"][1]["max_stack_size"] = 6
    result = solve(request, method=method)
    assert ({run.stock: run.stacks for run in result.plan}, result.cost) == ({"thick": 3, "thin": 1}, 52)


@pytest.mark.parametrize("mode", MODES)
def test_the_search_uses_the_slack_of_a_large_order(mode):
    request, planted = planted_request(2, mode, patterns=2000)
    for element in request["pool"]["elements"]:
        element["demand"], element["max_demand"] = max(0, element["demand"] - 2), element["demand"] + 6
    result = solve(request, iteration_limit=5000, time_limit=100)
    assert result.lower_bound <= planted
    assert result.surplus
    assert result.cost < (solve(request, method="greedy").cost or float("inf"))
