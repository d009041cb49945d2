"""Turns the state of a merge into a result. Every plan passes the verifier on its way out."""

import math
import time
from collections.abc import Iterable
from typing import Any

from app.compiled import Floats
from app.merge.model.plan import Plan, plan_cost, runs_from_plan
from app.merge.model.progress import ROUNDING, Progress, reaches
from app.merge.shortfall import explain
from app.schemas import Element, JobRequest, Milestone, Result, Stock
from app.verify import Verdict, Verifier, tidy

_MOST_MILESTONES = 200


class InvalidPlanError(Exception):
    """A method made a plan that the verifier refuses: a bug, and never to be shown as a result."""


class Results:
    def __init__(self, request: JobRequest, verifier: Verifier, started: float) -> None:
        self._method = request.method
        self._verifier = verifier
        self._started = started
        self._history: list[Milestone] = []
        self.incumbent_cost: float | None = None
        self.warnings = list(verifier.warnings)

    def of(self, progress: Progress, partial: Plan | None = None) -> Result:
        plan, bound, unit = progress.plan, _finite(progress.bound), progress.problem.cost_unit
        pool = self._verifier.pool
        fields: dict[str, Any] = {
            "outcome": "infeasible" if progress.infeasible else "unknown",
            "lower_bound": None if bound is None else tidy(bound * unit),
            "prices": _by_id(pool.elements, progress.prices, unit),
            "stock_prices": {k: v for k, v in _by_id(pool.stocks, progress.stock_prices, unit).items() if v},
            "warnings": self.warnings,
        }
        if plan is not None:
            verdict = self._verified(progress, plan, complete=True)
            proved = reaches(progress.problem, bound or 0, plan_cost(progress.problem, plan))
            fields |= self._plan_fields(verdict, fields["lower_bound"], proved)
        elif partial is not None:
            verdict = self._verified(progress, partial, complete=False)
            missing = self._verifier.elements_without_pattern()
            fields |= {
                "partial_plan": verdict.runs,
                "shortfall": verdict.shortfall,
                "stock_used": verdict.stock_used,
                "surplus": verdict.surplus,
                "warnings": self.warnings + explain(progress.problem, verdict, missing, progress.infeasible),
            }
        seconds = round(time.monotonic() - self._started, 4)
        self._note(Milestone(seconds=seconds, cost=fields.get("cost"), lower_bound=fields["lower_bound"]))
        return Result(
            method=self._method,
            seconds=seconds,
            incumbent_cost=self.incumbent_cost,
            history=self._history,
            **fields,
        )

    def _verified(self, progress: Progress, plan: Plan, complete: bool) -> Verdict:
        verdict = self._verifier.check(runs_from_plan(progress.problem, plan))
        if broken := verdict.violations if complete else verdict.broken_rules:
            raise InvalidPlanError("; ".join(broken[:5]))
        return verdict

    def _plan_fields(self, verdict: Verdict, bound: float | None, proved: bool) -> dict[str, Any]:
        cost = verdict.cost
        if proved:
            bound = cost
        before = self.incumbent_cost
        return {
            "outcome": "optimal" if proved else "feasible",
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
        pool = self._verifier.pool
        volumes = [
            (stock.volume, verdict.stock_used[stock.id])
            for stock in pool.stocks
            if stock.id in verdict.stock_used
        ]
        if not volumes or not all(volume for volume, _ in volumes):
            return None
        used = sum((volume or 0) * sheets for volume, sheets in volumes)
        share = round(1 - sum(element.volume * element.demand for element in pool.elements) / used, 9)
        return abs(share) if share >= 0 else None  # negative: the volumes are in different units

    def _note(self, milestone: Milestone) -> None:
        if len(self._history) >= _MOST_MILESTONES:
            self._history = self._history[::2]
        self._history.append(milestone)


def _finite(bound: float | None) -> float | None:
    return None if bound == math.inf else bound


def _by_id(items: Iterable[Element | Stock], prices: Floats | None, unit: float) -> dict[str, float]:
    if prices is None:
        return {}
    return {
        item.id: float(f"{price * unit:.10g}") + 0.0
        for item, price in zip(items, prices.tolist(), strict=False)
    }
