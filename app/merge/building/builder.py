"""What one thread does for one lot: a first plan, then the LP, then its tasks in turns."""

import math

from app.compiled import lowered_flag
from app.merge.building.clock import Clock
from app.merge.building.lp.master import Master, fits_an_lp
from app.merge.building.proof.prover import Prover
from app.merge.building.sheets import stacks_of
from app.merge.building.station import Station, Steps
from app.merge.building.tasks.bounding_heights import BoundingHeights
from app.merge.building.tasks.bounding_panels import BoundingPanels
from app.merge.building.tasks.merging import Merging
from app.merge.building.tasks.proving import Proving
from app.merge.building.tasks.reaching import Reaching
from app.merge.building.tasks.searching import Searching
from app.merge.building.tasks.task import Task

LARGE_FIRST = 0.2  # the first plan values a piece by its area to the power of 1 + this
LP_SHARE = 0.3  # of the time, at most
FIRST_CEILING = 0.99  # of what the first plan pays for an area
LP_PATIENCE = 12  # rounds of proposals without a gain
EPISODES_WITHOUT_HOPE = 12  # without a fuller partial plan, once it is proved that no whole one exists


class Builder:
    """The `leading` builder of a lot gives the bounds. The `shelving` one keeps sheets for merging."""

    def __init__(self, station: Station, leading: bool, shelving: bool, merging: bool) -> None:
        self.station, self.leading = station, leading
        self._prover = Prover(station.board) if leading else None
        self._tasks: list[Task] = [Searching(station, shelving), Reaching(station)]
        if self._prover:
            self._tasks += [
                task(station, self._prover) for task in (BoundingHeights, BoundingPanels, Proving)
            ]
        if shelving and merging:
            self._tasks.append(Merging(station))

    def steps(self) -> Steps:
        """The first step makes a whole plan, however little time there is."""
        station, lot, board = self.station, self.station.lot, self.station.board
        station.complete([], lot.area_prices * lot.shares**LARGE_FIRST, lowered_flag())
        if self._prover:
            self._prover.bound_by_sizes()
        yield
        if fits_an_lp(lot):
            yield from self._solve_lp()
        best, improved = board.best, 0
        while board.bound != math.inf or station.episodes < improved + EPISODES_WITHOUT_HOPE:
            yield from self._next_turn()
            if board.best is not best:
                best, improved = board.best, station.episodes
        board.stop_flag[0] = True
        yield

    def _solve_lp(self) -> Steps:
        station, board = self.station, self.station.board
        station.master = master = Master(station.lot, station.seed())
        if master.is_large and not board.best.unmade:
            master.ceilings.lower_to(station.by_area(FIRST_CEILING * board.best.cost / station.lot.cost_unit))
        master.adopt(stacks_of(station.own_plan, station.lot.tallest))
        for cost in station.solve(master, LP_SHARE * station.clock.left, LP_PATIENCE):
            station.lp_cost, station.prices = cost, master.prices
            if self._prover:
                board.prices, board.stock_prices = master.prices, master.stock_prices
            yield
        master.ceilings.lift()
        if self._prover and not station.lot.geometry.flat:
            self._prover.bound_bars(master.prices, master.stock_prices)

    def _next_turn(self) -> Steps:
        """For the task that is furthest behind its share."""
        clock = self.station.clock
        due = {task: task.seconds / share for task in self._tasks if (share := task.share())}
        task = min(due, key=due.__getitem__)
        began = clock.now
        for _ in task.turn():
            task.seconds += clock.now - began
            yield
            began = clock.now
        task.seconds, task.turns = task.seconds + clock.now - began, task.turns + 1
        yield


def take_turns(builders: list[Builder], clock: Clock) -> None:
    """One thread's work. Each lot gets its first plan; then the one that has had least time goes on."""
    steps = {builder: builder.steps() for builder in builders}
    spent = dict.fromkeys(builders, 0.0)
    clock.sharers = max(1, len(builders))
    for builder in builders:
        if builder.leading:
            next(steps[builder])
    while clock.left and (busy := [b for b in builders if not b.station.board.stop_flag[0]]):
        clock.sharers, builder, began = len(busy), min(busy, key=spent.__getitem__), clock.now
        next(steps[builder])
        spent[builder] += clock.now - began + 1e-6  # a counted clock may stand still
