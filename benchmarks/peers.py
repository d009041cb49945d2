"""General solvers on the published ILP, in `cover` mode, from the incumbent, on one thread."""

import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from pyscipopt import SCIP_EVENTTYPE, Model, quicksum

from app.schemas import JobRequest

Trace = list[tuple[float, float]]  # (seconds, cost) of each better plan


@dataclass
class _Program:
    """Minimise costs.x over integers 0 <= x <= upper, with each row's sum at least its floor."""

    costs: list[float]
    upper: list[int]
    start: list[int]
    rows: list[tuple[list[tuple[int, int]], int]]


def _published_ilp(request: JobRequest) -> _Program:
    pool = request.effective_pool()
    demand = {element.id: element.demand for element in pool.elements}
    incumbent: Counter[str] = Counter()
    for run in request.incumbent or ():
        incumbent[run.pattern] += run.amount
    program = _Program([], [], [], [])
    made, used = defaultdict(list), defaultdict(list)
    for pattern in pool.patterns:
        sheets, planned = len(program.costs), incumbent[pattern.id]
        most = max(1, planned, *(-(-demand[name] // n) for name, n in pattern.elements.items() if n))
        size = request.max_stack_size or most
        program.costs += [pattern.production_cost, pattern.stacking_cost]
        program.upper += [most, -(-most // size)]
        program.start += [planned, -(-planned // size)]
        program.rows.append(([(sheets, -1), (sheets + 1, size)], 0))
        used[pattern.stock].append((sheets, -1))
        for name, count in pattern.elements.items():
            made[name].append((sheets, count))
    program.rows += [(made[name], pieces) for name, pieces in demand.items()]
    program.rows += [
        (used[stock.id], -stock.available) for stock in pool.stocks if stock.available is not None
    ]
    return program


def run_scip(request: JobRequest, seconds: float) -> Trace:
    program, model, trace = _published_ilp(request), Model(), Trace()
    model.hideOutput()
    variables = [
        model.addVar(vtype="I", ub=upper, obj=cost)
        for cost, upper in zip(program.costs, program.upper, strict=True)
    ]
    for terms, floor in program.rows:
        model.addCons(quicksum(factor * variables[column] for column, factor in terms) >= floor)
    if request.incumbent:
        solution = model.createSol()
        for variable, value in zip(variables, program.start, strict=True):
            model.setSolVal(solution, variable, value)
        model.addSol(solution)
    started = time.monotonic()

    def note(*_: Any) -> None:
        trace.append((time.monotonic() - started, model.getSolObjVal(model.getBestSol())))

    model.attachEventHandlerCallback(note, [SCIP_EVENTTYPE.BESTSOLFOUND])
    model.setParam("limits/time", seconds)
    model.optimize()
    return trace


def run_highs(request: JobRequest, seconds: float) -> Trace:
    program, highs, trace = _published_ilp(request), highspy.Highs(), Trace()
    for option, value in (
        ("output_flag", False),
        ("threads", 1),
        ("time_limit", float(seconds)),
        ("mip_rel_gap", 0.0),
    ):
        highs.setOptionValue(option, value)
    size = len(program.costs)
    highs.addCols(size, program.costs, np.zeros(size), program.upper, 0, [], [], [])
    highs.changeColsIntegrality(size, np.arange(size), np.ones(size, np.uint8))
    terms = [term for row, _ in program.rows for term in row]
    starts = np.cumsum([0] + [len(row) for row, _ in program.rows])[:-1]
    floors = [floor for _, floor in program.rows]
    highs.addRows(
        len(floors), floors, np.full(len(floors), np.inf), len(terms), starts, *zip(*terms, strict=True)
    )
    if request.incumbent:
        highs.setSolution(size, np.arange(size), np.array(program.start, float))
    started = time.monotonic()
    highs.cbMipImprovingSolution.subscribe(
        lambda event: trace.append((time.monotonic() - started, event.data_out.objective_function_value))
    )
    highs.run()
    return trace
