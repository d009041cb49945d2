import random

import pytest

from app.schemas import JobRequest
from app.verify import Verifier, evaluate
from tests.verify.sheets import BOARD, at, cut_up, element, nudged, order, run_of

BAR = {"id": "board", "length": 100}
ELEMENTS = [
    element("a", 40, 20, 0),
    element("grained", 40, 20, 0, rotate=False),
    element("oak", 40, 20, 0, material="oak"),
    element("rail", 30, demand=0),
    {"id": "plain", "demand": 0},
]
# Two pieces on top of each other, beside a standing one, under a strip that reaches across both.
THREE_STAGES = [at("a", 0, 0), at("a", 0, 20), at("a", 40, 0, True), at("a", 30, 40)]
PINWHEEL = [at("a", 0, 0), at("a", 40, 0, True), at("a", 20, 40), at("a", 0, 20, True)]


def violations(layout, stock=BOARD, **machine):
    return evaluate(order(ELEMENTS, [stock], machine=machine, incumbent=[run_of(layout)])).violations


@pytest.mark.parametrize(
    ("layout", "setting"),
    [
        ([at("a", 0.1, 0.1), at("a", 59.9, 39.9)], {"edge_trim": 0.1, "kerf": 19.8}),
        ([at("a", 0, 0)], {"edge_trim": 5, "stock": BOARD | {"edge_trim": 0}}),
        ([at("rail", 0), at("rail", 35), at("rail", 70)], {"stock": BAR, "kerf": 5, "first_cut": "length"}),
        ([at("a", 7, 9), at("a", 50, 3)], {"stages": 2, "max_pieces": 2}),
        (THREE_STAGES, {"first_cut": "length"}),
    ],
)
def test_accepts_what_just_fits(layout, setting):
    assert violations(layout, **setting) == []


@pytest.mark.parametrize(
    ("layout", "setting", "cause"),
    [
        (
            [at("a", 60.000001)],
            {},
            "'a' at (60.000001, 0), which measures 40 x 20, is off stock 'board' (100 x 60)",
        ),
        ([at("a", 0, -1)], {}, "is off stock"),
        ([at("a", 0, 21, True)], {}, "which measures 20 x 40, is off stock"),
        ([at("a", 5, 4)], {"edge_trim": 5}, "reaches into the edge trim of 5 on stock 'board'"),
        ([at("a", 5, 5)], {"stock": BOARD | {"edge_trim": 6}}, "edge trim of 6"),
        ([at("a", 0), at("a", 39, 19)], {}, "piece 'a' at (0, 0) and piece 'a' at (39, 19) overlap"),
        ([at("a", 0), at("a", 0)], {"kerf": 2}, "overlap"),
        ([at("a", 0), at("a", 0, 23)], {"kerf": 3.2}, "are 3 apart, but the kerf is 3.2"),
        ([at("rail", 0), at("rail", 29)], {"stock": BAR, "kerf": 3}, "overlap"),
        ([at("rail", 0), at("rail", 31)], {"stock": BAR, "kerf": 3}, "are 1 apart"),
        ([at("rail", 0, 1)], {"stock": BAR}, "y must be 0"),
        ([at("rail", 0, 0, True)], {"stock": BAR}, "is rotated, but it is cut from a bar"),
        ([at("grained", 0, 0, True)], {}, "piece 'grained' at (0, 0) is rotated, but its grain forbids"),
        ([at("oak", 0)], {}, "element 'oak' has material 'oak', but stock 'board' has no material"),
        ([at("a", 0)], {"stock": BAR}, "element 'a' is a panel, but stock 'board' is a bar"),
        ([at("plain", 0)], {}, "element 'plain' has no sizes"),
        ([at("a", 0)], {"stock": {"id": "board"}}, "stock 'board' has no sizes"),
        ([at("b", 0)], {}, "names 'b', which is not an element"),
        ([at("a", 0.0000004)], {}, "more than six decimals"),
        ([at("a", 0), at("a", 50)], {"max_pieces": 1}, "holds 2 pieces, but machine.max_pieces is 1"),
        (THREE_STAGES, {"stages": 2}, "2 stages of edge-to-edge cuts do not part piece 'a' at (0, 0) from"),
        (THREE_STAGES, {"first_cut": "width"}, "when the first cuts run along the width"),
        (PINWHEEL, {}, "3 stages of edge-to-edge cuts do not part"),
    ],
)
def test_names_the_piece_and_the_cause(layout, setting, cause):
    [violation] = violations(layout, **setting)
    assert violation.startswith("pattern 'b1': ")
    assert cause in violation


def test_the_noise_of_binary_fractions_is_taken_out_of_a_position():
    request = order(ELEMENTS, incumbent=[run_of([at("a", 0.1 + 0.2)])])
    verdict = Verifier(request).check(request.incumbent)
    assert (verdict.violations, verdict.runs[0].layout[0].x) == ([], 0.3)


@pytest.mark.parametrize("seed", range(100))
def test_a_sheet_cut_up_at_random_is_valid_until_a_piece_moves_by_a_millionth(seed):
    chance = random.Random(seed)
    request = cut_up(chance)
    assert evaluate(JobRequest.model_validate(request)).violations == []
    piece, axis = chance.choice(request["incumbent"][0]["layout"]), chance.choice("xy")
    piece[axis] = nudged(piece[axis], chance.choice([-1, 1]))
    [violation] = evaluate(JobRequest.model_validate(request)).violations
    assert f"'{piece['element']}'" in violation


@pytest.mark.parametrize("seed", range(50))
def test_what_is_left_of_a_pool_layout_can_still_be_cut(seed):
    chance = random.Random(seed)
    request = cut_up(chance)
    layout = request["incumbent"][0]["layout"]
    pieces = {piece["element"]: 1 for piece in layout}
    pattern = {"id": "p", "stock": "board", "elements": pieces, "production_cost": 1, "layout": layout}
    removed = dict.fromkeys(chance.sample(list(pieces), len(pieces) // 2), 1)
    request["pool"]["patterns"] = [pattern]
    request |= {"demand_mode": "trim", "incumbent": [{"pattern": "p", "amount": 1, "removed": removed}]}
    request = JobRequest.model_validate(request)
    [run] = Verifier(request).check(request.incumbent).runs
    assert {piece.element for piece in run.layout} == pieces.keys() - removed.keys()
    as_built = run.model_copy(update={"pattern": "b1", "removed": {}})
    assert Verifier(request).check([as_built]).broken_rules == []
