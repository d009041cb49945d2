"""The search's main loop: moves, and the weights that steer them towards complete, cheaper plans."""

from app.merge.compiled import Flags, inline, is_raised, kernel
from app.merge.search.catalog import Catalog
from app.merge.search.moves import NOISE, try_move
from app.merge.search.state import State, mark_stale, mark_unrated, penalty, place_stack, settle


@inline
def _reweigh(state: State, pace: float, step: float) -> None:
    """Makes missed elements dearer, or all of them cheaper when the plan cannot be an improvement."""
    totals = state.totals[0]
    too_dear = totals.missed == 0 or totals.cost + state.tune[13] * totals.penalty > totals.best_cost - step * state.tune[16] - NOISE
    totals.penalty = 0.0
    for element in range(len(state.elements)):
        record = state.elements[element]
        if too_dear and not (state.tune[17] and record.miss):
            record.weight *= 1 - pace * state.tune[1]
            record.toll *= 1 - pace * state.tune[14]
        elif record.miss:
            record.weight *= 1 + pace
            record.toll += pace * (state.tune[2] * record.weight + state.tune[15])
        if record.miss:
            totals.penalty += penalty(record, record.miss)
        mark_unrated(state, element)


@inline
def _keep_if_best(state: State) -> bool:
    totals = state.totals[0]
    if totals.missed or totals.cost > totals.best_cost + NOISE:
        return False
    for slot in range(totals.top):
        state.best[slot].pattern = state.slots[slot].pattern
        state.best[slot].height = state.slots[slot].height
    cheaper = totals.cost < totals.best_cost - NOISE
    totals.best_cost = totals.cost
    return bool(cheaper)


@kernel
def fill_slots(catalog: Catalog, state: State) -> None:
    """Places the stacks that `state.best` holds."""
    for element in range(len(state.elements)):
        mark_stale(state, element)
    for slot in range(len(state.slots)):
        place_stack(catalog, state, slot, state.best[slot].pattern, state.best[slot].height)
    settle(catalog, state)


@kernel
def search(catalog: Catalog, state: State, until: int, sweep: int, pace: float, step: float, stop_flag: Flags) -> bool:
    """Moves until the count of moves reaches `until`. Returns early, with True, on a cheaper plan."""
    totals = state.totals[0]
    while totals.moves < until and not is_raised(stop_flag):
        try_move(catalog, state)
        totals.moves += 1
        if totals.moves % sweep == 0:
            _reweigh(state, pace, step)
        if _keep_if_best(state):
            return True
    return False
