"""One run of the search, from given stacks of which some are free to move."""

from collections import Counter

import numpy as np

from app.merge.compiled import Flags, Floats, Ints
from app.merge.plan import Stacks
from app.merge.search.catalog import Catalog
from app.merge.search.lanes import LANES
from app.merge.search.moves import MOST_CHANGES
from app.merge.search.state import ELEMENT, SLOT, TOTALS, State
from app.merge.search.weighting import fill_slots


def new_state(catalog, available, fixed, movable, weights, cost_to_beat, seed, tune) -> State:
    elements = len(catalog.demand)
    loose = [(pattern, height, 1, 0) for pattern, height in movable.elements()]
    room = 2 * len(loose) + elements + 16
    rows = loose + [(0, 0, 1, 0)] * (room - len(loose)) + [(p, h, n, 0) for (p, h), n in fixed.items()]
    best = np.array(rows, SLOT)
    slots = best.copy()
    slots["height"] = 0
    records = np.zeros(elements, ELEMENT)
    records["lack"], records["weight"] = catalog.demand, weights
    totals = np.zeros(1, TOTALS)
    totals["best_cost"], totals["random"], totals["movable"], totals["top"] = cost_to_beat, seed, room, len(loose)
    heights = np.minimum(np.arange(1, LANES + 1), catalog.stack_size)
    gains = np.zeros((len(catalog.element) + 1, LANES), np.float32)
    gains[-1] = heights
    state = State(
        totals=totals,
        slots=slots,
        best=best,
        elements=records,
        holders=np.zeros((elements, len(slots), 2), np.uint32),
        stock_left=available.copy(),
        missed=np.zeros(elements, np.int64),
        stale=np.zeros(elements, np.int64),
        unrated=np.zeros(elements, np.int64),
        changes=np.zeros((MOST_CHANGES, 3), np.int64),
        heights=heights,
        gains=gains,
        shortlist=np.zeros(int(np.diff(catalog.first_candidate).max()) + 1, np.uint32),
        bits=np.zeros(int(catalog.demand.max()) // 64 + 1, np.uint64),
        tune=tune,
    )
    fill_slots(catalog, state)
    return state
