"""`optimal`, `infeasible` and `lower_bound` are claims of proof."""

import gc
import math
import threading

import pytest

from app.merge.plan import Cut, Plan
from app.merge.problem import build_problem
from app.merge.progress import Options, Progress
from app.merge.run import METHODS
from app.merge.stack_lp import proves_infeasible
from app.schemas import Pool
from tests.merge.oracles import optimal_cost, planted_request, random_request
from tests.support import MODES, request_of, solve


def progress_of(request, **options):
    pool = Pool.model_validate(request["pool"])
    problem = build_problem(pool, request.get("demand_mode", "cover"), request.get("max_stack_size"))
    return Progress(problem, Options(**options), math.inf)


def collect_garbage():
    for thread in threading.enumerate():
        if thread.name == "scip":
            thread.join()
    gc.collect()


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("method", "work"), [("ilp", 1), ("auto", 3000)])
def test_no_bound_is_above_a_plan_even_after_a_collection(method, work, mode):
    request, planted = planted_request(1, mode, patterns=1000 if mode == "cover" else 300)
    bounds, costs = [], [planted]
    for seed in range(2):
        progress = progress_of(request, seed=seed, iteration_limit=work)
        METHODS[method](progress)
        bound = progress.bound
        collect_garbage()
        assert progress.bound == bound
        bounds.append(bound * progress.problem.cost_unit)
        costs.append(progress.cost * progress.problem.cost_unit)
    assert 0 < max(bounds) <= min(costs)


@pytest.mark.parametrize("method", ["auto", "ilp"])
def test_one_huge_cost_hides_no_small_ones(method):
    for seed in range(25):
        request = random_request(seed, "cover", patterns=8, most_demand=9)
        best = optimal_cost(request) + 1e12
        request["pool"]["elements"].append({"id": "dear", "demand": 1})
        request["pool"]["stocks"].append({"id": "gold"})
        request["pool"]["patterns"].append(
            {"id": "dear", "stock": "gold", "elements": {"dear": 1}, "production_cost": 1e12}
        )
        result = solve(request, method=method, iteration_limit=500)
        assert (result.lower_bound or 0) <= best, seed
        assert result.outcome != "optimal" or result.cost == best, seed
        assert result.outcome != "infeasible" or best == math.inf, seed


def test_a_small_saving_beside_a_huge_cost_is_taken():
    progress = progress_of(request_of({"a": 1, "b": 1}, [({"a": 1}, 1e12, 0), ({"b": 1}, 10, 0)]))
    progress.offer(Plan({Cut(0): 1, Cut(1): 30}))
    progress.raise_bound(1e11 + 1)
    assert not progress.stopped
    progress.offer(Plan({Cut(0): 1, Cut(1): 1}))
    assert progress.cost == 1e11 + 1


def test_stock_that_is_just_enough_is_not_called_too_little():
    for sheets in range(10**6, 10**6 + 40):
        patterns = [({"a": 3, "b": 7}, 1e12 / 7, 0, {"stock": "oak"}), ({"c": 1}, 1, 0, {"stock": "ash"})]
        request = request_of({"a": 3 * sheets, "b": 7 * sheets, "c": 0}, patterns, {"oak": sheets, "ash": 0})
        assert not proves_infeasible(progress_of(request)), sheets


@pytest.mark.parametrize("bound", [5, math.inf])
def test_a_bound_that_a_plan_refutes_is_dropped(bound):
    request = request_of({"a": 4}, [({"a": 1}, 1, 0)])
    bound_first, plan_first = progress_of(request), progress_of(request)
    bound_first.raise_bound(bound)
    for progress in (bound_first, plan_first):
        progress.offer(Plan({Cut(0): 4}))
    plan_first.raise_bound(bound)
    assert bound_first.bound is plan_first.bound is None
