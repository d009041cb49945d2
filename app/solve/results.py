"""Turns where a job stands into a result. Every plan passes the verifier on its way out."""

import math
import time
from collections.abc import Callable
from typing import Any

from app.layout.offcuts import Saw
from app.merge.model.progress import ROUNDING
from app.schemas import JobRequest, Milestone, Offcut, Placement, Result, Run
from app.solve.reasons import explain
from app.solve.standing import Standing
from app.verify import Verdict, Verifier, tidy

_MOST_MILESTONES = 200


class InvalidPlanError(Exception):
    """A method made a plan that the verifier refuses: a bug, and never to be shown as a result."""


class Results:
    def __init__(self, request: JobRequest, verifier: Verifier, started: float) -> None:
        self._request, self._verifier, self._started = request, verifier, started
        self._history: list[Milestone] = []
        self._stocks = {stock.id: stock for stock in verifier.pool.stocks}
        self._saw = Saw(verifier.pool, request.machine)
        # By the identity of a layout's first piece, for the layouts of the latest plan.
        self._offcuts: dict[int, tuple[str, list[Placement], list[Offcut]]] = {}
        self.incumbent_cost: float | None = None
        self.warnings = list(verifier.warnings)

    def of(self, standing: Standing) -> Result:
        """While the job runs: a plan that does not meet the order is not shown."""
        return self._result(standing, self._plan_fields(standing) if standing.whole else {})

    def final(self, standing: Standing, yields: Callable[[str], set[str]]) -> Result:
        """`yields` names the elements that can be cut from a stock."""
        if standing.whole:
            return self.of(standing)
        verdict = self._verified(standing)
        reasons = explain(
            self._verifier, self._request.demand_mode, verdict, yields, standing.bound == math.inf
        )
        fields = {
            "partial_plan": verdict.runs,
            "shortfall": verdict.shortfall,
            "stock_used": verdict.stock_used,
            "surplus": verdict.surplus,
            "warnings": self.warnings + reasons,
        }
        return self._result(standing, fields)

    def _result(self, standing: Standing, own: dict[str, Any]) -> Result:
        fields: dict[str, Any] = {
            "outcome": "infeasible" if standing.bound == math.inf else "unknown",
            "lower_bound": _shown(standing.bound),
            "prices": standing.prices,
            "stock_prices": {name: price for name, price in standing.stock_prices.items() if price},
            "warnings": self.warnings,
        } | own
        seconds = round(time.monotonic() - self._started, 4)
        self._note(Milestone(seconds=seconds, cost=fields.get("cost"), lower_bound=fields["lower_bound"]))
        return Result(
            method=self._request.method,
            seconds=seconds,
            incumbent_cost=self.incumbent_cost,
            history=self._history,
            machine=self._request.machine if any(e.length for e in self._verifier.pool.elements) else None,
            **fields,
        )

    def _verified(self, standing: Standing) -> Verdict:
        verdict = self._verifier.check(standing.runs or [])
        if broken := verdict.violations if standing.whole else verdict.broken_rules:
            raise InvalidPlanError("; ".join(broken[:5]))
        self._add_offcuts(verdict.runs)
        return verdict

    def _add_offcuts(self, runs: list[Run]) -> None:
        known, self._offcuts = self._offcuts, {}
        for run in runs:
            if run.layout and run.stock:
                found = known.get(id(run.layout[0]))
                if not found or found[:2] != (run.stock, run.layout):
                    found = run.stock, run.layout, self._saw.offcuts(run.layout, self._stocks[run.stock])
                self._offcuts[id(run.layout[0])], run.offcuts = found, found[2]

    def _plan_fields(self, standing: Standing) -> dict[str, Any]:
        verdict = self._verified(standing)
        cost, before = verdict.cost, self.incumbent_cost
        bound = cost if standing.proved else _shown(standing.bound)
        return {
            "outcome": "optimal" if standing.proved else "feasible",
            "cost": cost,
            "production_cost": verdict.production_cost,
            "stacking_cost": verdict.stacking_cost,
            "lower_bound": bound,
            "gap": None if bound is None else (cost - bound) / (cost or 1),
            "improved": None if before is None else cost < before * (1 - ROUNDING),
            "plan": verdict.runs,
            "sheets": sum(run.amount for run in verdict.runs),
            "stacks": sum(run.stacks for run in verdict.runs),
            "waste": self._waste(verdict),
            "stock_used": verdict.stock_used,
            "surplus": verdict.surplus,
        }

    def _waste(self, verdict: Verdict) -> float | None:
        stocks = [self._stocks[name] for name in verdict.stock_used]
        if not stocks or not all(stock.volume for stock in stocks):
            return None
        if len({stock.width is None for stock in stocks if stock.length}) > 1:
            return None  # lengths and areas do not add up
        used = sum((stock.volume or 0) * verdict.stock_used[stock.id] for stock in stocks)
        ordered = sum(element.volume * element.demand for element in self._verifier.pool.elements)
        share = round(1 - ordered / used, 9)
        return abs(share) if share >= 0 else None  # negative: the volumes are in different units

    def _note(self, milestone: Milestone) -> None:
        if len(self._history) >= _MOST_MILESTONES:
            self._history = self._history[::2]
        self._history.append(milestone)


def _shown(bound: float | None) -> float | None:
    return None if bound is None or bound == math.inf else tidy(bound)
