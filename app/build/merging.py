"""Merges built sheets with each other and with the planner's patterns, by one of the methods."""

from collections import Counter
from collections.abc import Iterable

from app.build.model.material_order import MaterialOrder
from app.build.model.progress import BuildProgress
from app.build.model.sheets import Sheet, Sheets, given_sheet, keeps_rules, left_off, without
from app.merge.model.plan import Plan, plan_from_runs
from app.merge.model.problem import build_problem
from app.merge.model.progress import Options, Progress
from app.merge.solving import solve, supervised
from app.schemas import Pattern, Pool, Run
from app.schemas.fields import MAX_QUANTITY, DemandMode, Method


def _as_pattern(order: MaterialOrder, sheet: Sheet, name: str) -> Pattern:
    return Pattern.model_construct(
        id=name,
        stock=order.stocks[sheet.stock].id,
        elements={order.elements[element].id: pieces for element, pieces in sheet.counts},
        production_cost=order.production.item(sheet.stock),
        stacking_cost=order.stacking.item(sheet.stock),
        removable=None,
    )


def _pool(order: MaterialOrder, built: list[Pattern]) -> tuple[Pool, DemandMode]:
    """A built sheet less some pieces is a built sheet too. So these are trimmed in every mode, while the
    planner's patterns are trimmed only where the job allows it."""
    elements, given, mode = order.elements, order.patterns, order.mode
    if mode == "exact" or (mode == "cover" and any(e.max_demand is not None for e in elements)):
        given = [pattern.model_copy(update={"removable": {}}) for pattern in given]
        most = (order.demand + order.slack.clip(max=MAX_QUANTITY)).tolist()
        elements = [e.model_copy(update={"max_demand": n}) for e, n in zip(elements, most, strict=True)]
        mode = "trim"
    return Pool.model_construct(elements=elements, stocks=order.stocks, patterns=given + built), mode


class Merge:
    """One merge of a pool that holds the best plan so far. Each better plan is offered to `progress`."""

    def __init__(
        self, progress: BuildProgress, sheets: Iterable[Sheet], options: Options, deadline: float
    ) -> None:
        self._progress, self._order, start = progress, progress.order, progress.best
        built = dict.fromkeys(sheet for sheet in (*start.plan, *sheets) if not sheet.given)
        names = {sheet: f"{self._order.prefix}{number}" for number, sheet in enumerate(built)}
        self._built = {name: sheet for sheet, name in names.items()}
        pool, mode = _pool(self._order, [_as_pattern(self._order, *item) for item in names.items()])
        self._merging = Progress(build_problem(pool, mode, None), options, deadline)
        if not start.unmade:
            runs = (
                Run.model_construct(
                    pattern=s.given_id or names[s],
                    amount=n,
                    stacks=0,
                    elements={},
                    removed=left_off(self._order, s),
                )
                for s, n in start.plan.items()
            )
            self._merging.offer(plan_from_runs(self._merging.problem, runs))
        self._offered = self._merging.plan

    @property
    def bound(self) -> float:
        """No plan from this pool costs less."""
        return (self._merging.bound or 0.0) * self._merging.problem.cost_unit

    def run(self, method: Method) -> None:
        with supervised(self._merging, lambda: bool(self._progress.stop_flag[0]), self._hand_over):
            solve(method, self._merging)
        self._hand_over()

    def _hand_over(self) -> None:
        plan = self._merging.plan
        if plan is not None and plan is not self._offered:
            self._offered = plan
            sheets = self._as_sheets(plan)
            if all(keeps_rules(self._order, sheet) for sheet in sheets if sheet.counts):
                self._progress.offer(sheets)

    def _as_sheets(self, plan: Plan) -> Sheets:
        problem, order = self._merging.problem, self._order
        sheets: Sheets = Counter()
        for cut, amount in plan.items():
            pattern = problem.patterns[cut.pattern]
            removed = {problem.table.element.item(entry): pieces for entry, pieces in cut.removed}
            if built := self._built.get(pattern.id):
                sheets[without(order, built, removed) if removed else built] += amount
            else:
                by_id = {order.elements[element].id: pieces for element, pieces in removed.items()}
                sheets[given_sheet(order, pattern, by_id)] += amount
        return sheets
