"""What intake refuses in an order with sizes."""

import random

import pytest

from app.errors import InvalidInput, refuse_any
from app.intake.checks import pattern_faults, pool_faults, request_faults, stored_pool_faults
from app.schemas import JobRequest, Pool
from app.settings import Settings
from tests.verify.sheets import BOARD, at, element, order, run_of

A = element("a", 40, 20, 2)
PLAIN = {"id": "plain", "demand": 1}
PATTERN = {"id": "p", "stock": "board", "elements": {"a": 2}, "production_cost": 7}
DRAWN = PATTERN | {"layout": [at("a", 0), at("a", 40)]}
THIN = BOARD | {"id": "thin", "max_stack_size": 3}
SHEET = {"id": "sheet", "length": 3000, "width": 3000}
SETTINGS = Settings()


def faults(settings=SETTINGS, **fields):
    return [(f.pointer, f.detail) for f in request_faults(order(**{"elements": [A]} | fields), settings)]


@pytest.mark.parametrize(
    ("fields", "pointer", "cause"),
    [
        (
            {"elements": [A | {"max_demand": 1}]},
            "/pool/elements/0/max_demand",
            "'a': max_demand is 1, which is below",
        ),
        ({"elements": [A | {"max_demand": 10**8}]}, "/pool/elements/0/max_demand", "CUTMERGE_MAX_DEMAND"),
        ({"elements": [A | {"max_demand": 10**7}], "demands": {"a": 3}}, "/demands/a", "'a' is 10000001"),
        (
            {"elements": [A | {"width": 0.1 + 0.2}]},
            "/pool/elements/0/width",
            "'a': width 0.30000000000000004 has",
        ),
        ({"elements": [A | {"length": 1e-7}]}, "/pool/elements/0/length", "more than six decimals"),
        ({"machine": {"kerf": 1e-7}}, "/machine/kerf", "machine.kerf 1e-07 has more than six decimals"),
        ({"elements": [A | {"length": None}]}, "/pool/elements/0/length", "'a' has a width but no length"),
        ({"elements": [A, PLAIN]}, "/pool/elements/1/length", "element 'plain' has no length"),
        ({"stocks": [{"id": "board"}]}, "/pool/stocks/0/length", "stock 'board' has no length"),
        ({"stocks": []}, "/pool/stocks", "no stocks with sizes"),
        (
            {"stocks": [BOARD | {"width": None}]},
            "/pool/elements/0/width",
            "'a' is a panel, but stock 'board' is a bar",
        ),
        ({"stocks": [BOARD, {"id": "bar", "length": 9}]}, "/pool/stocks/1/width", "stock 'bar' is a bar"),
        (
            {"machine": {"edge_trim": 30}},
            "/pool/stocks/0/edge_trim",
            "30 leaves nothing of stock 'board' (100 x 60)",
        ),
        ({"stocks": [BOARD | {"edge_trim": 31}]}, "/pool/stocks/0/edge_trim", "31 leaves nothing"),
        ({"stocks": [BOARD | {"stacking_cost": 2e12}]}, "/pool/stocks/0/stacking_cost", "CUTMERGE_MAX_COST"),
        (
            {"patterns": [PATTERN], "build": True},
            "/pool/stocks/0/production_cost",
            "'board' has no production_cost",
        ),
        (
            {"stocks": [BOARD, THIN]},
            "/pool/stocks/1/max_stack_size",
            "'a', but their stack sizes are unlimited and 3",
        ),
        (
            {"stocks": [BOARD, THIN], "patterns": [PATTERN, PATTERN | {"id": "q", "stock": "thin"}]},
            "/pool/stocks/1/max_stack_size",
            "stocks 'board' and 'thin' can both yield element 'a'",
        ),
        (
            {"patterns": [DRAWN], "machine": {"kerf": 1}},
            "/pool/patterns/0/layout",
            "'p': piece 'a' at (0, 0) and",
        ),
        (
            {"patterns": [DRAWN | {"layout": [at("a", 61)]}]},
            "/pool/patterns/0/layout",
            "is off stock 'board'",
        ),
        ({"patterns": [DRAWN | {"elements": {"a": 3}}]}, "/pool/patterns/0/layout", "but its elements say 3"),
        (
            {"patterns": [PATTERN], "elements": [A | {"material": "oak"}]},
            "/pool/patterns/0/elements",
            "'oak'",
        ),
        (
            {"elements": [element("tiny", 5, 5, 10**6)], "stocks": [SHEET]},
            "/machine/max_pieces",
            "Set machine.max_pieces",
        ),
    ],
)
def test_names_the_element_or_stock(fields, pointer, cause):
    assert cause in dict(faults(**fields))[pointer]


@pytest.mark.parametrize(
    "fields",
    [
        {"elements": [A, PLAIN], "patterns": [PATTERN]},
        {"elements": [A, PLAIN], "build": False},
        {"elements": [A, element("long", 500, 1), element("oak", 1, material="oak")]},
        {
            "elements": [A, element("rail", 5, material="x")],
            "stocks": [BOARD, THIN | {"width": None, "material": "x"}],
        },
        {"stocks": [BOARD, THIN], "max_stack_size": 3},
        {"stocks": [BOARD, THIN], "patterns": [PATTERN]},
        {"stocks": [BOARD, THIN | {"width": 19}]},
        {"stocks": [BOARD | {"edge_trim": 0}], "machine": {"edge_trim": 30}},
        {"elements": [element("tiny", 5, 5, 100)], "stocks": [SHEET]},
        {"elements": [element("tiny", 5, 5, 10**6)], "stocks": [SHEET], "machine": {"max_pieces": 20_000}},
        {"elements": [element("tiny", 5, 5, 10**6)], "stocks": [SHEET], "machine": {"kerf": 20}},
    ],
)
def test_accepts(fields):
    assert faults(**fields) == []


def test_a_large_order_is_accepted_until_its_layouts_would_be_too_many_pieces():
    chance = random.Random(1)

    def kinds(longest):
        return [element(f"e{k}", *chance.choices(range(30, longest), k=2), 50_000) for k in range(500)]

    assert faults(elements=kinds(600), stocks=[SHEET]) == []
    [(_, cause)] = faults(elements=kinds(60), stocks=[SHEET])
    assert "(CUTMERGE_MAX_RESULT_PIECES). Lower the pieces on a sheet with machine.max_pieces" in cause


def test_given_layouts_have_the_same_limits():
    low = Settings(max_layout_pieces=1, max_result_pieces=1)
    found = faults(low, patterns=[DRAWN], incumbent=[run_of(DRAWN["layout"])])
    assert [pointer for pointer, _ in found] == [
        "/incumbent/0/layout",
        "/incumbent",
        "/pool/patterns/0/layout",
    ]


def test_patterns_may_be_left_out_only_with_all_sizes():
    def refusal(*elements, **fields):
        with pytest.raises(InvalidInput) as raised:
            refuse_any(pool_faults(Pool(elements=elements, **fields), SETTINGS, "/pool"))
        return str(raised.value)

    assert refusal(PLAIN).startswith("pool.patterns is required")
    assert refusal(A, PLAIN, stocks=[BOARD]).startswith("element 'plain' has no length")
    assert faults(elements=[PLAIN], stocks=[], patterns=[]) == []


def test_a_stored_pool_takes_any_layout_that_some_machine_could_cut():
    pool = order([A], patterns=[DRAWN, DRAWN | {"id": "q", "layout": [at("a", 0), at("a", 39)]}]).pool
    [fault] = pattern_faults(pool.patterns, pool, SETTINGS, "/patterns")
    assert fault.pointer == "/patterns/1/layout"


@pytest.mark.parametrize(
    ("fields", "has_patterns", "cause"),
    [
        ({"demands": {"b": 1}}, False, "demands names 'b'"),
        ({"machine": {"edge_trim": 1500}}, False, "leaves nothing of stock 'sheet'"),
        ({"build": True}, True, "stock 'sheet' has no production_cost"),
        (
            {"demands": {"tiny": 30_000}},
            False,
            "stock 'sheet' could hold, above all of element 'tiny', is 30000",
        ),
    ],
)
def test_a_job_on_a_stored_pool_is_held_to_the_same_rules(fields, has_patterns, cause):
    pool = order([element("tiny", 5, 5)], [SHEET]).pool
    assert list(stored_pool_faults(JobRequest(pool_id="x"), pool, has_patterns, SETTINGS, list)) == []
    [fault] = stored_pool_faults(JobRequest(pool_id="x", **fields), pool, has_patterns, SETTINGS, list)
    assert cause in fault.detail


def test_stored_patterns_tell_whether_stocks_share_an_element():
    pool, request = order([A], [BOARD, THIN], [PATTERN]).pool, JobRequest(pool_id="x")
    assert list(stored_pool_faults(request, pool, True, SETTINGS, lambda: pool.patterns)) == []
    pool.patterns.append(pool.patterns[0].model_copy(update={"id": "q", "stock": "thin"}))
    [fault] = stored_pool_faults(request, pool, True, SETTINGS, lambda: pool.patterns)
    assert fault.pointer == "/pool_id"
