import random

import pytest

from app.layout import cuts
from app.layout.offcuts import Saw
from app.report.saw_list import list_cuts
from app.schemas import Placement
from app.verify import Verifier, evaluate, stages
from tests.verify.sheets import at, element, order, run_of, spiral
from tests.verify.test_layouts import ELEMENTS, PINWHEEL
from tests.verify.test_offcuts import scattered


@pytest.mark.parametrize("depth", [4, 5, 16, 17, 18, 19, 60])
def test_a_layout_needs_just_so_many_stages(depth):
    assert evaluate(spiral(depth, stages=depth - 1)).violations == []
    [violation] = evaluate(spiral(depth, stages=depth - 2, first_cut="width")).violations
    assert f"{depth - 2} stages of edge-to-edge cuts do not part" in violation
    assert f"'e{depth - 2}'" in violation and f"'e{depth - 1}'" in violation


def test_no_number_of_stages_frees_a_pinwheel():
    [violation] = evaluate(
        order(ELEMENTS, machine={"stages": "any"}, incumbent=[run_of(PINWHEEL)])
    ).violations
    assert violation.startswith("pattern 'b1': edge-to-edge cuts do not part")


def test_thousands_of_stages_are_checked_and_listed_without_recursion():
    request = spiral(3000, stages="any", min_offcut=0)
    verdict, layout = Verifier(request).check(request.incumbent), request.incumbent[0].layout
    cutting = Saw(request.pool, request.machine).cut(layout, request.pool.stocks[0])
    assert (verdict.violations, verdict.cuts, cutting.tree.cuts) == ([], 3000, 3000)
    assert [(offcut.length, offcut.width) for offcut in verdict.runs[0].offcuts] == [(9, 9)]
    names = [step.name for stage in list_cuts(cutting, layout).stages for step in stage.steps]
    assert names[:7] == ["", "A", "A1", "A1.1", "A1.1.1", "A-1", "A-2"]
    assert len(set(names)) == len(names) >= 2999
    layout[-1] = Placement(**at("e2999", layout[-1].x, layout[-2].y + 1))
    layout[-2] = Placement(**at("e2998", layout[-1].x + 1, layout[-2].y))
    assert "overlap" in Verifier(request).check(request.incumbent).violations[0]


@pytest.mark.parametrize("seed", range(40))
def test_what_is_done_for_deep_layouts_gives_the_same_for_any(seed, monkeypatch):
    chance = random.Random(seed)
    request = scattered(chance)
    request.machine.stages = chance.choice([request.machine.stages, 2, 3])
    stocks = {stock.id: stock for stock in request.pool.stocks}

    def findings():
        verdict, saw = Verifier(request).check(request.incumbent), Saw(request.pool, request.machine)
        flawed = {rule.split("'")[1] for rule in verdict.broken_rules}
        trees = [saw.cut(r.layout, stocks[r.stock]).tree for r in verdict.runs if r.pattern not in flawed]
        return flawed, verdict.cuts, [run.offcuts for run in verdict.runs], trees

    usual = findings()
    monkeypatch.setattr(stages, "_MOST_STAGES_TOGETHER", 1)
    monkeypatch.setattr(cuts, "_DEEP_STAGE", 0)
    monkeypatch.setattr(cuts, "_MANY_BOXES", 1)
    assert findings() == usual


TRIMS = {"left": 1, "right": 2, "bottom": 3, "top": 4}


@pytest.mark.parametrize(
    ("x", "y", "fits"),
    [(1, 3, True), (58, 36, True), (0.9, 3, False), (1, 2.9, False), (58.1, 3, False), (1, 36.1, False)],
)
def test_each_edge_has_its_own_trim(x, y, fits):
    request = order([element("a", 40, 20)], machine={"edge_trim": TRIMS}, incumbent=[run_of([at("a", x, y)])])
    evaluation = evaluate(request)
    assert evaluation.valid is fits
    assert fits or "edge trim of 1 (left), 2 (right), 3 (bottom), 4 (top)" in evaluation.violations[0]


@pytest.mark.parametrize(("own", "valid"), [(None, False), (0, True), (2, True), (2.1, False)])
def test_a_stocks_kerf_stands_before_the_machines(own, valid):
    stock, run = {"id": "board", "length": 100, "kerf": own}, run_of([at("a", 0), at("a", 42)])
    assert evaluate(order([element("a", 40)], [stock], machine={"kerf": 5}, incumbent=[run])).valid is valid
