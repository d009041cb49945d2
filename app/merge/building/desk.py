"""What the building kernels work on: the open demand, the stock that is left, and a rack of layouts."""

from typing import NamedTuple

import numpy as np

from app.compiled import Ints, inline, part
from app.layout.fill.bench import Bench, element_of, make_offer, random_below, random_share, withdraw_offers
from app.layout.geometry import Records

NEED = np.dtype(
    [
        ("lack", "i8"),  # pieces still to make; negative for a surplus
        ("slack", "i8"),  # the largest surplus allowed
        ("before", "i8"),  # `lack` before the present move
        ("listed", "i8"),  # whether it is in Desk.listed
        ("key", "i8"),  # a random number, for fingerprints
        ("weight", "f8"),  # what a piece is worth while it is short
        ("toll", "f8"),  # what it is worth to be short no more
        ("area", "f8"),
    ],
    align=True,
)
SUPPLY = np.dtype(
    [
        ("left", "i8"),
        ("tallest", "i8"),
        ("key", "i8"),
        ("production", "f8"),
        ("stacking", "f8"),
        ("price", "f8"),  # of a scarce sheet, beyond its cost
    ],
    align=True,
)
# A stack in the rack; none at height 0.
ROW = np.dtype(
    [
        ("frame", "i8"),
        ("height", "i8"),
        ("copies", "i8"),
        ("size", "i8"),  # pieces on one sheet
        ("key", "i8"),  # equal for layouts with the same stock and pieces
        ("holds", "i8"),  # bit (element mod 64) for each of its elements
        ("leftovers", "f8"),
    ],
    align=True,
)
COUNTS = np.dtype([("listed", "i8"), ("stacks", "i8"), ("work", "i8")], align=True)
_FRAME_TRIES, _SHORT_TRIES = 24, 8
_FURTHER_PIECE = 0.55  # chance that a height is drawn for one more piece on each sheet
_MOST_OFFERED = 512  # elements; of more, a sample is offered, so that a sheet takes no longer in a huge order


class Desk(NamedTuple):
    bench: Bench
    counts: Records  # one record
    needs: Records  # by element
    listed: Ints  # the elements that are short, and those that the present move has touched
    supplies: Records  # by stock
    rows: Records
    codes: Ints  # [row]: its layout


@inline
def stack_cost(desk: Desk, frame: int, height: int) -> float:
    supply = desk.supplies[desk.bench.frames[frame].stock]
    return float(supply.production * height + supply.stacking)


@inline
def tallest_on(desk: Desk, frame: int) -> int:
    supply = desk.supplies[desk.bench.frames[frame].stock]
    return int(min(supply.tallest, supply.left))


@inline
def touch(desk: Desk, element: int) -> None:
    """Must come before a change of `lack`."""
    if not desk.needs[element].listed:
        desk.needs[element].listed = 1
        desk.listed[desk.counts[0].listed] = element
        desk.counts[0].listed += 1


@part
def settle(desk: Desk) -> None:
    """Ends a move: only the elements that are short stay listed."""
    kept = 0
    for place in range(desk.counts[0].listed):
        need = desk.needs[desk.listed[place]]
        need.before, need.listed = need.lack, need.lack > 0
        desk.listed[kept] = desk.listed[place]
        kept += need.listed
    desk.counts[0].listed = kept


@part
def offer_what_is_short(desk: Desk, height: int) -> float:
    """Offers the builder the pieces that a stack of this height can make. Returns their worth on a sheet."""
    bench, total = desk.bench, 0.0
    withdraw_offers(bench)
    stride = 1 + desk.counts[0].listed // _MOST_OFFERED
    for place in range(random_below(bench, stride) if stride > 1 else 0, desk.counts[0].listed, stride):
        need = desk.needs[desk.listed[place]]
        if need.lack <= 0 or need.lack + need.slack < height:
            continue
        most, rest = divmod(need.lack, height)
        if rest and height - rest <= need.slack and (not most or random_below(bench, 2)):
            most, rest = most + 1, 0
        worth = (need.weight * (need.lack - rest) + need.toll * (not rest)) / height
        if worth > 0:
            make_offer(bench, desk.listed[place], most, worth / most)
            total += worth
    desk.counts[0].work += 1
    return total


@part
def stack_worth(desk: Desk, height: int, first: int) -> float:
    """What a stack of the bench's pieces from `first` on takes off the penalty."""
    bench, worth = desk.bench, 0.0
    for place in range(first, bench.sheet[0].pieces):
        need = desk.needs[element_of(bench.codes[place])]
        if need.lack > 0:
            worth += need.weight * min(height, need.lack) + need.toll * (need.lack <= height)
        need.lack -= height
    for place in range(first, bench.sheet[0].pieces):
        desk.needs[element_of(bench.codes[place])].lack += height
    return worth


@inline
def _holds(desk: Desk, frame: int, element: int) -> bool:
    room, fits = desk.bench.frames[frame], False
    for shape in range(2 * element, 2 * element + 2):
        size = desk.bench.shapes[shape]
        fits |= (
            size.along <= room.length and size.across <= room.width and size.allowed >> room.crosswise & 1 > 0
        )
    return fits


@part
def draw_frame(desk: Desk, element: int) -> int:
    """A frame with stock left that can hold the element, or -1."""
    frames = len(desk.bench.frames)
    start = random_below(desk.bench, frames)
    for step in range(_FRAME_TRIES + frames):
        frame = random_below(desk.bench, frames) if step < _FRAME_TRIES else (start + step) % frames
        if tallest_on(desk, frame) > 0 and _holds(desk, frame, element):
            return frame
    return -1


@part
def draw_short(desk: Desk) -> int:
    """An element that is short, more likely one that is worth much; -1 when none is."""
    best, highest, listed = -1, -1.0, desk.counts[0].listed
    start = random_below(desk.bench, listed)
    for step in range(listed):
        element = desk.listed[start + step - listed * (start + step >= listed)]
        need = desk.needs[element]
        if need.lack > 0:
            urgency = (need.weight * need.lack + need.toll) * random_share(desk.bench) ** 3
            if urgency > highest:
                best, highest = element, urgency
            if step > _SHORT_TRIES:
                break
    return best


@inline
def draw_height(desk: Desk, element: int, tallest: int) -> int:
    """A height at which a few pieces on each sheet make about what an element is short of."""
    need, pieces = desk.needs[element], 1
    while random_share(desk.bench) < _FURTHER_PIECE:
        pieces += 1
    height = -(-need.lack // pieces)
    if height * pieces - need.lack > need.slack:
        height -= 1
    return int(max(1, min(height, tallest)))


@part
def rack_sheet(desk: Desk, row: int, height: int) -> None:
    """Copies the bench's sheet into the rack."""
    bench, stack = desk.bench, desk.rows[row]
    stack.frame, stack.size, stack.height, stack.copies = (
        bench.sheet[0].frame,
        bench.sheet[0].pieces,
        height,
        1,
    )
    key, holds = desk.supplies[bench.frames[stack.frame].stock].key, 0
    for place in range(stack.size):
        desk.codes[row, place] = bench.codes[place]
        key += desk.needs[element_of(bench.codes[place])].key
        holds |= 1 << (element_of(bench.codes[place]) & 63)
    stack.key, stack.holds = key, holds


@part
def copy_row(desk: Desk, source: int, target: int) -> None:
    desk.rows[target] = desk.rows[source]
    for place in range(desk.rows[source].size):
        desk.codes[target, place] = desk.codes[source, place]


@part
def drop_unwanted(desk: Desk, row: int) -> None:
    """Takes the pieces off a row that its stack would make too many of."""
    stack, kept = desk.rows[row], 0
    for place in range(stack.size):
        need = desk.needs[element_of(desk.codes[row, place])]
        if need.lack > 0 and need.lack + need.slack >= stack.height:
            need.lack -= stack.height
            desk.codes[row, kept] = desk.codes[row, place]
            kept += 1
    stack.size = kept
    for place in range(kept):
        desk.needs[element_of(desk.codes[row, place])].lack += stack.height


@part
def book(desk: Desk, row: int, times: int) -> None:
    """Counts so many of a row's stack as cut; or, where `times` is negative, as cut no more."""
    sheets = desk.rows[row].height * times
    desk.supplies[desk.bench.frames[desk.rows[row].frame].stock].left -= sheets
    for place in range(desk.rows[row].size):
        element = element_of(desk.codes[row, place])
        touch(desk, element)
        desk.needs[element].lack -= sheets
