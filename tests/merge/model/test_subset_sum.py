import itertools
import random

import numba
import numpy as np
import pytest

from app.merge.model.subset_sum import add_to_totals, largest_total, smallest_total, start_totals


def neighbours(stacks, limit, wanted):
    bits = np.full(limit // 64 + 1, 12345, np.uint64)
    start_totals(bits, limit)
    for height, most in stacks:
        add_to_totals(bits, limit, height, most)
    return largest_total(bits, wanted), smallest_total(bits, wanted)


@pytest.mark.slow
def test_finds_the_nearest_totals_on_both_sides():
    compiled, chance = numba.njit(neighbours), random.Random(0)
    for _ in range(300):
        stacks = [(chance.randint(1, 150), chance.randint(1, 4)) for _ in range(3)]
        totals = set(map(sum, itertools.product(*(range(0, h * n + 1, h) for h, n in stacks))))
        wanted = chance.randint(0, max(totals))
        nearest = max(t for t in totals if t <= wanted), min(t for t in totals if t >= wanted)
        assert compiled(np.array(stacks), wanted + max(stacks)[0], wanted) == nearest
