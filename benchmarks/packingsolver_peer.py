"""PackingSolver on an order of one material. A script for a Python of its own, which has that package.

It reads a job request, and prints [seconds, cost] for each whole plan. PackingSolver knows no setups:
they are added here, with equal sheets in one run.
"""

import importlib
import json
import math
import sys
from collections import Counter
from fractions import Fraction
from typing import Any

Request = dict[str, Any]


def _sizes(request: Request) -> tuple[list[list[int]], list[list[int]]]:
    """The pieces with a kerf and the trimmed stocks with one, in whole numbers."""
    pool, machine = request["pool"], request.get("machine", {})
    kerf, trim = (Fraction(str(machine.get(name, 0))) for name in ("kerf", "edge_trim"))
    pieces, stocks = (
        [
            [Fraction(str(item[side])) + extra for side in ("length", "width") if item.get(side)]
            for item in items
        ]
        for items, extra in ((pool["elements"], kerf), (pool["stocks"], kerf - 2 * trim))
    )
    scale = math.lcm(*(side.denominator for sides in pieces + stocks for side in sides))
    whole = [[int(side * scale) for side in sides] for sides in pieces + stocks]
    return whole[: len(pieces)], whole[len(pieces) :]


def _instance(solver: Any, request: Request, flat: bool) -> Any:
    pool, machine, builder = request["pool"], request.get("machine", {}), solver.InstanceBuilder()
    pieces, stocks = _sizes(request)
    several = len(stocks) > 1
    builder.set_objective(
        solver.Objective.VariableSizedBinPacking if several else solver.Objective.BinPacking
    )
    if flat:
        first_cut = {"any": "Any", "length": "Horizontal", "width": "Vertical"}[
            machine.get("first_cut", "any")
        ]
        builder.set_number_of_stages(machine.get("stages", 3))
        builder.set_cut_type(solver.CutType.NonExact)
        builder.set_first_stage_orientation(getattr(solver.CutOrientation, first_cut))
    knives = machine.get("max_pieces")  # as a weight of 1 for each piece
    plenty = sum(element["demand"] for element in pool["elements"])
    for stock, sides in zip(pool["stocks"], stocks, strict=True):
        limits = {"maximum_weight": knives} if knives and not flat else {}
        builder.add_bin_type(
            *sides, cost=stock["production_cost"], copies=stock.get("available") or plenty, **limits
        )
    for element, sides in zip(pool["elements"], pieces, strict=True):
        traits = {"oriented": not element.get("rotate", True)} if flat else {"weight": int(bool(knives))}
        builder.add_item_type(*sides, copies=element["demand"], **traits)
    return builder.build()


def _cost(solution: Any, request: Request, flat: bool) -> float:
    runs: Counter[tuple[int, tuple[int, ...]]] = Counter()
    for sheet in map(solution.bin, range(solution.number_of_different_bins())):
        pieces = [node for node in sheet.nodes if node.f >= 0] if flat else sheet.items
        held = sorted(piece.item_type_id for piece in pieces if piece.item_type_id >= 0)
        runs[sheet.bin_type_id, tuple(held)] += sheet.copies
    cost, stack_size = 0.0, request.get("max_stack_size")
    for (number, _), sheets in runs.items():
        stock, stacks = request["pool"]["stocks"][number], math.ceil(sheets / (stack_size or sheets))
        cost += sheets * stock["production_cost"] + stacks * stock.get("stacking_cost", 0)
    return cost


def main() -> None:
    request = json.load(sys.stdin)
    flat = bool(request["pool"]["stocks"][0].get("width"))
    solver = importlib.import_module(f"packingsolver.{'rectangleguillotine' if flat else 'onedimensional'}")

    def report(output: Any) -> None:
        if output.solution.full() and output.solution.feasible():
            print(json.dumps([output.time, _cost(output.solution, request, flat)]), flush=True)

    parameters = solver.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = request["time_limit"], 0
    parameters.new_solution_callback = report
    solver.optimize(_instance(solver, request, flat), parameters)


if __name__ == "__main__":
    main()
