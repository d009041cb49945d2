# ruff: noqa: RUF001 (sizes are written with a multiplication sign)
from collections import Counter

import pytest

from app.layout.offcuts import Saw
from app.report.saw_list import list_cuts
from tests.report.plans import random_plan, workshop


def stages_of(job, order, index=0):
    run = job.result.plan[index]
    cutting = Saw(order, job.result.machine).cut(run.layout, order.stocks[index])
    return list_cuts(cutting, run.layout).stages


def in_short(stage):
    return {step.name: [(times, *filter(None, cut)) for times, cut in step.cuts] for step in stage.steps}


def test_the_cuts_of_a_board_stage_by_stage():
    stages = stages_of(*workshop())
    assert [stage.rips for stage in stages] == [True, False, True]
    assert list(map(in_short, stages)) == [
        {"": [(1, "part", 396.5, "A"), (1, "part", 396.5, "B"), (1, "offcut", "1980 × 429")]},
        {
            "A": [(2, "piece", 716, "door"), (1, "part", 300, "A1"), (1, "offcut", "236 × 396.5")],
            "B": [(2, "piece", 716, "door"), (1, "piece", 100, "cleat", 350), (1, "offcut", "436 × 396.5")],
        },
        {"A1": [(2, "piece", 190, "shelf")]},
    ]


def test_freeing_an_offcut_from_a_lone_piece_is_no_stage():
    job, order = workshop()
    job.result.machine.min_offcut = 40
    assert in_short(stages_of(job, order)[1])["B"][1] == (1, "piece", 100, "cleat", 350, "100 × 42.5")


def test_the_cuts_of_a_bar_keep_every_decimal():
    (stage,) = stages_of(*workshop(), index=1)
    assert in_short(stage) == {"": [(2, "piece", 1200.125, "rail"), (1, "offcut", "1591.75")]}


@pytest.mark.parametrize("seed", range(30))
def test_following_the_list_on_a_saw_gives_the_pieces_and_the_offcuts(seed):
    job, order = random_plan(seed, element_count=2 + seed % 9)
    run, kerf = job.result.plan[0], job.result.machine.kerf
    on_the_table, pieces, offcuts = {"": [(2800, 2070)]}, Counter(), Counter()
    stages = stages_of(job, order)
    assert len(stages) <= 3
    for stage in stages:
        for step in stage.steps:
            parts = on_the_table.pop(step.name)
            assert len(parts) == step.copies
            for part in parts:
                across, left = part if stage.rips else part[::-1]
                for cut in (cut for times, cut in step.cuts for _ in range(times)):
                    taken = left if cut.fence is None else cut.fence
                    assert 0 < taken <= left
                    left -= taken + (0 if cut.kind == "shaving" else kerf)
                    assert (cut.recut or 0) < across
                    sides = (cut.recut or across, taken)[:: 1 if stage.rips else -1]
                    if cut.kind == "part":
                        on_the_table.setdefault(cut.name, []).append(sides)
                    pieces[cut.name, sides] += cut.kind == "piece"
                    offcuts[sides] += cut.kind == "offcut"
                    if cut.spare:
                        spare = (across - cut.recut - kerf, taken)[:: 1 if stage.rips else -1]
                        assert cut.spare == "{:g} × {:g}".format(*spare)
                        offcuts[spare] += 1
    assert not on_the_table
    sizes = {element.id: (element.length, element.width) for element in order.elements}
    assert +pieces == {(name, sizes[name]): count for name, count in run.elements.items()}
    assert +offcuts == Counter((offcut.length, offcut.width) for offcut in run.offcuts)
