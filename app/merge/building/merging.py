"""Merges built sheets with each other and with the planner's patterns, by one of the methods."""

from collections import Counter
from collections.abc import Iterable

from app.merge.building.board import Board
from app.merge.building.lot import Lot
from app.merge.building.sheets import Sheet, Sheets, given_sheet, left_off, without
from app.merge.model.plan import Plan, plan_from_runs
from app.merge.model.problem import build_problem
from app.merge.model.progress import Options, Progress
from app.merge.solving import solve, supervised
from app.schemas import Pattern, Pool, Run
from app.schemas.fields import MAX_QUANTITY, DemandMode, Method


def _as_pattern(lot: Lot, sheet: Sheet, name: str) -> Pattern:
    return Pattern.model_construct(
        id=name,
        stock=lot.stocks[sheet.stock].id,
        elements={lot.elements[element].id: pieces for element, pieces in sheet.counts},
        production_cost=lot.production.item(sheet.stock),
        stacking_cost=lot.stacking.item(sheet.stock),
        removable=None,
    )


def _pool(lot: Lot, built: list[Pattern]) -> tuple[Pool, DemandMode]:
    """A built sheet less some pieces is a built sheet too. So these are trimmed in every mode, while the
    planner's patterns are trimmed only where the job allows it."""
    elements, given, mode = lot.elements, lot.patterns, lot.mode
    if mode == "exact" or (mode == "cover" and any(e.max_demand is not None for e in elements)):
        given = [pattern.model_copy(update={"removable": {}}) for pattern in given]
        most = (lot.demand + lot.slack.clip(max=MAX_QUANTITY)).tolist()
        elements = [e.model_copy(update={"max_demand": n}) for e, n in zip(elements, most, strict=True)]
        mode = "trim"
    return Pool.model_construct(elements=elements, stocks=lot.stocks, patterns=given + built), mode


class Merge:
    """One merge of a pool that holds the board's best plan. Each better plan goes to the board."""

    def __init__(self, board: Board, sheets: Iterable[Sheet], options: Options, deadline: float) -> None:
        self._board, self._lot, start = board, board.lot, board.best
        built = dict.fromkeys(sheet for sheet in (*start.plan, *sheets) if not sheet.given)
        names = {sheet: f"{self._lot.prefix}{number}" for number, sheet in enumerate(built)}
        self._built = {name: sheet for sheet, name in names.items()}
        pool, mode = _pool(self._lot, [_as_pattern(self._lot, *item) for item in names.items()])
        self._progress = Progress(build_problem(pool, mode, None), options, deadline)
        if not start.unmade:
            runs = (
                Run.model_construct(
                    pattern=s.given_id or names[s],
                    amount=n,
                    stacks=0,
                    elements={},
                    removed=left_off(self._lot, s),
                )
                for s, n in start.plan.items()
            )
            self._progress.offer(plan_from_runs(self._progress.problem, runs))
        self._offered = self._progress.plan

    @property
    def bound(self) -> float:
        """No plan from this pool costs less."""
        return (self._progress.bound or 0.0) * self._progress.problem.cost_unit

    def run(self, method: Method) -> None:
        with supervised(self._progress, lambda: bool(self._board.stop_flag[0]), self._hand_over):
            solve(method, self._progress)
        self._hand_over()

    def _hand_over(self) -> None:
        plan = self._progress.plan
        if plan is not None and plan is not self._offered:
            self._offered = plan
            self._board.offer(self._as_sheets(plan))

    def _as_sheets(self, plan: Plan) -> Sheets:
        problem, lot = self._progress.problem, self._lot
        sheets: Sheets = Counter()
        for cut, amount in plan.items():
            pattern = problem.patterns[cut.pattern]
            removed = {problem.table.element.item(entry): pieces for entry, pieces in cut.removed}
            if built := self._built.get(pattern.id):
                sheets[without(lot, built, removed)] += amount
            else:
                by_id = {lot.elements[element].id: pieces for element, pieces in removed.items()}
                sheets[given_sheet(lot, pattern, by_id)] += amount
        return sheets
