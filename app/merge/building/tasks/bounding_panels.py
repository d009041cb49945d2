"""A bound for panels, from the best staged layouts at some prices. It has one turn.

Those layouts ignore the demands, and would exploit the prices of the order's own LP. So the prices are those
of an order with plenty of each piece.
"""

import dataclasses

from app.merge.building.lot import Lot
from app.merge.building.lp.master import Master
from app.merge.building.proof.prover import Prover
from app.merge.building.station import Station, Steps
from app.merge.building.tasks.task import Task

PLENTY = 1000  # times the order
MOST_PIECES = 300  # on a sheet; with more, the LP is slow and area is almost as good a bound
WAIT_SECONDS = 0.5  # a plan matters more than its bound
BOUNDING_PART = 0.04  # of the time that is left, at most
BOUNDING_PATIENCE = 100  # rounds of proposals without a gain: one layout that is missed weakens the bound


def _in_plenty(lot: Lot) -> Lot:
    elements = [e.model_copy(update={"demand": PLENTY * e.demand, "max_demand": None}) for e in lot.elements]
    stocks = [
        s.model_copy(
            update={
                "production_cost": cost,
                "stacking_cost": 0,
                "available": s.available and PLENTY * s.available,
            }
        )
        for s, cost in zip(lot.stocks, lot.cost_in_full_stacks.tolist(), strict=True)
    ]
    return dataclasses.replace(lot, elements=elements, stocks=stocks, patterns=[])


class BoundingPanels(Task):
    def __init__(self, station: Station, prover: Prover) -> None:
        super().__init__(station)
        self._prover, self._started = prover, station.clock.now

    def share(self) -> float:
        clock = self.station.clock
        is_due = clock.now > self._started + WAIT_SECONDS * clock.sharers
        return float(self.station.lot.geometry.flat and is_due and not self.turns)

    def turn(self) -> Steps:
        station, lot = self.station, self.station.lot
        if station.master and lot.geometry.most_pieces(PLENTY * lot.demand) <= MOST_PIECES:
            master = Master(_in_plenty(lot), station.seed())
            master.adopt(
                [stack._replace(height=1) for stack in station.master.stacks(station.master.solution()[0])]
            )
            for _ in station.solve(master, BOUNDING_PART * station.clock.left, BOUNDING_PATIENCE):
                yield
            self._prover.bound_panels(master.prices)
