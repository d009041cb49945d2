"""What holds for every method."""

import threading

import pytest

from app.merge import methods
from app.merge.model.plan import Cut, Plan
from app.schemas import JobRequest
from app.solve import run
from app.solve.results import InvalidPlanError
from tests.support import METHODS, MODES, endless, medium, request_of, solve

every_method = pytest.mark.parametrize("method", METHODS)


@every_method
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("time_limit", [1e-6, pytest.param(0.3, marks=pytest.mark.slow)])
def test_never_worse_than_the_incumbent(method, mode, time_limit):
    result = solve(medium(), method=method, demand_mode=mode, time_limit=time_limit)
    assert result.cost <= result.incumbent_cost
    assert result.improved == (result.cost < result.incumbent_cost)


@every_method
def test_cancelling_ends_the_merge_with_its_best_plan(method):
    cancelled = threading.Event()
    request = JobRequest.model_validate(endless(method=method, pilot_width=1000, beam_width=1000))
    result = run.merge(request, threads=2, on_result=lambda _: cancelled.set(), cancelled=cancelled)
    assert result.outcome == "feasible"


@every_method
def test_equal_patterns_share_one_setup(method):
    twins = [({"a": 2, "b": 1}, 1, 10), ({"b": 1, "a": 2, "c": 0}, 1, 10)]
    incumbent = [{"pattern": "p1", "amount": 2}, {"pattern": "p2", "amount": 2}]
    result = solve(request_of({"a": 8, "b": 4, "c": 0}, twins), method=method, incumbent=incumbent)
    assert (result.incumbent_cost, result.cost, len(result.plan)) == (24, 14, 1)


@every_method
def test_free_offcuts_are_used_up_first(method):
    patterns = [({"a": 3}, 9, 0, {"stock": "new"}), ({"a": 1}, 0, 0, {"stock": "offcut"})]
    result = solve(request_of({"a": 5}, patterns, {"new": None, "offcut": 2}), method=method)
    assert (result.cost, result.stock_used) == (9, {"new": 1, "offcut": 2})


@every_method
def test_a_nearly_free_pattern_makes_no_flood_of_levels(method):
    patterns = [({"a": 1}, 1e-9, 0), ({"b": 2}, 1000, 10)]
    request = request_of({"a": 3, "b": 50}, patterns, max_stack_size=5, gap_limit=1e-9)
    assert solve(request, method=method).cost == pytest.approx(25050)


@every_method
@pytest.mark.parametrize(("demand", "cost", "stacks"), [(12, 4, 1), (13, 5, 2)])
def test_a_stack_is_split_only_when_even_trimming_fails(method, demand, cost, stacks):
    result = solve(
        request_of({"a": demand}, [({"a": 5}, 1, 1)], demand_mode="trim", max_stack_size=3), method=method
    )
    assert (result.cost, result.stacks, result.surplus) == (cost, stacks, {})


@every_method
@pytest.mark.parametrize("demands", [{}, {"a": 0}])
def test_nothing_to_cut_is_an_empty_plan(method, demands):
    result = solve(request_of(demands, []), method=method)
    assert (result.outcome, result.plan, result.cost, result.gap) == ("optimal", [], 0, 0)


@every_method
def test_a_broken_incumbent_is_ignored_with_the_reason(method):
    result = solve(
        request_of({"a": 4}, [({"a": 1}, 1, 0)]), method=method, incumbent=[{"pattern": "p1", "amount": 3}]
    )
    assert (result.cost, result.incumbent_cost, result.improved) == (4, None, None)
    assert result.warnings == ["The incumbent was ignored: element 'a' is 1 short."]


@every_method
def test_an_element_without_a_pattern_leaves_a_partial_plan(method):
    result = solve(request_of({"a": 6, "b": 2}, [({"a": 1}, 1, 0), ({"a": 3}, 2, 0)]), method=method)
    assert (result.outcome, result.plan, result.cost, result.shortfall) == (
        "infeasible",
        None,
        None,
        {"b": 2},
    )
    assert [(run.pattern, run.amount) for run in result.partial_plan] == [("p2", 2)]
    assert result.warnings == ["No pattern yields 'b'."]


@every_method
def test_stock_that_runs_out_is_named(method):
    result = solve(request_of({"a": 9}, [({"a": 2}, 1, 0, {"stock": "oak"})], {"oak": 4}), method=method)
    assert (result.outcome, result.shortfall) == ("infeasible", {"a": 1})
    assert "Stock 'oak' runs out at 4 sheets" in result.warnings[0]


def test_the_partial_plan_is_the_best_one_and_not_the_greedys():
    patterns = [({"a": 3}, 1, 0, {"stock": "oak"}), ({"a": 2, "b": 2}, 5, 0, {"stock": "oak"})]
    result = solve(request_of({"a": 4, "b": 5}, patterns, {"oak": 2}))
    assert result.shortfall == {"b": 1}
    assert result.prices["b"] > result.prices["a"]


def test_a_dead_end_is_not_called_infeasible():
    request = request_of({"a": 4}, [({"a": 3}, 1, 0), ({"a": 2}, 1, 0)], demand_mode="exact")
    result = solve(request, method="greedy")
    assert (result.outcome, result.shortfall) == ("unknown", {"a": 1})
    assert solve(request, method="pilot").cost == 2


@pytest.mark.parametrize("method", ["pilot", "beam"])
def test_looking_ahead_beats_the_greedy_on_any_number_of_threads(method):
    request = medium(incumbent=None, method=method, pilot_width=6, beam_width=4, time_limit=100)
    one, three = solve(request, threads=1), solve(request, threads=3)
    assert one.plan == three.plan
    assert one.cost < solve(request, method="greedy").cost


def test_a_retry_starts_from_the_earlier_plan():
    earlier = solve(medium(), iteration_limit=30_000, time_limit=100)
    retried = run.merge(JobRequest.model_validate(medium(method="greedy")), earlier=earlier)
    assert retried.cost == earlier.cost < solve(medium(), method="greedy").cost


def test_a_wrong_plan_from_a_method_never_becomes_a_result(monkeypatch):
    def faulty(progress):
        progress.plan = Plan({Cut(0): 1})

    monkeypatch.setitem(methods.METHODS, "greedy", faulty)
    with pytest.raises(InvalidPlanError, match="'a' is 3 short"):
        solve(request_of({"a": 4}, [({"a": 1}, 1, 0)]), method="greedy")


def test_a_partial_plan_and_its_cause_are_published_while_the_job_runs():
    request, cancelled, shown = endless(), threading.Event(), []
    request["pool"]["elements"].append({"id": "lost", "demand": 1})

    def note(result):
        shown.append(result)
        cancelled.set()

    run.merge(JobRequest.model_validate(request), on_result=note, cancelled=cancelled)
    assert (shown[0].outcome, shown[0].shortfall) == ("infeasible", {"lost": 1})
    assert shown[0].partial_plan
    assert "No pattern yields 'lost'." in shown[0].warnings
