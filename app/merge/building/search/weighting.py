"""The search's main loop: moves, and the weights that steer them towards complete, cheaper plans."""

from app.compiled import Flags, inline, is_raised, kernel
from app.layout.fill.bench import lay_out, leftovers
from app.merge.building.desk import Desk, book, copy_row, rack_sheet, settle, stack_cost
from app.merge.building.search.moves import MOST_CHANGED, NOISE, Search, penalty, try_move

TOLL_BY_WEIGHT, TOLL_BY_SETUP = 0.3, 0.2  # a toll grows by these shares: a last piece may need a setup
_HEAVIEST = 1e6  # weights stop growing here, and shrinking at its inverse


@inline
def _reweigh(desk: Desk, search: Search, pace: float, setup_cost: float) -> None:
    """Makes what is short dearer; or all cheaper, when the plan is complete or cannot be an improvement."""
    totals = search.totals[0]
    if not desk.counts[0].listed or totals.cost + totals.penalty > totals.best_cost - NOISE:
        for need in desk.needs:
            need.weight = max(need.weight * (1 - pace), need.area / _HEAVIEST)
            need.toll *= 1 - pace
    else:
        for place in range(desk.counts[0].listed):
            need = desk.needs[desk.listed[place]]
            need.weight = min(need.weight * (1 + pace), _HEAVIEST)
            need.toll += pace * (TOLL_BY_WEIGHT * need.weight + TOLL_BY_SETUP * setup_cost)
    totals.penalty = penalty(desk)


@inline
def _shelve(desk: Desk, search: Search) -> None:
    """Keeps the present layouts for merging, each in the row that its key names."""
    first = 2 * search.totals[0].room
    for row in range(desk.counts[0].stacks):
        place = first + (desk.rows[row].key >> 8) % (len(desk.rows) - MOST_CHANGED - first)
        if desk.rows[place].key != desk.rows[row].key:
            copy_row(desk, row, place)


@inline
def _keep_if_best(desk: Desk, search: Search) -> bool:
    """Less unmade area is best, then less cost, then waste that is more gathered. True for less cost."""
    totals, unmade = search.totals[0], 0.0
    if desk.counts[0].listed and not totals.best_unmade:
        return False
    for place in range(desk.counts[0].listed):
        unmade += desk.needs[desk.listed[place]].area * desk.needs[desk.listed[place]].lack
    fuller = unmade < totals.best_unmade * (1 - 1e-12)
    cost = totals.cost if unmade <= totals.best_unmade * (1 + 1e-12) else totals.best_cost + 1
    cheaper = fuller or cost < totals.best_cost - NOISE
    if cheaper or (cost < totals.best_cost + NOISE and totals.gathered > totals.best_gathered + NOISE):
        totals.best_unmade, totals.best_cost, totals.best_gathered = unmade, totals.cost, totals.gathered
        totals.best_stacks = desk.counts[0].stacks
        for row in range(totals.best_stacks):
            copy_row(desk, row, totals.room + row)
    return bool(cheaper and not unmade)


@kernel
def book_start(desk: Desk, search: Search) -> None:
    """Counts the stacks that the rack starts with."""
    for row in range(desk.counts[0].stacks):
        stack = desk.rows[row]
        lay_out(desk.bench, stack.frame, desk.codes[row], stack.size)
        rack_sheet(desk, row, stack.height)
        stack.leftovers = leftovers(desk.bench)
        book(desk, row, 1)
        search.totals[0].cost += stack_cost(desk, stack.frame, stack.height)
        search.totals[0].gathered += stack.leftovers
    settle(desk)
    search.totals[0].penalty = penalty(desk)


@kernel
def search_on(
    desk: Desk, search: Search, until: int, sweep: int, pace: float, setup_cost: float, stop_flag: Flags
) -> bool:
    """Moves until the count of moves reaches `until`. Returns early, with True, on a cheaper whole plan."""
    totals = search.totals[0]
    while totals.moves < until and not is_raised(stop_flag):
        try_move(desk, search)
        if totals.moves % sweep == 0:
            _reweigh(desk, search, pace, setup_cost)
            _shelve(desk, search)
        if _keep_if_best(desk, search):
            return True
    return False
