"""Where stacks cost nothing, the LP is almost exact. Dives that turn back then often reach its value."""

import math

from app.merge.building.lp.dive import Dive
from app.merge.building.sheets import plan_of
from app.merge.building.station import STEP_MOVES, Steps
from app.merge.building.tasks.task import Task

BAR_SHARE, PANEL_SHARE = 3, 0.2  # a panel's LP is priced by a heuristic, so its dives are less sure
LP_ERROR = 1e-3  # of the dearest sheet
STEPS_OF_A_DIVE, WORK_A_STEP = 10, 5 * STEP_MOVES
REACH_WORK_A_ROW = 10  # for the LP at each node


class Reaching(Task):
    def share(self) -> float:
        station, lot = self.station, self.station.lot
        in_reach = station.lp_cost <= station.board.target + LP_ERROR * lot.cost_unit < math.inf
        if station.master and lot.tallest.max() == 1 and in_reach:
            return PANEL_SHARE if lot.geometry.flat else BAR_SHARE
        return 0.0

    def turn(self) -> Steps:
        station, master = self.station, self.station.master
        assert master
        dive = Dive(master, [], station.seed(), station.board.stop_flag)
        work = REACH_WORK_A_ROW * len(station.lot.elements)
        for _ in range(STEPS_OF_A_DIVE):
            reached = dive.reach(station.board.target, work, master.work + WORK_A_STEP)
            station.clock.count(master.moves_since_asked())
            if reached:
                station.offer(plan_of(dive.stacks))
            if reached or not dive.stacks:
                return
            yield
