import functools
import math
import random
from collections import Counter

import pytest

from app.merge.bounds.pricing import fitted_prices
from app.merge.bounds.rough_lp import rough_start
from app.merge.bounds.stack_lp import solve_stack_lp
from app.merge.model.plan import Cut, Plan, is_valid
from app.merge.search.rough_dives import RoughDiver
from tests.merge.oracles import progress_of
from tests.support import request_of

ELEMENTS = 120


@functools.cache
def _cuts():
    """One piece alone for each element, and then patterns of four pieces."""
    chance, names = random.Random(1), [f"e{k}" for k in range(ELEMENTS)]
    return [{name: 1} for name in names] + [dict(Counter(chance.choices(names, k=4))) for _ in range(1500)]


def with_poor_plan(mode, cheap_sheets):
    """The plan cuts each piece from a sheet of its own. Every other pattern of four is on the cheap stock."""
    patterns = [
        (cut, *((1, 1, {"stock": "cheap"}) if k >= ELEMENTS and k % 2 else (2, 1, {"stock": "dear"})))
        for k, cut in enumerate(_cuts())
    ]
    demands = {f"e{k}": 10 + k % 9 for k in range(ELEMENTS)}
    stocks = {"cheap": cheap_sheets, "dear": None}
    progress = progress_of(request_of(demands, patterns, stocks, demand_mode=mode, max_stack_size=3))
    progress.offer(Plan({Cut(k): demand for k, demand in enumerate(demands.values())}))
    return progress


@pytest.mark.parametrize("cheap_sheets", [None, 100])
def test_the_rough_lp_comes_near_the_optimum(cheap_sheets):
    progress = with_poor_plan("trim", cheap_sheets)
    table = progress.problem.table
    exact = solve_stack_lp(table, fitted_prices(table), progress, math.inf)
    prices, _ = rough_start(table, fitted_prices(table))
    assert (prices * table.demand).sum() == pytest.approx((exact.prices * table.demand).sum(), rel=0.03)


@pytest.mark.parametrize("mode", ["cover", "trim"])
@pytest.mark.parametrize("cheap_sheets", [None, 100, 0])
def test_one_dive_halves_the_cost_of_a_poor_plan_within_the_stock(mode, cheap_sheets):
    progress = with_poor_plan(mode, cheap_sheets)
    before = progress.cost
    list(RoughDiver(progress, fitted_prices(progress.problem.table)).dive())
    assert progress.cost < before / 2
    assert is_valid(progress.problem, progress.plan)


def test_dives_end_where_nothing_may_be_left_off():
    progress = with_poor_plan("exact", None)
    assert not list(RoughDiver(progress, fitted_prices(progress.problem.table)).dives())
