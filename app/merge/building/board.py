"""The best plan and bound of one lot, which all threads share."""

import math
import threading
from collections.abc import Callable
from functools import cached_property, lru_cache

from app.compiled import Floats, lowered_flag
from app.layout.offcuts import Saw
from app.layout.placements import placements
from app.merge.building.lot import Lot
from app.merge.building.sheets import Sheet, Sheets, plan_cost, what_is_left, without_free_surplus
from app.merge.model.progress import ROUNDING, reaches, resolution, round_up
from app.schemas import Placement

_KEPT_LAYOUTS = 20_000
_EMPTIEST_SHEETS = 3  # the largest offcut is looked for on so many


class Ranked:
    """A plan, whole or not, and how it ranks."""

    def __init__(self, board: "Board", plan: Sheets) -> None:
        lot, self._board = board.lot, board
        self.plan = without_free_surplus(lot, plan)
        lack, stock_left = what_is_left(lot, self.plan)
        self.allowed = bool((lack + lot.slack >= 0).all() and (stock_left >= 0).all())
        self.unmade = float(lack.clip(0) @ lot.shares)
        self.cost = plan_cost(lot, self.plan)

    @cached_property
    def largest_offcut(self) -> float:
        lot, areas = self._board.lot, self._board.lot.geometry.areas.tolist()

        def free_area(sheet: Sheet) -> float:
            return lot.geometry.room_areas.item(sheet.stock) - sum(areas[e] * n for e, n in sheet.counts)

        built = sorted((sheet for sheet in self.plan if not sheet.given), key=free_area)
        offcuts = (
            offcut
            for sheet in built[-_EMPTIEST_SHEETS:]
            for offcut in self._board.saw.offcuts(self._board.layout(sheet), lot.stocks[sheet.stock])
        )
        return max((offcut.length * (offcut.width or 1) for offcut in offcuts), default=0)

    def beats(self, other: "Ranked") -> bool:
        """By less unmade area, then less cost, then fewer runs, then a larger largest offcut."""
        if not math.isclose(self.unmade, other.unmade):
            return self.unmade < other.unmade
        if abs(self.cost - other.cost) > other.cost * ROUNDING:
            return self.cost < other.cost
        if len(self.plan) != len(other.plan):
            return len(self.plan) < len(other.plan)
        return self.largest_offcut > other.largest_offcut


class Board:
    """Costs are in the user's unit, and prices in the lot's. `on_change` hears of better plans and bounds."""

    def __init__(self, lot: Lot, saw: Saw, on_change: Callable[[], None]) -> None:
        self.lot, self.saw, self._on_change = lot, saw, on_change
        self.best = Ranked(self, Sheets())
        self.bound: float | None = None  # infinite when no plan exists
        self.prices: Floats | None = None
        self.stock_prices: Floats | None = None
        self.stop_flag = lowered_flag()  # raised when no cheaper plan is to be looked for
        self._lock = threading.Lock()
        self._placements = lru_cache(_KEPT_LAYOUTS)(lambda *layout: placements(lot.geometry, *layout))

    @property
    def cost(self) -> float:
        """Of the best whole plan."""
        best = self.best
        return math.inf if best.unmade else best.cost

    @property
    def proved(self) -> bool:
        return self.cost < math.inf and reaches(self.lot, self.bound or 0, self.cost)

    @property
    def target(self) -> float:
        """The most that a cheaper plan can cost."""
        return self.cost - max(self.lot.cost_step, self.lot.least_cost * 1e-6)

    def layout(self, sheet: Sheet) -> list[Placement]:
        return self._placements(sheet.frame, sheet.codes)

    def offer(self, plan: Sheets) -> None:
        new = Ranked(self, plan)
        with self._lock:
            if not new.allowed or not new.beats(self.best):
                return
            self.best = new
            if self._refuted(self.bound or 0):
                self.bound = None
        self._changed()

    def raise_bound(self, bound: float) -> None:
        """Takes a proof that no plan costs less. Infinity says that there is no plan."""
        bound = round_up(max(bound, 0.0) * (1 - ROUNDING), self.lot.cost_step)
        with self._lock:
            if (self.bound is not None and bound <= self.bound) or self._refuted(bound):
                return
            self.bound = bound
        self._changed()

    def _refuted(self, bound: float) -> bool:
        """A checked plan outweighs a proof: a bound above its cost is a slip."""
        return bound > self.cost + resolution(self.lot, self.cost)

    def _changed(self) -> None:
        if self.proved:
            self.stop_flag[0] = True
        self._on_change()
