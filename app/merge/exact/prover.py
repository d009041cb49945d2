"""SCIP as a partner of a search: it gets turns where a proof is within reach."""

import math

from app.merge.bounds.stack_lp import Relaxation
from app.merge.exact.columns import choose_columns
from app.merge.exact.scip import solve_columns
from app.merge.model.progress import Progress

FIRST_TURN_SECONDS = 0.25
NOMINAL_NODES_A_SECOND = 400  # turns seconds into nodes where work is counted
PROVABLE_COLUMNS = 1500  # with more, SCIP proves nothing in the time of a usual job
FEW_COLUMNS = 400  # with so few a proof is likely, and SCIP gets as much time as the search
UNLIKELY_HANDICAP = 8  # else the search gets this many times as much
FEASIBILITY_COLUMNS = 8000  # while no plan is known, any plan is a gain, so the model may be larger


class Prover:
    """Gives SCIP turns that double in length, while its model is small or no plan is known."""

    def __init__(self, progress: Progress, lp: Relaxation) -> None:
        self._progress, self._lp = progress, lp
        self._turn = FIRST_TURN_SECONDS
        self._spent = self._searched = 0.0
        self._hopeless_at = -1.0  # a cost at which the model was too large

    def take_turn_if_due(self, searched: float) -> None:
        """`searched` is the time of the search since the last call."""
        progress = self._progress
        self._searched += searched
        if progress.stopped or progress.cost == self._hopeless_at or self._spent > self._searched:
            return
        columns = choose_columns(
            progress, self._lp, PROVABLE_COLUMNS if progress.plan else FEASIBILITY_COLUMNS
        )
        if progress.plan and not columns.exact:
            self._hopeless_at = progress.cost
            return
        if progress.options.iteration_limit:  # work is then counted, not timed
            solve_columns(progress, columns, math.inf, nodes=int(self._turn * NOMINAL_NODES_A_SECOND))
        else:
            solve_columns(progress, columns, self._turn, nodes=None)
        likely = len(columns.patterns) <= FEW_COLUMNS or not progress.plan
        self._spent += self._turn * (1 if likely else UNLIKELY_HANDICAP)
        self._turn *= 2
