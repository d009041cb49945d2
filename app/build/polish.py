"""Among plans of the same cost, looks for one with fewer runs and a larger offcut."""

import dataclasses

from app.build.model.progress import BuildProgress
from app.build.model.sheets import plan_cost, stacks_of
from app.build.search.layout_episode import LayoutEpisode
from app.compiled import Flags

# In units of the dearest sheet. Neither may outweigh a real cost; the progress refuses what does.
_RUN_COST, _GATHERING = 1e-4, 2e-5
_WEIGHT = 1e3  # of a piece, beyond its area: so high that the plan stays whole


def polish(progress: BuildProgress, moves: int, seed: int, stop_flag: Flags) -> None:
    best, order = progress.best, progress.order
    # Where stacks are free, a run is one stack of any height that costs a little.
    nominal = {"stacking_cost": _RUN_COST * order.cost_unit, "max_stack_size": None}
    stocks = [stock if stock.stacking_cost else stock.model_copy(update=nominal) for stock in order.stocks]
    order = dataclasses.replace(order, stocks=stocks, patterns=[])
    # The search counts stacks, not runs, so it would break up a run of several.
    stacks = stacks_of(best.plan, order.tallest)
    alone = [bool(s.sheet.codes) and s.height == best.plan[s.sheet] for s in stacks]
    movable = [stack for stack, free in zip(stacks, alone, strict=True) if free]
    fixed = [stack for stack, free in zip(stacks, alone, strict=True) if not free]
    if best.unmade or not movable:
        return
    episode = LayoutEpisode(
        order, movable, fixed, _WEIGHT * (1 + order.shares), plan_cost(order, best.plan), seed
    )
    episode.totals["reward"] = _GATHERING
    for _ in episode.run(moves, 0.0, stop_flag):
        pass
    if plan := episode.best_plan():
        progress.offer(plan)
