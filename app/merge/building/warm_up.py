"""Calls each of the builder's kernels once."""

import math

from app.compiled import lowered_flag
from app.layout.capacity import staged_worth
from app.merge.building.lot import Lot, split_into_lots
from app.merge.building.lp.master import Master
from app.merge.building.proof.bars import BarProof
from app.merge.building.search.episode import Episode, complete, split_movable
from app.schemas import Element, JobRequest, Pool, Stock


def _lot(width: float | None) -> Lot:
    pool = Pool(
        elements=[Element(id="piece", demand=3, length=2, width=width)],
        stocks=[Stock(id="stock", length=5, width=width)],
    )
    return split_into_lots(JobRequest(pool=pool), pool, set(), "")[0]


def warm_up_builder() -> None:
    bars, panels, flag = _lot(None), _lot(1), lowered_flag()
    stacks = complete(bars, [], bars.area_prices, 0, flag)
    list(Episode(bars, *split_movable(stacks), bars.area_prices, math.inf, 0).run(1, 0.0, flag))
    master = Master(bars, 0)
    master.solve(1, 1, flag)
    BarProof(bars, master.prices, master.stock_prices, flag).patterns_within(math.inf, 1)
    staged_worth(panels.geometry, panels.area_prices)
