"""Turns where a job stands into a result. Every plan passes the verifier on its way out."""

import math
import time
from collections.abc import Callable
from typing import Any

from app.schemas import JobRequest, Milestone, Result, Run
from app.shop.sequencing import FULL_EFFORT, in_cutting_order, open_elements
from app.solve.promises import Claim, Promises, is_cheaper
from app.solve.reasons import explain
from app.solve.standing import Standing
from app.verify import Verdict, Verifier

_MOST_MILESTONES = 200


class InvalidPlanError(Exception):
    """A method made a plan that the verifier refuses: a bug, and never to be shown as a result."""


class Results:
    """`known` are the verified plans that the job starts with: the incumbent, and an earlier attempt's."""

    def __init__(
        self, request: JobRequest, verifier: Verifier, started: float, earlier: Result | None
    ) -> None:
        self._request, self._verifier, self._started = request, verifier, started
        self._history: list[Milestone] = []
        self._stocks = {stock.id: stock for stock in verifier.pool.stocks}
        self._promises = Promises()
        self._incumbent_cost: float | None = None
        self._warnings = list(verifier.warnings)
        self.known: list[list[Run]] = []
        self._take_incumbent()
        if earlier:
            self._take_earlier(earlier)

    def of(self, standing: Standing, yields: Callable[[str], set[str]], *, final: bool) -> Result:
        """`yields` names the elements that can be cut from a stock."""
        verdict = None if standing.runs is None and not final else self._verified(standing)
        claim = self._promises.keep(
            verdict if standing.whole else None,
            verdict.cost if verdict and standing.proved else standing.bound,
        )
        fields: dict[str, Any] = {
            "outcome": "infeasible" if claim.bound == math.inf else "unknown",
            "lower_bound": None if claim.bound == math.inf else claim.bound,
            "prices": standing.prices,
            "stock_prices": {name: price for name, price in standing.stock_prices.items() if price},
            "warnings": self._warnings,
        }
        if claim.verdict:
            fields |= self._plan_fields(claim.verdict, claim, final)
        elif verdict:
            fields |= self._partial_plan_fields(verdict, yields, claim.bound == math.inf, final)
        seconds = round(time.monotonic() - self._started, 4)
        self._note(Milestone(seconds=seconds, cost=fields.get("cost"), lower_bound=fields["lower_bound"]))
        return Result(
            method=self._request.method,
            seconds=seconds,
            incumbent_cost=self._incumbent_cost,
            history=self._history,
            machine=self._request.machine if any(e.length for e in self._verifier.pool.elements) else None,
            prefer=self._request.prefer,
            **fields,
        )

    def _take_incumbent(self) -> None:
        if self._request.incumbent is None:
            return
        verdict = self._verifier.check(self._request.incumbent)
        if broken := verdict.violations:
            more = f"; and {len(broken) - 5} more" if len(broken) > 5 else ""
            self._warnings.append(f"The incumbent was ignored: {'; '.join(broken[:5])}{more}.")
        else:
            self._incumbent_cost = verdict.cost
            self._promises.keep(verdict, None)
            self.known.append(verdict.runs)

    def _take_earlier(self, earlier: Result) -> None:
        self._promises.keep(None, math.inf if earlier.outcome == "infeasible" else earlier.lower_bound)
        if earlier.plan is not None and not (verdict := self._verifier.check(earlier.plan)).violations:
            self._promises.keep(verdict, None)
            self.known.append(verdict.runs)

    def _verified(self, standing: Standing) -> Verdict:
        verdict = self._verifier.check(standing.runs or [])
        if broken := verdict.violations if standing.whole else verdict.broken_rules:
            raise InvalidPlanError("; ".join(broken[:5]))
        return verdict

    def _in_cutting_order(self, runs: list[Run], final: bool) -> list[Run]:
        request = self._request
        deadline = None if request.iteration_limit else self._started + request.time_limit
        return in_cutting_order(runs, self._verifier.pool, FULL_EFFORT * final, deadline)

    def _partial_plan_fields(
        self, verdict: Verdict, yields: Callable[[str], set[str]], proved: bool, final: bool
    ) -> dict[str, Any]:
        reasons = explain(self._verifier, self._request, verdict, yields, proved)
        return {
            "partial_plan": self._in_cutting_order(verdict.runs, final),
            "shortfall": verdict.shortfall,
            "stock_used": verdict.stock_used,
            "surplus": verdict.surplus,
            "warnings": self._warnings + reasons,
        }

    def _plan_fields(self, verdict: Verdict, claim: Claim, final: bool) -> dict[str, Any]:
        cost, before, runs = verdict.cost, self._incumbent_cost, self._in_cutting_order(verdict.runs, final)
        return {
            "outcome": "optimal" if claim.proved else "feasible",
            "cost": cost,
            "production_cost": verdict.production_cost,
            "stacking_cost": verdict.stacking_cost,
            "offcut_credit": verdict.offcut_credit,
            "gap": None if claim.bound is None else (cost - claim.bound) / (cost or 1),
            "improved": None if before is None else is_cheaper(cost, before),
            "plan": runs,
            "sheets": sum(run.amount for run in runs),
            "stacks": sum(run.stacks for run in runs),
            "cuts": verdict.cuts,
            "open_elements": open_elements(runs),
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
