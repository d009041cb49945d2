"""Episodes of the weighting search, each from a dive on the LP or from the best plan."""

import math

from app.merge.building.lp.dive import Dive
from app.merge.building.lp.master import WORK_A_MOVE, Master
from app.merge.building.search.episode import Episode, split_movable
from app.merge.building.sheets import Stack, plan_cost, stacks_of
from app.merge.building.station import STEP_MOVES, Station, Steps
from app.merge.building.tasks.task import Task

DIVE_CHANCE = 0.7  # that an episode starts from a dive
PARTIAL_DIVE_CHANCE, PARTIAL_DIVE_KEEPS = 0.5, 0.75  # that it keeps stacks of the best plan; their share
GIVEN_KEPT = 0.7  # share of the planner's stacks that stay; they have no layout that could be changed
DIVE_WORK_A_ROW = 100  # for the LP at each step
DIVE_STEPS_IN_TIME_LEFT = 200  # a step may take this part of the time that is left, at most
CEILING_CHANCE = 0.7  # that a dive in a small order has ceilings on its prices; in a large one it always has
DIVE_NOISE = 0.2  # on how sure the LP is of a stack, so that dives differ

SWEEPS, FIRST_SWEEPS = 400, 80  # an episode's moves for each stack; the first is short, to show a plan soon
DOUBLING_CHANCE, LONGEST = 0.33, 32  # some orders need long episodes, and most need many
MOST_OF_TIME_LEFT = 0.7  # for one episode
GROWTH_AFTER_DIVE, GROWTH = 1.5, 2.0  # the logarithm of how much a weight can grow in an episode
FASTEST_PACE = 0.25
# An episode that ends this far from the best plan towards the LP goes on, briefly and ever faster.
PROMISING, EXTENSIONS, EXTENSION_PART = 0.25, 6, 8


class Searching(Task):
    """With `shelving`, the sheets that the search has held are kept for merging."""

    def __init__(self, station: Station, shelving: bool) -> None:
        super().__init__(station)
        self._shelving = shelving

    def share(self) -> float:
        return 1.0

    def turn(self) -> Steps:
        station, chance = self.station, self.station.random
        start, growth = self._best_stacks(), GROWTH
        if station.master and (not self.turns or chance.random() < DIVE_CHANCE):
            keeps = PARTIAL_DIVE_KEEPS * (self.turns and chance.random() < PARTIAL_DIVE_CHANCE)
            start = self._dive(station.master, [stack for stack in start if chance.random() < keeps])
            growth = GROWTH_AFTER_DIVE
            yield
        else:
            start = [stack for stack in start if not stack.sheet.given or chance.random() < GIVEN_KEPT]
        episode = Episode(
            station.lot, *split_movable(start), station.weights(), station.board.cost, station.seed()
        )
        yield from self._run(episode, growth)
        if found := episode.best_plan():
            station.offer(found)
        if self._shelving:
            station.shelf |= dict.fromkeys(stack.sheet for stack in episode.shelved())
        station.episodes += 1

    def _best_stacks(self) -> list[Stack]:
        """Of the thread's own plan where that is as cheap as any, so that it can drift among equal costs."""
        lot, own, board = self.station.lot, self.station.own_plan, self.station.board
        as_good = plan_cost(lot, own) <= board.cost < math.inf and own.total() >= board.best.plan.total()
        return stacks_of(own if as_good else board.best.plan, lot.tallest)

    def _dive(self, master: Master, start: list[Stack]) -> list[Stack]:
        station = self.station
        affordable = station.clock.moves_left * WORK_A_MOVE / DIVE_STEPS_IN_TIME_LEFT
        work = int(min(DIVE_WORK_A_ROW * len(station.lot.elements), affordable))
        dive = Dive(master, start, station.seed(), station.board.stop_flag)
        steady = master.is_large or station.random.random() < CEILING_CHANCE
        stacks = dive.plunge(work, DIVE_NOISE if self.turns else 0.0, station.ceilings() if steady else None)
        station.clock.count(master.moves_since_asked())
        return station.complete(stacks, station.weights(), station.board.stop_flag)

    def _length(self, episode: Episode) -> int:
        """In moves."""
        factor = 1
        while self.turns and factor < LONGEST and self.station.random.random() < DOUBLING_CHANCE:
            factor *= 2
        moves = (SWEEPS if self.turns else FIRST_SWEEPS) * factor * episode.sweep
        return int(max(STEP_MOVES, min(moves, MOST_OF_TIME_LEFT * self.station.clock.moves_left)))

    def _run(self, episode: Episode, growth: float) -> Steps:
        station, board, length = self.station, self.station.board, self._length(episode)
        moves, pace = length, growth * episode.sweep / length
        for _ in range(EXTENSIONS + 1):
            for _ in range(math.ceil(moves / STEP_MOVES)):
                episode.beat(board.cost)
                with station.clock.timing(STEP_MOVES):
                    for plan in episode.run(STEP_MOVES, min(pace, FASTEST_PACE), board.stop_flag):
                        station.offer(plan)
                yield
            moves, pace = length // EXTENSION_PART, 2 * pace
            if episode.objective >= (1 - PROMISING) * board.cost + PROMISING * station.lp_cost:
                return
