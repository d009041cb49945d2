"""A better sheet from a good one: take a little off, fill it again, and keep that if it is no worse."""

from app.compiled import part
from app.layout.fill.bench import element_of, lay_out
from app.layout.fill.filling import fill, take_off
from app.merge.building.desk import Desk, copy_row, offer_what_is_short, rack_sheet, stack_worth


@part
def refill(desk: Desk, row: int, scratch: int, tries: int) -> float:
    """Improves a row that is not booked, and returns the worth of its stack."""
    bench, stack, best = desk.bench, desk.rows[row], -1.0
    offer_what_is_short(desk, stack.height)
    for attempt in range(tries):
        copy_row(desk, row, scratch)
        size = take_off(bench, desk.codes[scratch], stack.size) if attempt and stack.size else stack.size
        lay_out(bench, stack.frame, desk.codes[scratch], size)
        for place in range(bench.sheet[0].pieces):
            bench.offers[element_of(bench.codes[place])].most -= 1
        fill(bench)
        for place in range(bench.sheet[0].pieces):
            bench.offers[element_of(bench.codes[place])].most += 1
        worth = stack_worth(desk, stack.height, 0)
        if worth >= best:
            best = worth
            rack_sheet(desk, row, stack.height)
    desk.counts[0].work += tries
    return best
