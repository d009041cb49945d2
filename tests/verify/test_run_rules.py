import itertools
import random

import pytest

from app.verify import Verifier, evaluate
from tests.verify.sheets import BOARD, at, element, order, run_of

ROLL = {"id": "roll", "length": 100, "min_used": 90}
WIDTHS = [element("a", 45, demand=0), element("b", 30, demand=0), element("c", 15, demand=0)]


def pattern(name="p", **pieces):
    return {"id": name, "stock": "roll", "elements": pieces, "production_cost": 1}


@pytest.mark.parametrize(("least", "valid"), [(90, True), (90.000001, False)])
def test_the_kerf_does_not_count_towards_min_used(least, valid):
    run = run_of([at("a", 0), at("a", 50)], stock="roll")
    evaluation = evaluate(order(WIDTHS, [ROLL | {"min_used": least}], machine={"kerf": 5}, incumbent=[run]))
    assert evaluation.valid is valid
    assert valid or "add up to 90, but the min_used of stock 'roll' is 90.000001" in evaluation.violations[0]


def test_max_kinds_holds_on_panels_too():
    elements, run = [element("a", 40, 20), element("b", 40, 20)], run_of([at("a", 0), at("b", 40)])
    assert evaluate(order(elements, machine={"max_kinds": 2}, incumbent=[run])).valid
    assert evaluate(order(elements, machine={"max_kinds": 1}, incumbent=[run])).violations == [
        "a run of pattern 'b1': it holds 2 kinds of element, but machine.max_kinds is 1"
    ]


@pytest.mark.parametrize(
    ("removed", "least", "rule"),
    [({}, 75, "max_kinds"), ({"c": 1}, 75, None), ({"b": 1}, 75, "min_used"), ({"c": 1}, 76, "min_used")],
)
def test_both_rules_hold_for_a_run_as_it_is_cut(removed, least, rule):
    elements = [each | {"max_demand": 1} for each in WIDTHS]
    fields = {"demand_mode": "trim", "machine": {"max_kinds": 2}}
    fields["incumbent"] = [{"pattern": "p", "amount": 1, "removed": removed}]
    violations = evaluate(
        order(elements, [ROLL | {"min_used": least}], [pattern(a=1, b=1, c=1)], **fields)
    ).violations
    assert [rule in violation for violation in violations] == [True] * bool(rule)


def test_an_element_whose_patterns_all_break_a_rule_is_named_with_it():
    elements = [element("a", 45, demand=2), element("b", 30, demand=1)]
    verifier = Verifier(order(elements, [ROLL], [pattern(a=2), pattern("q", b=2)]))
    assert [each.id for each in verifier.pool.patterns] == ["p"]
    assert verifier.warnings[0] == (
        "Every pattern with element 'b' is left out, such as 'q': "
        "its pieces add up to 60, but the min_used of stock 'roll' is 90."
    )


@pytest.mark.parametrize(
    ("elements", "stock", "fields", "words"),
    [
        ([element("a", 60)], ROLL, {}, "Element 'a' (60) cannot be cut: no set that holds it fits"),
        ([element("a", 45)], ROLL, {"demand_mode": "trim"}, "the min_used of 90, with the pieces that may"),
        ([element("a", 45)], ROLL, {"machine": {"edge_trim": 6}}, "min_used of 90"),
        ([element("a", 30)], ROLL, {"machine": {"max_pieces": 2}}, "machine.max_pieces of 2"),
        ([element("a", 60), element("b", 30)], ROLL, {"machine": {"max_kinds": 1}}, "machine.max_kinds of 1"),
        (
            [element("a", 45, demand=3)],
            ROLL,
            {"demand_mode": "exact"},
            "at least 2 rolls or bars, which at a min_used",
        ),
        (
            [element(name, 9, 9) for name in "abc"],
            BOARD | {"available": 1},
            {"machine": {"max_kinds": 2}},
            "3 elements are ordered, but with machine.max_kinds of 2 the stock on hand yields at most 2",
        ),
    ],
)
def test_an_order_that_a_rule_makes_impossible_is_told_which(elements, stock, fields, words):
    [warning] = evaluate(order(elements, [stock], **fields)).warnings
    assert words in warning


@pytest.mark.parametrize("seed", range(6))
def test_an_obstacle_is_named_only_where_no_plan_exists(seed):
    chance, named = random.Random(seed), 0
    for _ in range(40):
        lengths, demands = chance.sample(range(12, 70), 3), [chance.randint(0, 3) for _ in range(3)]
        most = [demand + chance.choice([0, 0, 2]) for demand in demands]
        least, kerf, kinds, knives = (chance.randint(*ends) for ends in ((50, 95), (0, 3), (1, 3), (2, 6)))
        sets = [
            counts
            for counts in itertools.product(*(range(count + 1) for count in most))
            if least <= sum(map(int.__mul__, counts, lengths)) <= 100 - kerf * (sum(counts) - 1)
            and sum(counts) <= knives
            and sum(map(bool, counts)) <= kinds
        ]
        made = {(0, 0, 0)}
        for total in itertools.product(*(range(count + 1) for count in most)):
            if any(tuple(map(int.__sub__, total, counts)) in made for counts in sets):
                made.add(total)
        elements = [element(f"e{n}", lengths[n], None, demands[n], max_demand=most[n]) for n in range(3)]
        machine = {"kerf": kerf, "max_kinds": kinds, "max_pieces": knives}
        obstacles = Verifier(order(elements, [ROLL | {"min_used": least}], machine=machine)).obstacles
        if any(all(map(int.__ge__, total, demands)) for total in made):
            assert obstacles == []
        elif any(demands[n] and not any(counts[n] for counts in sets) for n in range(3)):
            named += 1
            assert "min_used" in obstacles[0]
    assert named
