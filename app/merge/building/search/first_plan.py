"""A first plan: cut a stack of high worth for its cost as often as it fits, until nothing is short."""

from app.compiled import Flags, inline, is_raised, kernel
from app.layout.fill.bench import element_of, random_below
from app.merge.building.desk import (
    Desk,
    book,
    copy_row,
    draw_frame,
    draw_height,
    draw_short,
    settle,
    stack_cost,
    tallest_on,
)
from app.merge.building.refilling import refill

FREE_SHEET = 1e-9  # added to each sheet's cost, so that free stock ranks first, by what it yields
SPARE_ROWS = 2
TRIES, REFILLS = 3, 2  # new sheets that are made for each stack; times that each is filled


@inline
def _times_wanted(desk: Desk, row: int) -> int:
    """How many of a row's stack can be cut before an element or the stock runs out."""
    stack = desk.rows[row]
    times = desk.supplies[desk.bench.frames[stack.frame].stock].left // stack.height
    book(desk, row, 1)
    for place in range(stack.size):
        need = desk.needs[element_of(desk.codes[row, place])]
        times = min(times, need.before // (need.before - need.lack))
    book(desk, row, -1)
    return int(max(1, times))


@inline
def _choose_stack(desk: Desk, row: int) -> bool:
    trial, best = len(desk.rows) - 1, 0.0
    for _ in range(TRIES):
        element = draw_short(desk)
        frame = draw_frame(desk, element) if element >= 0 else -1
        if frame < 0:
            if element >= 0:  # its stock has run out
                desk.needs[element].lack = 0
            continue
        stack = desk.rows[trial]
        stack.frame, stack.size = frame, 0
        stack.height = draw_height(desk, element, tallest_on(desk, frame))
        if random_below(desk.bench, 2):
            stack.height = min(tallest_on(desk, frame), desk.needs[element].lack)
        cost = stack_cost(desk, frame, stack.height) + FREE_SHEET * stack.height
        rating = refill(desk, trial, trial - 1, REFILLS) / cost
        if rating > best:
            best = rating
            copy_row(desk, trial, row)
    return best > 0


@kernel
def add_stacks(desk: Desk, stop_flag: Flags) -> int:
    """Fills the rack from its first row, and returns how far. Call it again while an element is listed."""
    row = 0
    while desk.counts[0].listed and row < len(desk.rows) - SPARE_ROWS and not is_raised(stop_flag):
        if _choose_stack(desk, row):
            desk.rows[row].copies = _times_wanted(desk, row)
            book(desk, row, desk.rows[row].copies)
            row += 1
        settle(desk)
    return row
