import numpy as np

from app.merge.search.congruence import matching_draws


def test_every_match_adds_up_in_every_row():
    chance = np.random.default_rng(0)
    # A group of 2**32 members, and a second row that only one in four of its matches meets.
    hashes = np.stack([chance.integers(2**32, size=200) << 32, chance.integers(4, size=200) << 62]).astype(
        np.uint64
    )
    targets = hashes[:, :12].sum(axis=1)
    draws = matching_draws(hashes, np.full(200, 1 / 200), targets, 256, (3, 4096), chance)
    assert draws.shape[1] > 5
    assert (hashes[:, draws].sum(axis=1) == targets[:, None]).all()
