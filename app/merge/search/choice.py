"""Finds the best stack to add: the search's hot loop."""

from typing import Any

import numpy as np

from app.merge.compiled import inline, lowest_bit
from app.merge.search.catalog import Catalog
from app.merge.search.lanes import LANES, add, any_above, lane, load, multiply, spread, store, subtract, where_above
from app.merge.search.state import State, mark_unrated, penalty, random_below, random_share
from app.merge.subset_sum import WORD


@inline
def _miss_with_stack(record: Any, height: int, count: int, keep: int) -> int:
    """An element's miss once a stack is added, trimming both it and the others. Never too low."""
    if height * count <= record.lack:
        return int(record.lack - height * count)
    pieces = max(keep, min(count, int(record.miss / height)))
    best = record.miss - height * pieces
    # Each further piece on the new stack has to come off the others.
    pieces = max(keep, int(record.lack / height))
    while best and pieces <= count:
        surplus = height * pieces - record.lack
        if surplus >= WORD:
            break
        if surplus >= 0 and record.losable >> np.uint64(surplus):
            miss = lowest_bit(record.losable >> np.uint64(surplus))
            if best < 0 or miss < best:
                best = miss
        pieces += 1
    return int(best)


@inline
def _rate_parts(catalog: Catalog, state: State, element: int) -> None:
    record, heights = state.elements[element], load(state.gains, len(state.gains) - 1)
    present = penalty(record, record.miss)
    for part in range(catalog.first_part[element], catalog.first_part[element + 1]):
        if record.miss <= 0 and not catalog.keep[part]:
            store(state.gains, part, spread(0))
            continue
        made = multiply(heights, spread(catalog.count[part]))
        gain = multiply(made, spread(record.weight))
        store(state.gains, part, where_above(spread(record.lack), made, gain, spread(present)))
        if catalog.surplus_allowed or (record.lack > 0 and state.heights[-1] * catalog.count[part] <= record.lack):
            continue
        for k in range(LANES):
            miss = _miss_with_stack(record, state.heights[k], catalog.count[part], catalog.keep[part])
            state.gains[part, k] = present - penalty(record, miss)


@inline
def _refresh_gains(catalog: Catalog, state: State) -> None:
    for place in range(state.totals[0].unrated):
        element = state.unrated[place]
        state.elements[element].unrated = False
        _rate_parts(catalog, state, element)
    state.totals[0].unrated = 0


@inline
def _likely_height(catalog: Catalog, state: State, element: int) -> int:
    """A height at which some pattern just meets what an element is short of."""
    miss = abs(state.elements[element].miss)
    parts = np.int64(catalog.first_part[element + 1]) - np.int64(catalog.first_part[element])
    choice = min(random_below(state, parts), random_below(state, parts))
    count = catalog.count[np.int64(catalog.first_part[element]) + choice]
    height = (miss + (count - 1 if catalog.surplus_allowed else 0)) // count
    return int(max(1, min(height, catalog.stack_size)))


@inline
def _insert_height(state: State, filled: int, height: int) -> int:
    for k in range(filled):
        if state.heights[k] == height:
            return filled
    place = filled
    while place and state.heights[place - 1] > height:
        state.heights[place] = state.heights[place - 1]
        place -= 1
    state.heights[place] = height
    return filled + 1


@inline
def _draw_heights(catalog: Catalog, state: State, anchor: int) -> None:
    """Picks the heights to rate, in rising order, where there are more heights than lanes."""
    totals = state.totals[0]
    filled = _insert_height(state, 0, min(catalog.stack_size, state.elements[anchor].miss))
    for attempt in range(2 * LANES):
        element = anchor if attempt < state.tune[8] else state.missed[random_below(state, totals.missed)]
        if filled < LANES:
            filled = _insert_height(state, filled, _likely_height(catalog, state, element))
    height = 1
    while filled < LANES:
        filled = _insert_height(state, filled, height)
        height += 1
    for k in range(LANES):
        state.gains[-1, k] = state.heights[k]
    for element in range(len(state.elements)):
        if state.elements[element].miss or catalog.binding[element]:
            mark_unrated(state, element)


@inline
def _draw_anchor(state: State) -> int:
    """A short element, more likely one with a high penalty; -1 when none is short."""
    anchor, highest = -1, 0.0
    for place in range(state.totals[0].missed):
        record = state.elements[state.missed[place]]
        urgency = penalty(record, record.miss) * (state.tune[9] + random_share(state))
        if record.miss > 0 and urgency > highest:
            anchor, highest = state.missed[place], urgency
    return anchor


@inline
def _shortlist(catalog: Catalog, state: State, anchor: int, thorough: bool) -> int:
    """Lists the anchor's candidates, but for those of which a large part would be wasted."""
    unwanted = np.uint64(0) if thorough else ~np.uint64(0)
    for place in range(state.totals[0].missed):
        unwanted &= ~(np.uint64(1) << np.uint64(state.missed[place] & 63))
    size = np.uint64(0)
    for place in range(catalog.first_candidate[anchor], catalog.first_candidate[anchor + 1]):
        state.shortlist[size] = catalog.candidates[place]
        size += np.uint64(catalog.needs[place] & unwanted == 0)  # no branch to mispredict
    return int(np.int64(size))


@inline
def best_stack(catalog: Catalog, state: State, barred: int, least: float, thorough: bool) -> tuple[int, int]:
    """The (pattern, height) that gains most, among those that yield one short element."""
    anchor = _draw_anchor(state)
    if anchor < 0:
        return -1, 0
    if catalog.stack_size > LANES:
        _draw_heights(catalog, state, anchor)
    _refresh_gains(catalog, state)
    heights = load(state.gains, len(state.gains) - 1)
    best, best_pattern, best_height = least, -1, 0
    for place in range(_shortlist(catalog, state, anchor, thorough)):
        pattern = state.shortlist[place]
        gain = subtract(spread(-catalog.stacking[pattern]), multiply(heights, spread(catalog.production[pattern])))
        for entry in range(catalog.start[pattern], catalog.start[pattern + 1]):
            gain = add(gain, load(state.gains, catalog.part[entry]))
        if any_above(gain, spread(best)) and pattern != barred:
            allowed = min(catalog.tallest[pattern], state.stock_left[catalog.stock[pattern]])
            for k in range(LANES):
                if lane(gain, k) > best and state.heights[k] <= allowed:
                    best, best_pattern, best_height = lane(gain, k), np.int64(pattern), state.heights[k]
    return best_pattern, best_height
