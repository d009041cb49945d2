"""The two integer programs, built in SCIP."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from pyscipopt import ExprCons, Model, quicksum

from app.merge.model.plan import Cut, Plan, stacks_of
from app.merge.model.problem import UNLIMITED, Problem, useful_sheets
from app.merge.model.trimming import plan_from_stacks

Values = Callable[[Any], float]


class Formulation(Protocol):
    def start_values(self, plan: Plan) -> list[tuple[Any, int]]: ...

    def plan(self, value: Values) -> Plan: ...


def _limit_stock(model: Model, problem: Problem, use: dict[int, list[Any]]) -> None:
    for stock, terms in use.items():
        if problem.table.available[stock] < UNLIMITED:
            model.addCons(quicksum(terms) <= int(problem.table.available[stock]))


def _meet_demand(model: Model, problem: Problem, made: dict[int, list[Any]]) -> None:
    table = problem.table
    for element, (demand, most) in enumerate(zip(table.demand.tolist(), table.most.tolist(), strict=True)):
        total = quicksum(made[element])
        model.addCons(ExprCons(total, lhs=demand, rhs=most if most < UNLIMITED else None))


class RunModel:
    """Klocker and Raidl's ILP, for `cover` and `exact`: the sheets and the stacks of each pattern."""

    def __init__(self, model: Model, problem: Problem, patterns: Iterable[int]) -> None:
        table, useful = problem.table, useful_sheets(problem.table)
        self._stack_size = table.stack_size.tolist()
        self._sheets: dict[int, Any] = {}
        self._stacks: dict[int, Any] = {}
        made, use = defaultdict(list), defaultdict(list)
        for pattern in patterns:
            most, tallest = int(useful[pattern]), int(table.tallest[pattern])
            sheets = self._sheets[pattern] = model.addVar(vtype="I", ub=most, obj=table.production[pattern])
            if table.stacking[pattern]:
                stacks = model.addVar(vtype="I", ub=-(-most // tallest), obj=table.stacking[pattern])
                self._stacks[pattern] = stacks
                model.addCons(tallest * stacks >= sheets)
            use[int(table.stock[pattern])].append(sheets)
            for entry in problem.entries(pattern):
                made[int(table.element[entry])].append(int(table.pieces[entry]) * sheets)
        _meet_demand(model, problem, made)
        _limit_stock(model, problem, use)

    def start_values(self, plan: Plan) -> list[tuple[Any, int]]:
        sheets = [(self._sheets[cut.pattern], amount) for cut, amount in plan.items()]
        charged = (cut for cut in plan if cut.pattern in self._stacks)
        return sheets + [
            (self._stacks[cut.pattern], -(-plan[cut] // self._stack_size[cut.pattern])) for cut in charged
        ]

    def plan(self, value: Values) -> Plan:
        return +Counter({Cut(pattern): round(value(sheets)) for pattern, sheets in self._sheets.items()})


class StackModel:
    """An exact ILP for `trim`: the copies of each (pattern, height), and for each (element, height)
    the pieces kept in one layer of all the stacks of that height."""

    def __init__(self, model: Model, problem: Problem, columns: Iterable[tuple[int, int]]) -> None:
        table = problem.table
        self._problem = problem
        self._copies: dict[tuple[int, int], Any] = {}
        self._kept: dict[tuple[int, int], Any] = {}
        most, least, use = defaultdict(list), defaultdict(list), defaultdict(list)
        for pattern, height in columns:
            cost = table.production[pattern] * height + table.stacking[pattern]
            copies = self._copies[pattern, height] = model.addVar(vtype="I", obj=cost)
            use[int(table.stock[pattern])].append(height * copies)
            for entry in problem.entries(pattern):
                element = int(table.element[entry])
                if fitting := min(int(table.pieces[entry]), int(table.most[element]) // height):
                    most[element, height].append(fitting * copies)
                if table.keep[entry]:
                    least[element, height].append(int(table.keep[entry]) * copies)
        made = defaultdict(list)
        for (element, height), terms in most.items():
            kept = self._kept[element, height] = model.addVar(
                vtype="I", ub=int(table.most[element]) // height
            )
            made[element].append(height * kept)
            model.addCons(kept <= quicksum(terms))
            if (element, height) in least:
                model.addCons(kept >= quicksum(least[element, height]))
        _meet_demand(model, problem, made)
        _limit_stock(model, problem, use)

    def start_values(self, plan: Plan) -> list[tuple[Any, int]]:
        problem, table = self._problem, self._problem.table
        kept: Counter[tuple[int, int]] = Counter()
        for cut, sheets in plan.items():
            removed = dict(cut.removed)
            for (_, height), copies in stacks_of(problem, Counter({cut: sheets})).items():
                for entry in problem.entries(cut.pattern):
                    kept[int(table.element[entry]), height] += copies * (
                        int(table.pieces[entry]) - removed.get(entry, 0)
                    )
        values = [(self._copies[column], copies) for column, copies in stacks_of(problem, plan).items()]
        return values + [(self._kept[place], pieces) for place, pieces in (+kept).items()]

    def plan(self, value: Values) -> Plan:
        stacks = Counter({column: round(value(copies)) for column, copies in self._copies.items()})
        return plan_from_stacks(self._problem, +stacks)
