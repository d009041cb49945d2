import math
from itertools import islice

import pytest

from app.merge.bounds.pricing import fitted_prices
from app.merge.bounds.stack_lp import relax
from app.merge.search.dive import dives
from benchmarks.pools import Kind, make_request
from tests.merge.oracles import optimal_cost, progress_of, varied_requests, wasteless_request
from tests.support import MODES, solve


def dived(request, steps):
    progress = progress_of(request)
    lp = relax(progress, fitted_prices(progress.problem.table), math.inf)
    for _ in islice(dives(progress, lp), steps):
        if progress.stopped:
            break
    return progress


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(3))
def test_dives_find_a_plan_that_wastes_nothing(mode, seed):
    request, rolls = wasteless_request(seed, mode)
    assert dived(request, steps=None).cost == rolls


@pytest.mark.parametrize("mode", MODES)
def test_dives_keep_to_stock_and_caps(mode):
    solved = 0
    for seed, request in varied_requests(60, mode):
        for pattern in request["pool"]["patterns"]:
            pattern["stacking_cost"] = 0
        if 0 < (best := optimal_cost(request)) < math.inf:
            progress = dived(request, steps=20)
            assert progress.cost * progress.problem.cost_unit >= best, seed
            solved += progress.cost * progress.problem.cost_unit == best
    assert solved > 5


@pytest.mark.slow
@pytest.mark.parametrize("stacking_cost", [0, 0.001])
def test_auto_dives_where_setups_cost_little(stacking_cost):
    request, rolls = wasteless_request(0, "cover", stacking_cost)
    assert solve(request, iteration_limit=10_000, time_limit=200).sheets == rolls


@pytest.mark.parametrize("seed", range(3))
def test_a_proved_plan_has_few_runs(seed):
    request = make_request("free", Kind(20, 1000, (30, 200), (0.13, 0.4), False, None, 0), seed)
    result = solve(request, demand_mode="cover", incumbent=None, iteration_limit=50_000, time_limit=200)
    assert result.outcome == "optimal"
    assert len(result.plan) <= 2 * len(request["pool"]["elements"])
