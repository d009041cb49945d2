import pytest

from app.schemas import JobRequest
from app.verify import evaluate
from tests.support import request_of


def judge(runs, mode="trim", on_hand=5):
    pattern = ({"a": 3, "b": 1}, 0.1, 0.2, {"stock": "oak", "removable": {"a": 1, "b": 9}})
    free = ({"a": 1}, 0, 0, {"stock": "oak"})
    request = request_of(
        {"a": 8, "b": 3}, [pattern, free], {"oak": on_hand}, demand_mode=mode, max_stack_size=2
    )
    plan = [{"pattern": name, "amount": amount, "removed": removed} for name, amount, removed in runs]
    return evaluate(JobRequest.model_validate(request | {"incumbent": plan}))


VALID = [("p1", 2, {}), ("p1", 1, {"a": 1})]


def test_costs_sheets_and_stacks():
    verdict = judge(VALID)
    assert (verdict.valid, verdict.cost, verdict.production_cost, verdict.stacking_cost) == (
        True,
        0.7,
        0.3,
        0.4,
    )
    assert verdict.stock_used == {"oak": 3}


def test_a_run_that_is_listed_twice_is_one_run():
    assert judge([("p1", 1, {}), ("p1", 1, {"a": 0}), ("p1", 1, {"a": 1})]).cost == 0.7


def test_a_surplus_is_fine_in_cover_mode():
    verdict = judge([("p1", 3, {})], "cover")
    assert (verdict.valid, verdict.surplus) == (True, {"a": 1})


@pytest.mark.parametrize(
    ("runs", "changes", "violation"),
    [
        ([*VALID, ("p9", 1, {})], {}, "pattern 'p9' is not in the pool"),
        (VALID, {"mode": "cover"}, "pattern 'p1' is trimmed, which needs demand_mode 'trim'"),
        (VALID, {"on_hand": 2}, "stock 'oak' is used 3 times, but 2 are available"),
        ([("p1", 2, {})], {}, "element 'a' is 2 short"),
        ([("p1", 3, {})], {"mode": "exact"}, "element 'a' is made 9 times, but 'exact' mode needs exactly 8"),
        ([("p1", 1, {"a": 2})], {}, "pattern 'p1' may lose 1 of element 'a', not 2"),
        ([("p1", 1, {"b": 2})], {}, "pattern 'p1' may lose 1 of element 'b', not 2"),
        ([*VALID, ("p2", 1, {"a": 1})], {}, "a run of pattern 'p2' has nothing left to cut"),
    ],
)
def test_names_each_broken_rule(runs, changes, violation):
    verdict = judge(runs, **changes)
    assert (verdict.valid, verdict.cost) == (False, None)
    assert violation in verdict.violations
