import math

import numpy as np
import pytest

from app.merge.bounds.branching import tighten_bound
from app.merge.bounds.cuts import LotCut
from app.merge.bounds.pricing import fitted_prices
from app.merge.bounds.stack_lp import relax
from app.merge.methods.greedy import solve_greedy
from tests.merge.oracles import optimal_cost, planted_request, progress_of, varied_requests, wasteless_request
from tests.support import MODES, request_of


def bounds_of(request, first_plan=False):
    """The LP's bound and the tightened one. Without a first plan, nothing would refute a false bound."""
    progress = progress_of(request)
    if first_plan:
        solve_greedy(progress)
    lp = relax(progress, fitted_prices(progress.problem.table), math.inf)
    plain = progress.bound
    for _ in tighten_bound(progress, lp):
        pass
    return plain * progress.problem.cost_unit, progress.bound * progress.problem.cost_unit


def test_a_cut_counts_whole_lots():
    cut = LotCut(element=0, size=4, demand=10)
    assert cut.needed == 3
    assert cut.lots(np.arange(11)).tolist() == [0, 0.5, 1, 1, 1, 1.5, 2, 2, 2, 2.5, 3]


def test_half_a_sheet_counts_as_a_whole_one():
    pairs = [({"a": 1, "b": 1}, 10, 1), ({"b": 1, "c": 1}, 10, 1), ({"a": 1, "c": 1}, 10, 1)]
    assert bounds_of(request_of({"a": 1, "b": 1, "c": 1}, pairs)) == (17, 22)


def test_each_element_is_rounded_though_the_totals_are_whole():
    request = request_of({"a": 10, "b": 10}, [({"a": 4}, 1, 0), ({"b": 4}, 1, 0)])
    assert bounds_of(request) == (5, 6)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("first_plan", [False, True])
def test_no_bound_is_above_the_optimum(mode, first_plan):
    raised = 0
    for seed, request in varied_requests(100, mode, patterns=6, most_demand=9):
        if 0 < (best := optimal_cost(request)) < math.inf:
            plain, tight = bounds_of(request, first_plan)
            assert plain <= tight <= best + 1e-9, seed
            raised += tight > plain
    assert raised > 3


@pytest.mark.slow
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(6))
def test_no_bound_is_above_a_planted_plan(mode, seed):
    request, planted = planted_request(seed, mode, (300, 1000)[seed % 2], stacking_cost=(0, 3, 30)[seed % 3])
    plain, tight = bounds_of(request)
    assert 0 < plain <= tight <= planted


@pytest.mark.slow
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(3))
def test_no_bound_is_above_a_planted_plan_that_is_optimal(mode, seed):
    request, rolls = wasteless_request(seed, mode, stacking_cost=1, patterns=500)
    plain, tight = bounds_of(request | {"max_stack_size": 1})
    assert plain == tight == 2 * rolls


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("size", "price"), [(10**4, 1e5), (10**4, 1e9), (1, 1e-5)])
def test_an_odd_stock_beside_ordinary_ones_leaves_the_bound_below_a_planted_plan(mode, size, price):
    request, planted = planted_request(size, mode, patterns=40, elements=10)
    pool = request["pool"]
    pool["stocks"] = [{"id": "usual"}, {"id": "odd", "available": 2}]
    for pattern in pool["patterns"]:
        pattern["stock"] = "usual"
    for name in ("e0", "e1", "e2"):
        pool["patterns"].append(
            {"id": name, "stock": "odd", "elements": {name: size}, "production_cost": price}
        )
    assert 0 < max(bounds_of(request)) <= planted
