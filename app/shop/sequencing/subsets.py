"""The best sequence of a few runs, by dynamic programming over the sets of runs that have been cut."""

import numpy as np

from app.shop.sequencing.incidence import Incidence

MOST_RUNS = 20


def best_sequence(incidence: Incidence, limit: int) -> list[int] | None:
    """One with the fewest open elements, or None if that is more than `limit`."""
    count, elements = incidence.run_count, incidence.element_count
    finished = np.zeros(1 << count, np.int32)  # by set of runs: the elements that no other run yields
    np.add.at(finished, [sum(1 << run for run in runs) for runs in incidence.runs_of], 1)
    for run in range(count):
        halves = finished.reshape(-1, 2, 1 << run)
        halves[:, 1] += halves[:, 0]
    begun = elements - finished[::-1]
    most_open, last_run = np.full(1 << count, limit + 1, np.int32), np.zeros(1 << count, np.int8)
    most_open[0], layer = 0, np.zeros(1, np.intp)
    for _ in range(count):
        reached = []
        for run in range(count):
            before = layer[layer & 1 << run == 0]
            after = before | 1 << run
            most, known = np.maximum(most_open[before], begun[after] - finished[before]), most_open[after]
            better = most < known
            reached.append(after[better & (known > limit)])
            most_open[after[better]], last_run[after[better]] = most[better], run
        layer = np.sort(np.concatenate(reached))
        if not len(layer):
            return None
    sequence, cut = [], (1 << count) - 1
    while cut:
        sequence.append(int(last_run[cut]))
        cut ^= 1 << sequence[-1]
    return sequence[::-1]
