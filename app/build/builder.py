"""What one thread does for one material: a first plan, then the LP, then its tasks in turns."""

import heapq
import math

from app.build.context import Steps, ThreadContext
from app.build.lp.master import MasterLp, fits_an_lp
from app.build.model.clock import Clock
from app.build.model.sheets import stacks_of
from app.build.proof.prover import Prover
from app.build.tasks.backtracking import Backtracking
from app.build.tasks.bounding_heights import BoundingHeights
from app.build.tasks.bounding_panels import BoundingPanels
from app.build.tasks.merging import Merging
from app.build.tasks.proving import Proving
from app.build.tasks.recutting import Recutting
from app.build.tasks.searching import Searching
from app.build.tasks.task import Task
from app.compiled import lowered_flag

LARGE_FIRST = 0.2  # the first plan values a piece by its area to the power of 1 + this
LP_SHARE = 0.3  # of the time, at most
FIRST_CEILING = 0.99  # of what the first plan pays for an area
LP_PATIENCE = 12  # rounds of proposals without a gain
EPISODES_WITHOUT_HOPE = 12  # without a fuller partial plan, once it is proved that no whole one exists


class Builder:
    """The `leading` builder of a material gives the bounds. The `collecting` one keeps sheets for merging."""

    def __init__(self, context: ThreadContext, leading: bool, collecting: bool, merging: bool) -> None:
        self.context, self.leading = context, leading
        self._prover = Prover(context.progress) if leading else None
        self._tasks: list[Task] = [Searching(context, collecting), Backtracking(context), Recutting(context)]
        if self._prover:
            self._tasks += [
                task(context, self._prover) for task in (BoundingHeights, BoundingPanels, Proving)
            ]
        if collecting and merging:
            self._tasks.append(Merging(context))

    def steps(self) -> Steps:
        """The first step makes a whole plan, however little time there is."""
        context, order, progress = self.context, self.context.order, self.context.progress
        context.complete([], order.area_prices * order.shares**LARGE_FIRST, lowered_flag())
        if self._prover:
            self._prover.bound_by_sizes()
        yield
        if fits_an_lp(order):
            yield from self._solve_lp()
        best, improved = progress.best, 0
        while progress.bound != math.inf or context.episodes < improved + EPISODES_WITHOUT_HOPE:
            yield from self._next_turn()
            if progress.best is not best:
                best, improved = progress.best, context.episodes
        progress.stop_flag[0] = True
        yield

    def _solve_lp(self) -> Steps:
        context, progress = self.context, self.context.progress
        context.master = master = MasterLp(context.order, context.seed())
        if master.is_large and not progress.best.unmade:
            master.ceilings.lower_to(
                context.by_area(FIRST_CEILING * progress.best.cost / context.order.cost_unit)
            )
        master.adopt(stacks_of(context.own_plan, context.order.tallest))
        for cost in context.solve(master, LP_SHARE * context.clock.left, LP_PATIENCE):
            context.lp_cost, context.prices = cost, master.prices
            if self._prover:
                progress.prices, progress.stock_prices = master.prices, master.stock_prices
            yield
        master.ceilings.lift()
        if self._prover and not context.order.geometry.flat:
            self._prover.bound_bars(master.prices, master.stock_prices)

    def _next_turn(self) -> Steps:
        """For the task that is furthest behind its share."""
        clock = self.context.clock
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
    """One thread's work. Each material gets its first plan; then the one that has had least time goes on."""
    steps = {builder: builder.steps() for builder in builders}
    clock.sharers = max(1, len(builders))
    for builder in builders:
        if builder.leading:
            next(steps[builder])
    waiting = [(0.0, number, builder) for number, builder in enumerate(builders)]
    while waiting and clock.left:
        spent, number, builder = heapq.heappop(waiting)
        if not builder.context.progress.stop_flag[0]:
            clock.sharers, began = len(waiting) + 1, clock.now
            next(steps[builder])
            spent += clock.now - began + 1e-6  # a counted clock may stand still
            if not builder.context.progress.stop_flag[0]:
                heapq.heappush(waiting, (spent, number, builder))
