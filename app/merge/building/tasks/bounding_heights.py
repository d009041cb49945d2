"""The bound from the stacks' heights, anew for each better yardstick."""

from app.merge.building.proof.heights import has_few_heights
from app.merge.building.proof.prover import Prover
from app.merge.building.station import Station, Steps
from app.merge.building.tasks.task import Task

HEIGHTS_PART, LONGEST_HEIGHTS = 0.2, 0.7  # of the time that is left; seconds


class BoundingHeights(Task):
    def __init__(self, station: Station, prover: Prover) -> None:
        super().__init__(station)
        self._prover, self._is_promising = prover, has_few_heights(station.lot)
        self._yardsticks_used = 0

    def share(self) -> float:
        is_new = len(self._prover.yardsticks) > self._yardsticks_used
        return float(self._is_promising and is_new and self.station.episodes > 0)

    def turn(self) -> Steps:
        clock = self.station.clock
        self._yardsticks_used = len(self._prover.yardsticks)
        deadline, _ = clock.limits(min(HEIGHTS_PART * clock.left, LONGEST_HEIGHTS))
        self._is_promising = self._prover.bound_by_heights(deadline)
        yield
