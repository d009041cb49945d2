"""The proofs for one lot, from the cheap ones to the dear one."""

import contextlib
import math
import time

from app.compiled import Floats
from app.layout.capacity import Yardstick, staged_worth
from app.layout.listing import Lister, TooMany
from app.merge.building.board import Board
from app.merge.building.lot import Lot
from app.merge.building.merging import Merge
from app.merge.building.proof.bars import BarProof
from app.merge.building.proof.heights import heights_bound
from app.merge.building.proof.whole_sheets import plain_yardsticks, whole_sheets_bound
from app.merge.building.sheets import Sheet, built_sheet
from app.merge.model.progress import Options, would_prove

_MOST_LISTED = 4000  # patterns, of which a merge could still prove the best plan
_LISTING_STEPS = 100_000  # about a tenth of a second


def _rough_count_of_patterns(lot: Lot) -> int:
    """The ways to choose as many pieces as a sheet tends to hold."""
    wanted = lot.demand[lot.demand > 0].tolist()
    pieces = min(math.ceil(0.8 / lot.shares[lot.demand > 0].mean()), lot.most_pieces, 50)
    return min(math.comb(len(wanted) + pieces, pieces), math.prod(n + 1 for n in wanted))


class Prover:
    def __init__(self, board: Board) -> None:
        self._board, self._lot = board, board.lot
        self.yardsticks: list[Yardstick] = []
        self._bars: BarProof | None = None
        self._listed: list[Sheet] | None = None  # every plan that costs less than `_listed_below` is of these
        self._listed_below = -1.0

    def bound_by_sizes(self) -> None:
        for yardstick in plain_yardsticks(self._lot):
            self._measure(yardstick)

    def bound_bars(self, prices: Floats, stock_prices: Floats) -> None:
        self._bars = BarProof(self._lot, prices, stock_prices, self._board.stop_flag)
        self._board.raise_bound(self._bars.bound)
        self._measure(self._bars.yardstick)

    def bound_panels(self, prices: Floats) -> None:
        if yardstick := staged_worth(self._lot.geometry, prices * (self._lot.demand > 0)):
            self._measure(yardstick)

    def bound_by_heights(self, deadline: float) -> bool:
        """Returns whether SCIP finished. The bound of an unfinished search may not close the gap."""
        board, lot = self._board, self._lot
        bound, final = heights_bound(lot, self.yardsticks, max(0.0, deadline - time.monotonic()))
        if final or not would_prove(lot, bound, board.cost):
            board.raise_bound(bound)
        return final

    def _measure(self, yardstick: Yardstick) -> None:
        self.yardsticks.append(yardstick)
        self._board.raise_bound(whole_sheets_bound(self._lot, yardstick))

    def has_every_pattern(self) -> bool:
        """Whether all the patterns that a cheaper plan could use are few enough to be listed."""
        cost = self._board.cost
        if self._bars and cost != self._listed_below:
            self._listed = self._bars.patterns_within(cost - self._lot.cost_step, _MOST_LISTED)
            self._listed_below = cost
        elif self._lot.geometry.flat and self._listed_below < 0:
            self._listed, self._listed_below = self._every_panel(), float("inf")
        return self._listed is not None

    def merge_every_pattern(self, options: Options, deadline: float) -> None:
        """The bound of that pool holds for the machine."""
        merge = Merge(self._board, self._listed or [], options, deadline)
        merge.run("auto")
        self._board.raise_bound(min(merge.bound, self._listed_below))

    def _every_panel(self) -> list[Sheet] | None:
        lot = self._lot
        if _rough_count_of_patterns(lot) <= _MOST_LISTED:
            lister, frames = Lister(lot.geometry, lot.demand, _LISTING_STEPS), range(len(lot.geometry.frames))
            with contextlib.suppress(TooMany):
                return [built_sheet(lot, k, codes) for k in frames for codes in lister.full_layouts(k)]
        return None
