"""Quick sequences, for plans of any size."""

import numpy as np

from app.shop.sequencing.incidence import Incidence, members

_DONE = 2**60


def by_next_run(incidence: Incidence, opening: int, finishing: int) -> list[int]:
    """Takes the run of least score: `opening` for each element begun, less `finishing` for each ended."""
    runs_of = incidence.runs_of
    to_cut, last_run = [len(runs) for runs in runs_of], [sum(runs) for runs in runs_of]
    scores = np.array([opening * len(elements) for elements in incidence.elements_of], np.int64)
    np.subtract.at(scores, [runs[0] for runs in runs_of if len(runs) == 1], finishing)
    sequence = []
    for _ in range(incidence.run_count):
        run = int(scores.argmin())
        sequence.append(run)
        scores[run] = _DONE
        for element in incidence.elements_of[run]:
            if 1 < to_cut[element] == len(runs_of[element]):
                scores[runs_of[element]] -= opening
            to_cut[element] -= 1
            last_run[element] -= run  # the sum of the runs still to cut, which at last is the only one
            if to_cut[element] == 1:
                scores[last_run[element]] -= finishing
    return sequence


def by_next_element(incidence: Incidence, first: int | None = None) -> list[int]:
    """Finishes the element that opens the fewest others; of equals, the one with the most open neighbours."""
    neighbours, count = incidence.neighbours, incidence.element_count
    degrees = np.array([bits.bit_count() for bits in neighbours], np.int64)
    weight = np.int64(count + 1)
    scores = degrees * weight - degrees
    unopened, openings = (1 << count) - 1, []
    element = int(scores.argmin()) if first is None else first
    while unopened:
        scores[element] = _DONE
        if new := neighbours[element] & unopened:
            unopened ^= new
            openings.append(new)
            for opened in members(new):
                packed = np.frombuffer(neighbours[opened].to_bytes(count // 8 + 1, "little"), np.uint8)
                scores -= np.unpackbits(packed, count=count, bitorder="little") * weight
        element = int(scores.argmin())
    return incidence.as_opened(openings)
