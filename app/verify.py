"""Checks and costs a plan against the request itself, sharing no code with the methods."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from app.schemas import Evaluation, IncumbentRun, JobRequest, Pattern, Run


def tidy(number: float) -> float:
    """Drops the noise of binary fractions, so that 0.1 + 0.2 reads 0.3."""
    return float(f"{number:.14g}")


@dataclass
class Verdict:
    runs: list[Run] = field(default_factory=list)
    production_cost: float = 0.0
    stacking_cost: float = 0.0
    stock_used: dict[str, int] = field(default_factory=dict)
    surplus: dict[str, int] = field(default_factory=dict)
    shortfall: dict[str, int] = field(default_factory=dict)
    # Kept apart from the shortfall, which a partial plan may have.
    broken_rules: list[str] = field(default_factory=list)

    @property
    def cost(self) -> float:
        return tidy(self.production_cost + self.stacking_cost)

    @property
    def violations(self) -> list[str]:
        return self.broken_rules + [f"element '{name}' is {n} short" for name, n in self.shortfall.items()]


class Verifier:
    def __init__(self, request: JobRequest) -> None:
        self.pool = request.effective_pool()
        self._mode = request.demand_mode
        self._stack_size = request.max_stack_size
        self._patterns = {pattern.id: pattern for pattern in self.pool.patterns}

    def check(self, plan: Iterable[IncumbentRun | Run]) -> Verdict:
        verdict = Verdict()
        amounts: Counter[tuple[str, tuple[tuple[str, int], ...]]] = Counter()
        for run in plan:
            removed = tuple(sorted((name, n) for name, n in (run.removed or {}).items() if n))
            amounts[run.pattern, removed] += run.amount
        for (name, removed), amount in amounts.items():
            if name not in self._patterns:
                verdict.broken_rules.append(f"pattern '{name}' is not in the pool")
            elif amount:
                self._add_run(verdict, self._patterns[name], dict(removed), amount)
        self._check_demand(verdict)
        self._check_stock(verdict)
        costed = [(run, self._patterns[run.pattern]) for run in verdict.runs]
        verdict.production_cost = tidy(math.fsum(run.amount * p.production_cost for run, p in costed))
        verdict.stacking_cost = tidy(math.fsum(run.stacks * p.stacking_cost for run, p in costed))
        return verdict

    def elements_without_pattern(self) -> list[str]:
        yielded = {name for pattern in self.pool.patterns for name, n in pattern.elements.items() if n}
        return [e.id for e in self.pool.elements if e.demand and e.id not in yielded]

    def _add_run(self, verdict: Verdict, pattern: Pattern, removed: dict[str, int], amount: int) -> None:
        if removed and self._mode != "trim":
            verdict.broken_rules.append(f"pattern '{pattern.id}' is trimmed, which needs demand_mode 'trim'")
        removable = pattern.elements if pattern.removable is None else pattern.removable
        for name, count in removed.items():
            allowed = min(removable.get(name, 0), pattern.elements.get(name, 0))
            if not 0 < count <= allowed:
                verdict.broken_rules.append(
                    f"pattern '{pattern.id}' may lose {allowed} of element '{name}', not {count}"
                )
        left = {name: n - removed.get(name, 0) for name, n in pattern.elements.items()}
        cut = {name: n for name, n in left.items() if n > 0}
        if not cut:
            verdict.broken_rules.append(f"a run of pattern '{pattern.id}' has nothing left to cut")
        verdict.runs.append(
            Run(
                pattern=pattern.id,
                amount=amount,
                stacks=-(-amount // self._stack_size) if self._stack_size else 1,
                elements=cut,
                removed=removed,
                stock=pattern.stock,
                metadata=pattern.metadata,
            )
        )

    def _check_demand(self, verdict: Verdict) -> None:
        made = pieces_made(verdict.runs)
        for element in self.pool.elements:
            extra = made[element.id] - element.demand
            if extra < 0:
                verdict.shortfall[element.id] = -extra
            elif extra > 0:
                verdict.surplus[element.id] = extra
                if self._mode != "cover":
                    verdict.broken_rules.append(
                        f"element '{element.id}' is made {made[element.id]} times, "
                        f"but '{self._mode}' mode needs exactly {element.demand}"
                    )

    def _check_stock(self, verdict: Verdict) -> None:
        used: Counter[str | None] = Counter()
        for run in verdict.runs:
            used[run.stock] += run.amount
        for stock in self.pool.stocks:
            if used[stock.id]:
                verdict.stock_used[stock.id] = used[stock.id]
            if stock.available is not None and used[stock.id] > stock.available:
                verdict.broken_rules.append(
                    f"stock '{stock.id}' is used {used[stock.id]} times, but {stock.available} are available"
                )


def pieces_made(runs: Iterable[Run]) -> Counter[str]:
    made: Counter[str] = Counter()
    for run in runs:
        for name, count in run.elements.items():
            made[name] += count * run.amount
    return made


def evaluate(request: JobRequest) -> Evaluation:
    verifier = Verifier(request)
    warnings = [f"no pattern yields element '{name}'" for name in verifier.elements_without_pattern()]
    if request.incumbent is None:
        return Evaluation(valid=True, warnings=warnings)
    verdict = verifier.check(request.incumbent)
    valid = not verdict.violations
    return Evaluation(
        valid=valid,
        cost=verdict.cost if valid else None,
        production_cost=verdict.production_cost if valid else None,
        stacking_cost=verdict.stacking_cost if valid else None,
        violations=verdict.violations,
        stock_used=verdict.stock_used,
        surplus=verdict.surplus,
        shortfall=verdict.shortfall,
        warnings=warnings,
    )
