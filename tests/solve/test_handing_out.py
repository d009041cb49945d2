import random
from collections import Counter
from itertools import pairwise

import pytest

from app.schemas import Element
from app.solve.handing_out import Batch, Shares, hand_out
from app.solve.kinds import Kind


def handed_out(demands, runs, stack_size=None, most=None):
    """`runs` are (sheets, places). Returns the batches, and what each member got."""
    members = [Element(id=f"m{k}", demand=demand) for k, demand in enumerate(demands)]
    kinds = {"m0": Kind(members, most or list(demands), may_cost_stacks=True)}
    whole = [Batch(sheets, stack_size, Counter(m0=places)) for sheets, places in runs]
    hand_out(kinds, whole, Shares(kinds, {"m0": sum(sheets * places for sheets, places in runs)}))
    batches = [batch for run in whole for batch in run.siblings]
    assert not any(batch.open.total() for batch in batches)
    assert [sum(batch.height for batch in run.siblings) for run in whole] == [sheets for sheets, _ in runs]
    return batches, [sum(batch.height * batch.given[m.id] for batch in batches) for m in members]


def test_no_run_is_divided_where_the_heights_add_up_though_the_tallest_first_would_not():
    batches, got = handed_out([6, 4], [(3, 2), (2, 2)])
    assert (len(batches), got) == (2, [6, 4])


def test_an_over_run_is_used_to_keep_a_run_whole():
    batches, got = handed_out([4, 5], [(5, 2)], most=[5, 5])
    assert (len(batches), got) == (1, [5, 5])


def test_a_run_is_divided_between_its_stacks_where_it_can_be():
    batches, got = handed_out([3, 11], [(5, 1), (9, 1)], stack_size=3)
    assert got == [3, 11] and sum(batch.stacks(batch.height) for batch in batches) == 2 + 3


def test_millions_of_pieces_take_no_longer():
    batches, got = handed_out([7_000_003, 2_999_997], [(1_000_000, 9), (1, 1_000_000)])
    assert (len(batches), got) == (2, [7_000_003, 2_999_997])


@pytest.mark.parametrize("seed", range(3))
def test_every_member_gets_its_demand_and_no_more_than_its_most(seed):
    chance = random.Random(seed)
    for _ in range(300):
        runs = [(chance.randint(1, 12), chance.randint(1, 4)) for _ in range(chance.randint(1, 5))]
        total = sum(sheets * places for sheets, places in runs)
        edges = sorted({0, total, *(chance.randint(1, total) for _ in range(chance.randint(1, 5)))})
        shares = [high - low for low, high in pairwise(edges)]
        demands = [max(1, share - chance.choice([0, 0, 2])) for share in shares]
        most = [share + chance.choice([0, 0, 1]) for share in shares]
        batches, got = handed_out(demands, runs, chance.choice([None, 3]), most)
        assert all(low <= n <= high for low, n, high in zip(demands, got, most, strict=True))
        assert sum(got) == total and len(batches) < len(runs) + len(demands)


def test_a_partial_plan_gives_no_member_too_many():
    _, got = handed_out([4, 4, 4], [(3, 2)])
    assert sum(got) == 6 and max(got) <= 4
