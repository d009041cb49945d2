"""Merges of every pattern that a cheaper plan could use. Each turn is twice as long as the last."""

from app.merge.building.proof.prover import Prover
from app.merge.building.station import Station, Steps
from app.merge.building.tasks.task import Task

FIRST_PROOF_SECONDS = 0.5


class Proving(Task):
    def __init__(self, station: Station, prover: Prover) -> None:
        super().__init__(station)
        self._prover = prover

    def share(self) -> float:
        return 1.0 if self.station.episodes and self._prover.has_every_pattern() else 0.0

    def turn(self) -> Steps:
        self._prover.merge_every_pattern(*self.station.merge_limits(FIRST_PROOF_SECONDS * 2**self.turns))
        yield
