"""A closer bound for bars with setups. It has one turn.

The first LP stops early and misses some stacks, and the one that gains most lowers its whole bound.
"""

from app.build.context import Steps, ThreadContext
from app.build.proof.prover import Prover
from app.build.tasks.task import Task

WAIT_SECONDS = 0.5  # a plan matters more than its bound
BOUNDING_PART = 0.04  # of the time that is left, at most
BOUNDING_PATIENCE = 400  # rounds of proposals without a gain


class BoundingBars(Task):
    def __init__(self, context: ThreadContext, prover: Prover) -> None:
        super().__init__(context)
        self._prover, self._started = prover, context.clock.now

    def share(self) -> float:
        context, clock = self.context, self.context.clock
        if self.turns or context.order.geometry.flat or not context.master:
            return 0.0
        is_due = clock.now > self._started + WAIT_SECONDS * clock.sharers
        return float(is_due and context.lp_cost > (context.progress.bound or 0))

    def turn(self) -> Steps:
        context, order, master = self.context, self.context.order, self.context.master
        assert master
        master.ceilings.lift()
        master.reopen(order.demand, order.available)
        for _ in context.solve(master, BOUNDING_PART * context.clock.left, BOUNDING_PATIENCE):
            yield
        self._prover.bound_bars(master.prices, master.stock_prices)
