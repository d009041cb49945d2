"""What the exact knapsack proves of bars: the LP's bound, and which patterns a cheaper plan could use."""

import heapq
import math

import numpy as np

from app.compiled import Flags, Floats
from app.layout.capacity import Yardstick
from app.layout.fill.bars import new_knapsack
from app.merge.building.lot import Lot
from app.merge.building.lp.bar_pricing import list_bars, most_worth
from app.merge.building.proof.whole_sheets import MARGIN
from app.merge.building.sheets import Sheet, racked
from app.merge.model.problem import UNLIMITED

_TABLE_ENTRIES = 1_000_000
_STEPS = 2_000_000  # of one knapsack; after that its table's value stands
_MOST_KNAPSACKS = 400
_NO_PRICE = 1e-9  # of the dearest sheet


class BarProof:
    """Any prices give a true bound, once they are scaled so that no stack is worth more than it costs.

    Prices and costs are in the lot's `cost_unit`. A bar has one frame, with the number of its stock.
    """

    def __init__(self, lot: Lot, prices: Floats, stock_prices: Floats, stop_flag: Flags) -> None:
        self._lot, self._stop_flag = lot, stop_flag
        free = (lot.production + lot.stacking == 0) & (lot.available == UNLIMITED)
        self._prices = prices * (prices > _NO_PRICE) * ~lot.fitting[free].any(axis=0) * (lot.demand > 0)
        self._stock_prices = stock_prices + _NO_PRICE * (lot.available < UNLIMITED)
        self._sheet_cost = lot.production / lot.cost_unit + self._stock_prices
        self._desk = lot.desk(1, self._prices, 0)
        self._sack = new_knapsack(len(prices), int(lot.geometry.rooms[:, 0].max()), _TABLE_ENTRIES)
        self.yardstick = Yardstick(
            self._prices, np.array([self._worth(s, 1) for s in range(len(lot.stocks))])
        )
        self._scale = max(1.0, self._best_ratio(), self._best_given_ratio()) * (1 + MARGIN / 1000)
        worth = float(self._prices @ lot.demand) / self._scale
        self._value = worth - float(self._stock_prices @ (lot.available * (lot.available < UNLIMITED)))
        self.bound = (self._value - worth * MARGIN / 1000) * lot.cost_unit

    def _worth(self, stock: int, height: int) -> float:
        if self._stop_flag[0] or not self._lot.available[stock]:
            return float(self._prices @ self._lot.demand)
        return most_worth(self._desk, self._sack, stock, height, 0.0, _STEPS)

    def _ratio(self, stock: int, worth: float, height: int) -> float:
        cost = self._sheet_cost[stock] + self._lot.stacking[stock] / self._lot.cost_unit / height
        return float(worth / cost) if worth else 0.0

    def _best_ratio(self) -> float:
        """The most worth for its cost of any stack. Taller stacks hold less and cost less on each sheet, so a
        range of heights is bounded by the worth at its low end and the cost at its high end."""
        lot, worths = self._lot, self.yardstick.capacities.tolist()
        ranges = [
            (-self._ratio(stock, worths[stock], high), stock, 1, high, worths[stock])
            for stock, high in enumerate(np.minimum(lot.tallest, lot.available).tolist())
            if high
        ]
        heapq.heapify(ranges)
        for _ in range(_MOST_KNAPSACKS):
            if not ranges or ranges[0][2] == ranges[0][3] or -ranges[0][0] <= 1:
                break
            _, stock, low, high, worth = heapq.heappop(ranges)
            middle = math.isqrt(low * high)
            upper = min(worth, self._worth(stock, middle + 1))
            heapq.heappush(ranges, (-self._ratio(stock, worth, middle), stock, low, middle, worth))
            heapq.heappush(ranges, (-self._ratio(stock, upper, high), stock, middle + 1, high, upper))
        return -ranges[0][0] if ranges else 0.0

    def _best_given_ratio(self) -> float:
        """The same for the planner's patterns that hold more than a bar could, or that cost less."""
        lot, given = self._lot, self._lot.given
        odd = (
            (given.worths(lot.geometry.areas) > lot.geometry.room_areas[given.stock])
            | (given.worths(np.ones(len(lot.demand))) > (lot.geometry.knives or math.inf))
            | (given.production < lot.production[given.stock])
            | (given.stacking < lot.stacking[given.stock])
        )
        worth = given.worths(self._prices) * odd
        tallest = np.minimum(lot.stack_size[given.stock], lot.demand.max())
        cost = (given.production + given.stacking / tallest) / lot.cost_unit + self._stock_prices[given.stock]
        with np.errstate(divide="ignore"):
            return float((worth[worth > 0] / cost[worth > 0]).max(initial=0))

    def patterns_within(self, cost: float, most: int) -> list[Sheet] | None:
        """The full bars that any plan of this cost or less can be trimmed from. None if there are too many.

        A plan costs at least the bound plus what each of its stacks loses at these prices.
        """
        lot = self._lot
        gap = cost / lot.cost_unit * (1 + MARGIN) - self._value + MARGIN
        desk = lot.desk(most, self._prices, 0)
        sheets: list[Sheet] = []
        for stock in np.flatnonzero(lot.available).tolist():
            spare = lot.stacking[stock] / lot.cost_unit - gap
            floor = (self._sheet_cost[stock] + min(spare, spare / lot.tallest[stock])) * self._scale
            found = list_bars(desk, self._sack, stock, float(floor), _STEPS)
            if found < 0 or len(sheets) + found > most or self._stop_flag[0]:
                return None
            sheets += [stack.sheet for stack in racked(lot, desk, range(found)) if stack.sheet.counts]
        return sheets
