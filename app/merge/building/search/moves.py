"""One move: take pieces off a few related stacks, refill them from what is short, and add stacks that pay."""

from typing import NamedTuple

import numpy as np

from app.compiled import Ints, inline, part
from app.layout.fill.bench import element_of, lay_out, leftovers, random_below, random_share
from app.layout.fill.filling import fill, take_off
from app.layout.geometry import Records
from app.merge.building.desk import (
    Desk,
    book,
    copy_row,
    draw_frame,
    draw_height,
    draw_short,
    drop_unwanted,
    offer_what_is_short,
    rack_sheet,
    settle,
    stack_cost,
    stack_worth,
    tallest_on,
)

MOST_CHANGED = 12  # stacks in one move; the rack's last rows hold them as they were
NOISE = 1e-10  # of the dearest sheet

MOST_CHOSEN = 3  # stacks that a move starts with
# Chances that one shares an element with another of them, or holds a short one; or else, that it is loose.
RELATED, HOLDING_SHORT, LOOSE = 0.4, 0.3, 0.5
LOOSE_RIVALS = 2  # other stacks that a loose one is drawn against
DROP, NEW_HEIGHT, NEW_STOCK, TAKE_OFF = 0.15, 0.35, 0.15, 0.85  # chances of what happens to each
ONE_SHEET, JOINED = 0.5, 0.15  # chances that a height changes by 1, or by another stack's
TALLEST_FIRST = 0.8  # chance of refilling in that order
NEW_STACK_TRIES = 2
FORMER_HEIGHT = 0.25  # chance that a new stack is as high as one of the move was

TOTALS = np.dtype(
    [
        ("cost", "f8"),
        ("penalty", "f8"),
        ("gathered", "f8"),  # the sum of the stacks' `leftovers`
        ("gathering", "f8"),  # the reward for each unit of that
        ("best_cost", "f8"),
        ("best_gathered", "f8"),
        ("best_unmade", "f8"),  # area
        ("best_stacks", "i8"),
        ("room", "i8"),  # rows for the plan; as many follow for the best plan
        ("changed", "i8"),
        ("moves", "i8"),
    ],
    align=True,
)


class Search(NamedTuple):
    totals: Records  # one record
    changed: Ints  # the rows of the present move; from MOST_CHANGED on, the same in the order of work


@part
def penalty(desk: Desk) -> float:
    total = 0.0
    for place in range(desk.counts[0].listed):
        need = desk.needs[desk.listed[place]]
        total += (need.weight * need.lack + need.toll) * (need.lack > 0)
    return total


@inline
def objective(search: Search) -> float:
    totals = search.totals[0]
    return float(totals.cost + totals.penalty - totals.gathering * totals.gathered)


@inline
def _saved_row(desk: Desk, place: int) -> int:
    return len(desk.rows) - 1 - place


@part
def _count(desk: Desk, search: Search, row: int, times: int) -> None:
    stack = desk.rows[row]
    if stack.height:
        book(desk, row, times)
        search.totals[0].cost += stack_cost(desk, stack.frame, stack.height) * times
        search.totals[0].gathered += stack.leftovers * times


@inline
def _join_move(desk: Desk, search: Search, row: int) -> None:
    totals = search.totals[0]
    for place in range(totals.changed):
        if search.changed[place] == row:
            return
    copy_row(desk, row, _saved_row(desk, totals.changed))
    search.changed[totals.changed] = row
    totals.changed += 1


@inline
def _stack_holding(desk: Desk, element: int) -> int:
    stacks = desk.counts[0].stacks
    for _ in range(min(stacks, 200)):
        row = random_below(desk.bench, stacks)
        if desk.rows[row].holds >> (element & 63) & 1:
            for place in range(desk.rows[row].size):
                if element_of(desk.codes[row, place]) == element:
                    return row
    return random_below(desk.bench, stacks)


@inline
def _loose_stack(desk: Desk) -> int:
    """A low or wasteful stack, more likely than not."""
    bench, rows = desk.bench, desk.rows
    row, by_height = random_below(bench, desk.counts[0].stacks), random_below(bench, 2)
    for _ in range(LOOSE_RIVALS):
        other = random_below(bench, desk.counts[0].stacks)
        if by_height and rows[other].height != rows[row].height:
            row = other if rows[other].height < rows[row].height else row
        elif rows[other].leftovers > rows[row].leftovers:
            row = other
    return row


@inline
def _choose_stacks(desk: Desk, search: Search) -> None:
    bench, totals = desk.bench, search.totals[0]
    for _ in range(1 + random_below(bench, MOST_CHOSEN) if desk.counts[0].stacks else 0):
        kind, element = random_share(bench), -1
        if kind < RELATED and totals.changed:
            row = search.changed[random_below(bench, totals.changed)]
            element = element_of(desk.codes[row, random_below(bench, desk.rows[row].size)])
        elif kind > 1 - HOLDING_SHORT and desk.counts[0].listed:
            element = desk.listed[random_below(bench, desk.counts[0].listed)]
        if element >= 0:
            row = _stack_holding(desk, element)
        elif random_share(bench) < LOOSE:
            row = _loose_stack(desk)
        else:
            row = random_below(bench, desk.counts[0].stacks)
        _join_move(desk, search, row)


@inline
def _other_height(desk: Desk, search: Search, row: int) -> int:
    bench, stack = desk.bench, desk.rows[row]
    kind, tallest = random_share(bench), tallest_on(desk, stack.frame)
    other = desk.rows[_saved_row(desk, random_below(bench, search.totals[0].changed))]
    if kind < ONE_SHEET:
        height = stack.height + 2 * random_below(bench, 2) - 1
    elif kind < ONE_SHEET + JOINED:
        height = stack.height + other.height
    else:
        element = element_of(desk.codes[row, random_below(bench, stack.size)])
        height = draw_height(desk, element, tallest)
    return int(min(height, tallest))


@inline
def _ruin(desk: Desk, search: Search, row: int) -> None:
    """Drops a stack, or changes its height or its stock, or takes pieces off it."""
    bench, stack = desk.bench, desk.rows[row]
    kind = random_share(bench)
    if kind < DROP:
        stack.height = 0
    elif kind < DROP + NEW_HEIGHT and tallest_on(desk, stack.frame) > 1:
        stack.height = _other_height(desk, search, row)
    elif kind > 1 - NEW_STOCK and len(desk.supplies) > 1:
        frame = draw_frame(desk, element_of(desk.codes[row, random_below(bench, stack.size)]))
        lay_out(bench, stack.frame if frame < 0 else frame, desk.codes[row], stack.size)
        rack_sheet(desk, row, stack.height)
    stack.height = min(stack.height, tallest_on(desk, stack.frame))
    if stack.height and random_share(bench) < TAKE_OFF:
        stack.size = take_off(bench, desk.codes[row], stack.size)
    drop_unwanted(desk, row)


@inline
def _order_rows(desk: Desk, search: Search) -> None:
    """Tallest first, since lower stacks can take what tall ones leave."""
    order = search.changed[MOST_CHANGED:]
    by_height = random_share(desk.bench) < TALLEST_FIRST
    for count in range(search.totals[0].changed):
        row, place = search.changed[count], count
        while place and by_height and desk.rows[order[place - 1]].height < desk.rows[row].height:
            order[place] = order[place - 1]
            place -= 1
        order[place] = row


@part
def _fill_row(desk: Desk, search: Search, row: int) -> None:
    """Fills a booked stack, and keeps it only if it pays."""
    bench, stack = desk.bench, desk.rows[row]
    offer_what_is_short(desk, stack.height)
    lay_out(bench, stack.frame, desk.codes[row], stack.size)
    fill(bench)
    _count(desk, search, row, -1)
    pays = stack_worth(desk, stack.height, 0) > stack_cost(desk, stack.frame, stack.height)
    rack_sheet(desk, row, stack.height * pays)
    stack.leftovers = leftovers(bench)
    _count(desk, search, row, 1)


@inline
def _add_stack(desk: Desk, search: Search) -> bool:
    """Adds the best of a few new stacks, if one pays."""
    bench, totals, row, best = desk.bench, search.totals[0], desk.counts[0].stacks, 0.0
    if row == totals.room or totals.changed == MOST_CHANGED:
        return False
    desk.rows[row].height = 0
    for _ in range(NEW_STACK_TRIES):
        element = draw_short(desk)
        frame = draw_frame(desk, element) if element >= 0 else -1
        if frame < 0:
            continue
        height = draw_height(desk, element, tallest_on(desk, frame))
        if totals.changed and random_share(bench) < FORMER_HEIGHT:
            former = desk.rows[_saved_row(desk, random_below(bench, totals.changed))].height
            height = max(1, min(former, tallest_on(desk, frame)))
        cost = stack_cost(desk, frame, height)
        if offer_what_is_short(desk, height) * height > cost + best:
            lay_out(bench, frame, desk.codes[row], 0)
            fill(bench)
            gain = stack_worth(desk, height, 0) - cost
            if gain > best:
                best = gain
                rack_sheet(desk, row, height)
                desk.rows[row].leftovers = leftovers(bench)
    if best:
        search.changed[totals.changed] = row
        desk.rows[_saved_row(desk, totals.changed)].height = 0
        totals.changed += 1
        desk.counts[0].stacks += 1
        _count(desk, search, row, 1)
    return best > 0


@inline
def _undo(desk: Desk, search: Search) -> None:
    for place in range(search.totals[0].changed):
        row, saved = desk.rows[search.changed[place]], desk.rows[_saved_row(desk, place)]
        desk.supplies[desk.bench.frames[row.frame].stock].left += row.height
        desk.supplies[desk.bench.frames[saved.frame].stock].left -= saved.height
        copy_row(desk, _saved_row(desk, place), search.changed[place])
    for place in range(desk.counts[0].listed):
        desk.needs[desk.listed[place]].lack = desk.needs[desk.listed[place]].before


@inline
def _close_gaps(desk: Desk, search: Search) -> None:
    counts = desk.counts[0]
    for place in range(search.totals[0].changed):
        row = search.changed[place]
        while row < counts.stacks and not desk.rows[row].height:
            counts.stacks -= 1
            copy_row(desk, counts.stacks, row)


@inline
def try_move(desk: Desk, search: Search) -> None:
    """Makes a random move. It is kept if cost plus penalty is no worse, or if it gives the best plan yet."""
    totals = search.totals[0]
    before, kept = objective(search), (totals.cost, totals.penalty, totals.gathered)
    totals.moves, totals.changed = totals.moves + 1, 0
    _choose_stacks(desk, search)
    _order_rows(desk, search)
    for place in range(totals.changed):
        _count(desk, search, search.changed[place], -1)
    for place in range(totals.changed):
        _ruin(desk, search, search.changed[MOST_CHANGED + place])
        _count(desk, search, search.changed[MOST_CHANGED + place], 1)
    _order_rows(desk, search)
    for place in range(totals.changed):
        if desk.rows[search.changed[MOST_CHANGED + place]].height:
            _fill_row(desk, search, search.changed[MOST_CHANGED + place])
    while _add_stack(desk, search):
        pass
    totals.penalty = penalty(desk)
    is_record = totals.penalty == 0 and totals.cost < totals.best_cost - NOISE
    if objective(search) > before + NOISE and not is_record:
        _undo(desk, search)
        totals.cost, totals.penalty, totals.gathered = kept
    _close_gaps(desk, search)
    settle(desk)
