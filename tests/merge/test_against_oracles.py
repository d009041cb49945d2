import math
import random

import numpy as np
import pytest

from app.merge.compiled import kernel
from app.merge.greedy import complete_greedily, empty_draft
from app.merge.ilp_columns import choose_columns
from app.merge.pricing import fitted_prices, price_patterns, stack_profit
from app.merge.problem import build_problem
from app.merge.progress import Options, Progress
from app.merge.scip import solve_columns
from app.merge.stack_lp import relax
from app.schemas import Pool
from tests.merge.oracles import optimal_cost, plain_greedy, random_request
from tests.support import MODES, solve


def problem_of(request):
    return build_problem(
        Pool.model_validate(request["pool"]), request["demand_mode"], request["max_stack_size"]
    )


@pytest.mark.parametrize("mode", MODES)
def test_the_compiled_greedy_makes_the_plain_greedys_choices(mode):
    completed = 0
    for seed in range(60):
        request, chance = (
            random_request(seed, mode, elements=6, patterns=80, most_demand=25),
            random.Random(seed),
        )
        for element in request["pool"]["elements"]:  # no ties, which rounding could break either way
            element["volume"] = chance.uniform(1, 9)
        for pattern in request["pool"]["patterns"]:
            pattern |= {"production_cost": chance.uniform(1, 3), "stacking_cost": chance.uniform(0.1, 6)}
        problem = problem_of(request)
        draft = empty_draft(problem.table)
        complete_greedily(problem.table, draft, np.zeros(1, bool))
        sheets = {problem.patterns[row].id: n for row, n in zip(*draft.runs(), strict=True)}
        assert (sheets if draft.complete else None) == plain_greedy(request), seed
        completed += draft.complete
    assert completed > 20


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("method", ["auto", "ilp"])
def test_exact_methods_prove_what_exhaustive_search_finds(method, mode):
    for seed in range(120):
        request = random_request(seed, mode)
        best, result = optimal_cost(request), solve(request, method=method)
        if best == math.inf:
            assert (result.outcome, result.plan, result.cost) == ("infeasible", None, None), seed
            assert result.shortfall, seed
        else:
            assert (result.outcome, result.cost, result.lower_bound) == ("optimal", best, best), seed


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("method", ["greedy", "pilot", "beam"])
def test_heuristics_claim_nothing_that_is_false(method, mode):
    found = 0
    for seed in range(120):
        request = random_request(seed, mode)
        best, result = optimal_cost(request), solve(request, method=method)
        if result.plan is None:
            assert result.outcome == "unknown" or (result.outcome, best) == ("infeasible", math.inf), seed
            assert result.shortfall, seed
        else:
            assert result.cost >= best, seed
            assert result.outcome == "feasible" or result.cost == best, seed
            found += 1
    assert found > 20


@pytest.mark.parametrize("mode", MODES)
def test_a_model_that_was_cut_down_still_gives_a_true_bound(mode):
    cut_down = 0
    for seed in range(80):
        request = random_request(seed, mode, patterns=10)
        problem = problem_of(request)
        if len(problem.unmakeable) or not problem.table.demand.any():
            continue
        progress = Progress(problem, Options(), math.inf)
        columns = choose_columns(progress, relax(progress, fitted_prices(problem.table), 10), most=2)
        solve_columns(progress, columns, 10, None)
        assert progress.bound * problem.cost_unit <= optimal_cost(request) + 1e-6, seed
        cut_down += not columns.exact
    assert cut_down > 20


@kernel
def best_profit_of_any_height(table, prices, stock_prices, pattern):
    best = -np.inf
    for height in range(1, table.tallest[pattern] + 1):
        best = max(best, stack_profit(table, prices, stock_prices, pattern, height))
    return best


@pytest.mark.parametrize("mode", MODES)
def test_pricing_skips_no_height_that_matters(mode):
    for seed in range(150):
        table = problem_of(random_request(seed, mode, elements=5, patterns=10, most_demand=90)).table
        chance = np.random.default_rng(seed)
        prices = chance.random(len(table.demand)) * chance.choice([0.1, 1, 5]), chance.random(2)
        expected = [best_profit_of_any_height(table, *prices, row) for row in range(len(table.stock))]
        assert price_patterns(table, *prices).profit.tolist() == pytest.approx(expected), seed
