"""The best plan and bound of one material, which all threads share."""

import math
import threading
from collections.abc import Callable
from functools import cached_property, lru_cache

from app.build.model.material_order import MaterialOrder
from app.build.model.sheets import Sheet, Sheets, plan_cost, what_is_left, without_free_surplus
from app.compiled import Floats, lowered_flag
from app.layout.offcuts import Saw
from app.layout.placements import placements
from app.merge.model.progress import ROUNDING, reaches, refutes, safely_rounded
from app.schemas import Placement

_KEPT_LAYOUTS = 20_000
_EMPTIEST_SHEETS = 3  # the largest offcut is looked for on so many


class RankedPlan:
    """A plan, whole or not, and how it ranks."""

    def __init__(self, progress: "BuildProgress", plan: Sheets) -> None:
        order, self._progress = progress.order, progress
        self.plan = without_free_surplus(order, plan)
        lack, stock_left = what_is_left(order, self.plan)
        self.allowed = bool((lack + order.slack >= 0).all() and (stock_left >= 0).all())
        self.unmade = float(lack.clip(0) @ order.shares)
        self.cost = plan_cost(order, self.plan)

    @cached_property
    def largest_offcut(self) -> float:
        order, areas = self._progress.order, self._progress.order.geometry.areas.tolist()

        def free_area(sheet: Sheet) -> float:
            return order.geometry.room_areas.item(sheet.stock) - sum(areas[e] * n for e, n in sheet.counts)

        built = sorted((sheet for sheet in self.plan if not sheet.given), key=free_area)
        offcuts = (
            offcut
            for sheet in built[-_EMPTIEST_SHEETS:]
            for offcut in self._progress.saw.offcuts(self._progress.layout(sheet), order.stocks[sheet.stock])
        )
        return max((offcut.length * (offcut.width or 1) for offcut in offcuts), default=0)

    def beats(self, other: "RankedPlan") -> bool:
        """By less unmade area, then less cost, then fewer runs, then a larger largest offcut."""
        if not math.isclose(self.unmade, other.unmade):
            return self.unmade < other.unmade
        if abs(self.cost - other.cost) > other.cost * ROUNDING:
            return self.cost < other.cost
        if len(self.plan) != len(other.plan):
            return len(self.plan) < len(other.plan)
        return self.largest_offcut > other.largest_offcut


class BuildProgress:
    """Costs are in the user's unit, and prices in the order's. `on_change` hears of each improvement."""

    def __init__(self, order: MaterialOrder, saw: Saw, on_change: Callable[[], None]) -> None:
        self.order, self.saw, self._on_change = order, saw, on_change
        self.best = RankedPlan(self, Sheets())
        self.bound: float | None = None  # infinite when no plan exists
        self.prices: Floats | None = None
        self.stock_prices: Floats | None = None
        self.stop_flag = lowered_flag()  # raised when no cheaper plan is to be looked for
        self._lock = threading.Lock()
        self._placements = lru_cache(_KEPT_LAYOUTS)(lambda *layout: placements(order.geometry, *layout))

    @property
    def cost(self) -> float:
        """Of the best whole plan."""
        best = self.best
        return math.inf if best.unmade else best.cost

    @property
    def proved(self) -> bool:
        return self.cost < math.inf and reaches(self.order, self.bound or 0, self.cost)

    @property
    def target(self) -> float:
        """The most that a cheaper plan can cost."""
        return self.cost - max(self.order.cost_step, self.order.least_cost * 1e-6)

    def layout(self, sheet: Sheet) -> list[Placement]:
        return self._placements(sheet.frame, sheet.codes)

    def offer(self, plan: Sheets) -> None:
        new = RankedPlan(self, plan)
        with self._lock:
            if not new.allowed or not new.beats(self.best):
                return
            self.best = new
            if refutes(self.order, self.cost, self.bound or 0):
                self.bound = None
        self._changed()

    def raise_bound(self, bound: float) -> None:
        """Takes a proof that no plan costs less. Infinity says that there is no plan."""
        bound = safely_rounded(self.order, bound)
        with self._lock:
            if (self.bound is not None and bound <= self.bound) or refutes(self.order, self.cost, bound):
                return
            self.bound = bound
        self._changed()

    def _changed(self) -> None:
        if self.proved:
            self.stop_flag[0] = True
        self._on_change()
