import pytest

from app.schemas import IncumbentRun, Placement
from app.verify import Verifier, evaluate, placing
from tests.verify.sheets import BOARD, at, element, order, run_of

A = element("a", 40, 20, 2)
PAIR = [at("a", 0), at("a", 40)]
POOLED = {"id": "p", "stock": "board", "elements": {"a": 2}, "production_cost": 7}


def verdict_on(*runs, elements=(A,), **fields):
    request = order(elements, incumbent=list(runs), **fields)
    return Verifier(request).check(request.incumbent)


def test_a_built_run_costs_what_its_stock_costs():
    stock = BOARD | {"production_cost": 48, "stacking_cost": 15, "max_stack_size": 2}
    verdict = verdict_on(run_of(PAIR, amount=5), stocks=[stock], max_stack_size=9)
    [run] = verdict.runs
    assert (verdict.cost, verdict.violations) == (5 * 48 + 3 * 15, [])
    assert run.model_dump(include={"built", "stock", "elements", "removed", "layout", "offcuts"}) == {
        "built": True,
        "stock": "board",
        "elements": {"a": 2},
        "removed": {},
        "layout": PAIR,
        "offcuts": [
            {"x": 0, "y": 20, "length": 100, "width": 40},
            {"x": 80, "y": 0, "length": 20, "width": 20},
        ],
    }


def test_a_stock_with_no_price_costs_its_share_of_the_largest():
    assert verdict_on(run_of(PAIR), stocks=[BOARD, {"id": "big", "length": 200, "width": 120}]).cost == 0.25


def test_one_layout_listed_twice_is_one_run():
    verdict = verdict_on(run_of(PAIR), run_of(PAIR[::-1]))
    assert ([run.amount for run in verdict.runs], verdict.violations) == ([2], [])


@pytest.mark.parametrize(
    ("runs", "fields", "cause"),
    [
        ([run_of(PAIR)], {"build": False}, "pattern 'b1' is not in the pool, and build is false"),
        ([run_of(PAIR, stock=None)], {}, "has a layout but no stock"),
        ([run_of(PAIR, stock="oak")], {}, "lies on stock 'oak', which is not among"),
        ([run_of(PAIR), run_of(PAIR[:1])], {}, "pattern 'b1' stands for two different layouts"),
        ([run_of(PAIR, elements={"a": 3})], {}, "holds 2 of element 'a', but its elements say 3"),
        ([run_of(PAIR, amount=2, removed={"a": 1})], {"demand_mode": "trim"}, "may lose 0 of element 'a'"),
        ([run_of(PAIR[:1], "p")], {"patterns": [POOLED]}, "the pool's pattern 'p': the layout holds 1 of"),
        ([run_of([at("a", 0), at("a", 1)], "p")], {"patterns": [POOLED]}, "overlap"),
    ],
)
def test_names_each_broken_rule(runs, fields, cause):
    [rule] = verdict_on(*runs, **fields).broken_rules
    assert cause in rule


def test_a_run_with_an_id_of_the_pool_is_that_pattern():
    verdict = verdict_on(run_of(PAIR, "p", stock="ignored", built=True), patterns=[POOLED])
    [run] = verdict.runs
    assert (verdict.violations, verdict.cost, run.stock, run.built) == ([], 7, "board", False)


@pytest.mark.parametrize("mode", ["cover", "exact", "trim"])
def test_max_demand_holds_in_every_mode(mode):
    fields = {"elements": [A | {"max_demand": 4}], "demand_mode": mode}
    assert verdict_on(run_of(PAIR, amount=2), **fields).violations == []
    assert verdict_on(run_of(PAIR, amount=3), **fields).violations == [
        "element 'a' is made 6 times, but its max_demand is 4"
    ]
    assert verdict_on(run_of(PAIR, amount=3), **fields, demands={"a": 4}).violations == []


def test_the_pieces_left_off_a_layout_are_those_farthest_from_the_corner():
    pattern = POOLED | {"elements": {"a": 4}, "layout": [at("a", 40, 20), *PAIR, at("a", 0, 20)]}
    run = {"pattern": "p", "amount": 1, "removed": {"a": 2}}
    [run] = verdict_on(run, patterns=[pattern], demand_mode="trim").runs
    assert [piece.model_dump() for piece in run.layout] == [at("a", 0), at("a", 0, 20)]


def test_a_layout_is_inspected_again_only_when_it_has_changed(monkeypatch):
    inspected, place = [], placing.Placer.place
    monkeypatch.setattr(placing.Placer, "place", lambda *given: inspected.append(given) or place(*given))
    verifier, run = Verifier(order([A])), IncumbentRun(**run_of(PAIR))
    assert [verifier.check([run]).violations for _ in range(3)] == [[], [], []]
    assert len(inspected) == 1
    run.layout[1] = Placement(element="a", x=39)
    assert "overlap" in verifier.check([run]).violations[0]


@pytest.mark.parametrize(
    ("fields", "building"),
    [
        ({}, True),
        ({"build": False}, False),
        ({"patterns": [POOLED]}, False),
        ({"patterns": [POOLED], "stocks": [BOARD | {"production_cost": 0}]}, True),
        ({"stocks": [BOARD, {"id": "plain"}]}, False),
        ({"stocks": []}, False),
        ({"elements": [A, {"id": "plain", "demand": 0}]}, False),
    ],
)
def test_when_a_job_builds(fields, building):
    assert Verifier(order(**{"elements": [A]} | fields)).building is building


@pytest.mark.parametrize(
    ("piece", "cause"),
    [
        (element("x", 101, 5), "(101 x 5) fits no stock: it is too long for stock 'board' (100 x 60)"),
        (element("x", 70, 61), "it is too wide for stock 'board' (100 x 60)"),
        (element("x", 96.000001, 5), "the edge trim of 2 leaves only 96 x 56 of stock 'board' (100 x 60)"),
        (element("x", 5, 70, rotate=False), "would fit stock 'board' (100 x 60) if turned, but its grain"),
        (element("x", 5, 5, material="oak"), "there is no stock of its material 'oak'"),
    ],
)
def test_says_why_an_element_fits_no_stock(piece, cause):
    others = [element("just", 56, 96), element("unordered", 500, 500, 0)]
    request = order([*others, piece], machine={"edge_trim": 2})
    [(name, sentence)] = Verifier(request).misfits().items()
    assert name == "x"
    assert cause in sentence
    assert evaluate(request).warnings == [sentence]


def test_an_element_may_fit_only_a_shorter_and_wider_stock():
    stocks = [BOARD, {"id": "square", "length": 80, "width": 80}, {"id": "strip", "length": 300, "width": 10}]
    pieces = [element("fits", 70, 70), element("strip", 10, 300), element("neither", 90, 70)]
    assert list(Verifier(order(pieces, stocks)).misfits()) == ["neither"]


def test_an_element_that_a_pool_pattern_yields_is_no_misfit():
    request = order([element("a", 101, 1)], [BOARD | {"production_cost": 7}], [POOLED])
    assert (Verifier(request).building, Verifier(request).misfits()) == (True, {})


def test_warns_of_patterns_with_more_volume_than_their_stock():
    patterns = [POOLED | {"id": f"p{count}", "elements": {"a": count}} for count in range(3, 9)]
    elements, stocks = [{"id": "a", "demand": 4, "volume": 0.1}], [{"id": "board", "volume": 0.3}]
    evaluation = evaluate(order(elements, stocks, patterns, incumbent=[{"pattern": "p4", "amount": 1}]))
    assert evaluation.valid
    assert evaluation.warnings[0] == (
        "pattern 'p4' may not fit: its pieces have a volume of 0.4, and stock 'board' has 0.3"
    )
    assert evaluation.warnings[3:] == ["2 more patterns with more volume than the stock"]


def test_warns_of_a_pattern_with_more_pieces_than_knives():
    assert evaluate(order([A], patterns=[POOLED], machine={"max_pieces": 1})).warnings == [
        "pattern 'p' holds 2 pieces, but machine.max_pieces is 1"
    ]


def test_a_pattern_that_this_machine_cannot_cut_is_left_out():
    request = order([A], patterns=[POOLED | {"layout": PAIR}, POOLED | {"id": "q"}], machine={"kerf": 1})
    verifier = Verifier(request)
    assert [pattern.id for pattern in verifier.pool.patterns] == ["q"]
    assert len(request.pool.patterns) == 2
    [warning] = verifier.warnings
    assert warning.startswith("pattern 'p' is left out: ") and warning.endswith("the kerf is 1")
    [rule] = verifier.check([IncumbentRun(pattern="p", amount=1)]).broken_rules
    assert rule.startswith("pattern 'p' cannot be cut by this machine")
