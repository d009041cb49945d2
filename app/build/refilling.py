"""A better sheet from a good one: take a little off, fill it again, and keep that if it is no worse."""

from app.build.model.state import BuildState, copy_row, offer_what_is_short, stack_worth, store_sheet
from app.compiled import part
from app.layout.fill.filling import fill, take_off
from app.layout.fill.packing import element_of, lay_out


@part
def refill(state: BuildState, row: int, scratch: int, tries: int) -> float:
    """Improves a row that is not booked, and returns the worth of its stack."""
    packing, stack, best = state.packing, state.rows[row], -1.0
    offer_what_is_short(state, stack.height)
    for attempt in range(tries):
        copy_row(state, row, scratch)
        size = take_off(packing, state.codes[scratch], stack.size) if attempt and stack.size else stack.size
        lay_out(packing, stack.frame, state.codes[scratch], size)
        for place in range(packing.sheet[0].pieces):
            packing.offers[element_of(packing.codes[place])].most -= 1
        fill(packing)
        for place in range(packing.sheet[0].pieces):
            packing.offers[element_of(packing.codes[place])].most += 1
        worth = stack_worth(state, stack.height, 0)
        if worth >= best:
            best = worth
            store_sheet(state, row, stack.height)
    state.counts[0].work += tries
    return best
