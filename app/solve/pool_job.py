"""A job that only merges the planner's pool."""

from collections import Counter
from collections.abc import Callable

from app.compiled import lowered_flag
from app.merge.methods import METHODS
from app.merge.methods.greedy import complete_greedily, empty_draft
from app.merge.model.plan import Cut, Plan, open_demand, plan_cost, plan_from_runs, runs_from_plan
from app.merge.model.problem import build_problem
from app.merge.model.progress import Options, Progress, reaches
from app.merge.shortfall import with_purchases
from app.merge.solving import solve, supervised
from app.schemas import JobRequest, Pattern, Pool, Run
from app.solve.standing import Standing, prices_by_id
from app.verify import Verifier
from app.verify.building import sheet_costs


def _brought_patterns(pool: Pool, runs: list[Run]) -> dict[str, Pattern]:
    stocks, costs = {stock.id: stock for stock in pool.stocks}, sheet_costs(pool.stocks)
    return {
        run.pattern: Pattern.model_construct(
            id=run.pattern,
            stock=run.stock,
            elements=run.elements,
            production_cost=costs[run.stock],
            stacking_cost=stocks[run.stock].stacking_cost,
            removable={},
            layout=run.layout,
        )
        for run in runs
        if run.stock
    }


class PoolJob:
    """`known` are verified plans. The layouts that they bring along join the pool."""

    def __init__(
        self,
        request: JobRequest,
        verifier: Verifier,
        known: list[list[Run]],
        options: Options,
        deadline: float,
    ) -> None:
        self._request, self._pool = request, verifier.pool
        self._brought = _brought_patterns(self._pool, [run for runs in known for run in runs if run.built])
        pool = self._pool.model_copy(update={"patterns": [*self._pool.patterns, *self._brought.values()]})
        self._problem = build_problem(pool, request.demand_mode, request.max_stack_size)
        self._progress = Progress(self._problem, options, deadline)
        self._partial: Plan | None = None
        for runs in known:
            self._progress.offer(plan_from_runs(self._problem, runs))

    def run(self, cancelled: Callable[[], bool], publish: Callable[[], None]) -> None:
        with supervised(self._progress, cancelled, publish):
            solve(self._request.method, self._progress)
        if self._progress.plan is None:
            self._partial = self._best_partial_plan(cancelled)

    def standing(self) -> Standing:
        problem, progress, unit = self._problem, self._progress, self._problem.cost_unit
        plan, bound = progress.plan, progress.bound
        shown = self._partial if plan is None else plan
        runs = None if shown is None else runs_from_plan(problem, shown)
        for run in runs or ():
            if pattern := self._brought.get(run.pattern):
                run.stock, run.layout = pattern.stock, pattern.layout
        return Standing(
            runs=runs,
            whole=plan is not None,
            bound=None if bound is None else bound * unit,
            proved=plan is not None and reaches(problem, bound or 0, plan_cost(problem, plan)),
            prices=prices_by_id(self._pool.elements, progress.prices, unit),
            stock_prices=prices_by_id(self._pool.stocks, progress.stock_prices, unit),
        )

    def yields(self, stock: str) -> set[str]:
        return {
            name for pattern in self._problem.patterns if pattern.stock == stock for name in pattern.elements
        }

    def _best_partial_plan(self, cancelled: Callable[[], bool]) -> Plan:
        """What the greedy makes of the order. Where no plan exists, the job's method improves on that."""
        problem, progress = self._problem, self._progress
        draft = empty_draft(problem.table)
        complete_greedily(problem.table, draft, lowered_flag())
        partial = draft.plan(problem)
        if draft.complete:  # the time limit was too short even for the greedy
            progress.offer(partial)
        if not progress.infeasible or not progress.seconds_left:
            return partial
        wider = Progress(
            with_purchases(problem, self._request.max_stack_size), progress.options, progress.deadline
        )
        lack, patterns = open_demand(problem, partial).tolist(), len(problem.patterns)
        wider.offer(partial + Counter({Cut(patterns + element): n for element, n in enumerate(lack)}))
        with supervised(wider, cancelled, lambda: None):
            METHODS[self._request.method](wider)
        progress.prices, progress.stock_prices = wider.prices, wider.stock_prices
        return Counter({cut: n for cut, n in (wider.plan or partial).items() if cut.pattern < patterns})
