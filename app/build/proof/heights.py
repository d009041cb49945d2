"""A bound from the heights of the stacks, which proves many small orders.

All sheets of a stack are alike, so each demand is a sum of heights, and the pieces on the stacks of one
height must fit those stacks by every measure. SCIP finds the cheapest stacks that meet just these rules.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from pyscipopt import Model, quicksum

from app.build.model.material_order import MaterialOrder
from app.build.proof.whole_sheets import capacities_of, least_costs
from app.layout.capacity import Measure
from app.merge.exact.scip import OPEN_NODE_ERROR
from app.merge.model.problem import UNLIMITED
from app.merge.model.progress import TOLERANCE

_TALLEST, _MOST_VARIABLES = 12, 1200  # beyond these SCIP seldom gains on whole sheets
_MOST_PIECES, _WIDEST_COSTS = 50_000, 1e6  # within these, SCIP's tolerances hide no piece and no cost
_SPARE_ROOM = 1e-5  # relative; ten times SCIP's tolerance, so that an exact fit stays one
_NODES = 1000


class HeightsBound(NamedTuple):
    cost: float
    final: bool  # whether SCIP finished


def _tallest(order: MaterialOrder) -> list[int]:
    """By stock. Where a stack can be free, single sheets do all that stacks can."""
    return list(np.where(least_costs(order)[1] > 0, order.tallest, 1).tolist())


def has_few_heights(order: MaterialOrder) -> bool:
    tallest, dearest = max(_tallest(order), default=0), (order.production + order.stacking).max(initial=0)
    return bool(
        1 < tallest <= _TALLEST
        and tallest * (len(order.elements) + len(order.stocks)) <= _MOST_VARIABLES
        and order.demand.sum() <= _MOST_PIECES
        and dearest <= _WIDEST_COSTS * order.least_cost
    )


def _add_stacks(model: Model, order: MaterialOrder) -> dict[int, dict[int, Any]]:
    """How many stacks there are, by height and stock."""
    production, stacking = (costs / order.least_cost for costs in least_costs(order))
    stacks: dict[int, dict[int, Any]] = {}
    for stock, tallest in enumerate(_tallest(order)):
        heights = range(1, tallest + 1)
        for height in heights:
            cost = production[stock] * height + stacking[stock]
            stacks.setdefault(height, {})[stock] = model.addVar(vtype="I", obj=cost)
        if order.available[stock] < UNLIMITED:
            model.addCons(quicksum(h * stacks[h][stock] for h in heights) <= order.available.item(stock))
    return stacks


def _add_layers(model: Model, order: MaterialOrder, heights: list[int]) -> dict[int, dict[int, Any]]:
    """The pieces in one layer of all stacks of a height, by height and element."""
    layers: dict[int, dict[int, Any]] = {height: {} for height in heights}
    for element in np.flatnonzero(order.demand).tolist():
        demand, slack = order.demand.item(element), order.slack.item(element)
        for height in heights:
            layers[height][element] = model.addVar(vtype="I", ub=math.ceil(demand / height))
        made = quicksum(height * layers[height][element] for height in heights)
        # With more surplus than the tallest stack, a piece could be left off.
        model.addCons((made >= demand) <= demand + min(slack, max(heights)))
    return layers


def heights_bound(order: MaterialOrder, measures: list[Measure], seconds: float) -> HeightsBound:
    model = Model()
    try:
        model.hideOutput()
        stacks = _add_stacks(model, order)
        layers = _add_layers(model, order, list(stacks))
        for measure in measures:
            sizes, capacities = measure.sizes, capacities_of(order, measure)
            unit = capacities.max() or 1.0
            for height in stacks:
                used = quicksum(sizes[element] / unit * n for element, n in layers[height].items())
                room = quicksum(capacities[stock] / unit * n for stock, n in stacks[height].items())
                model.addCons(used <= (1 + _SPARE_ROOM) * room)
        model.setParams(
            {"limits/time": min(seconds, 1e20), "limits/totalnodes": _NODES, "misc/catchctrlc": False}
        )
        model.optimizeNogil()
        if model.getStatus() == "infeasible":
            return HeightsBound(math.inf, True)
        final = model.getStatus() == "optimal"
        bound = model.getDualbound() if not model.isInfinity(abs(model.getDualbound())) else 0.0
        return HeightsBound(bound * order.least_cost * (1 - (TOLERANCE if final else OPEN_NODE_ERROR)), final)
    finally:
        model.freeProb()
