"""Merges of what has been built, with the planner's patterns. Each turn is twice as long as the last."""

from app.merge.building.merging import Merge
from app.merge.building.station import Steps
from app.merge.building.tasks.task import Task

MERGE_SHARE, POOL_SHARE = 0.3, 2.0  # without patterns of the planner's, and with them
EPISODES_BEFORE = 4  # to fill the shelf
FIRST_MERGE_SECONDS, PATTERNS_A_SECOND = 0.4, 15_000


class Merging(Task):
    def share(self) -> float:
        if self.station.lot.patterns:
            return POOL_SHARE
        return MERGE_SHARE if self.station.episodes >= EPISODES_BEFORE else 0.0

    def turn(self) -> Steps:
        station = self.station
        seconds = (FIRST_MERGE_SECONDS + len(station.lot.patterns) / PATTERNS_A_SECOND) * 2**self.turns
        Merge(station.board, station.promising_sheets(), *station.merge_limits(seconds)).run("auto")
        yield
