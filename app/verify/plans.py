"""Checks and costs a plan."""

import math
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from app.schemas import IncumbentRun, JobRequest, Pattern, Placement, Run, Stock
from app.verify.building import is_building, sheet_costs
from app.verify.doubts import pool_warnings
from app.verify.fitting import misfits
from app.verify.layouts import Inspector, as_cut, disagreement
from app.verify.verdict import Verdict, pieces_made, tidy

_Removed = tuple[tuple[str, int], ...]


class _Inspected(NamedTuple):
    """What was found of a run's layout, kept for the next plan that holds the same pieces."""

    pieces: list[Placement]  # a copy, so that a later change to the run's list is seen
    flaw: str | None
    pattern: Pattern


class Verifier:
    """`pool` is the pool as this job may use it. `left_out` says, by id, what is wrong with the rest."""

    def __init__(self, request: JobRequest) -> None:
        pool = request.effective_pool()
        self.building = is_building(request.build, pool, bool(pool.patterns))
        self._request = request
        self._inspector = Inspector(pool, request.machine)
        self.left_out = {
            pattern.id: flaw
            for pattern in pool.patterns
            if pattern.layout is not None and (flaw := self._inspector.flaw(pattern.layout, pattern.stock))
        }
        if self.left_out:
            pool.patterns = [pattern for pattern in pool.patterns if pattern.id not in self.left_out]
        self.pool = pool
        self._patterns = {pattern.id: pattern for pattern in pool.patterns}
        self._stocks: dict[str | None, Stock] = {stock.id: stock for stock in pool.stocks}
        self._sheet_costs = sheet_costs(pool.stocks)
        # Both hold only what the latest plan used, so a long search does not fill the memory.
        self._inspected: dict[tuple[str, str], _Inspected] = {}
        self._cut_layouts: dict[tuple[str, _Removed], list[Placement]] = {}

    @cached_property
    def warnings(self) -> list[str]:
        return pool_warnings(self.pool, self._request.machine, self.left_out)

    def elements_without_pattern(self) -> list[str]:
        """Ordered elements that no pattern yields. None when building, where `misfits` tells."""
        return [] if self.building else [e.id for e in self.pool.elements if e.id in self._not_in_patterns]

    def misfits(self) -> dict[str, str]:
        """When building: a sentence on each ordered element that fits no stock and is in no pattern."""
        if not self.building:
            return {}
        wanted = (element for element in self.pool.elements if element.id in self._not_in_patterns)
        return dict(misfits(wanted, self.pool.stocks, self._request.machine))

    @cached_property
    def _not_in_patterns(self) -> set[str]:
        yielded = {name for pattern in self.pool.patterns for name, n in pattern.elements.items() if n}
        return {element.id for element in self.pool.elements if element.demand} - yielded

    def check(self, plan: Iterable[IncumbentRun | Run]) -> Verdict:
        runs, verdict = list(plan), Verdict()
        built = self._built_patterns(runs, verdict)
        amounts: Counter[tuple[str, _Removed]] = Counter()
        for run in runs:
            removed = tuple(sorted((name, n) for name, n in (run.removed or {}).items() if n))
            amounts[run.pattern, removed] += run.amount
            if run.layout and run.pattern in self._patterns:
                self._check_repeated_layout(verdict, self._patterns[run.pattern], run.layout, dict(removed))
        costed, cut_layouts = [], {}
        for key, amount in amounts.items():
            name, left_off = key[0], dict(key[1])
            pattern = self._patterns.get(name) or built.get(name)
            if pattern and amount:
                checked = self._add_run(verdict, pattern, left_off, amount)
                costed.append((checked, pattern))
                if name in built:
                    checked.built, checked.layout, checked.offcuts = True, pattern.layout, []
                elif pattern.layout:
                    cut_layouts[key] = self._cut_layouts.get(key) or as_cut(pattern.layout, left_off)
                    checked.layout, checked.offcuts = cut_layouts[key], []
        self._cut_layouts = cut_layouts
        self._check_demand(verdict)
        self._check_stock(verdict)
        verdict.production_cost = tidy(math.fsum(run.amount * p.production_cost for run, p in costed))
        verdict.stacking_cost = tidy(math.fsum(run.stacks * p.stacking_cost for run, p in costed))
        verdict.broken_rules = list(dict.fromkeys(verdict.broken_rules))
        return verdict

    def _built_patterns(self, runs: list[IncumbentRun | Run], verdict: Verdict) -> dict[str, Pattern]:
        """The patterns that the runs bring along. A flawed one counts too, or its pieces would seem short."""
        built: dict[str, Pattern] = {}
        inspected = {}
        for run in runs:
            name = run.pattern
            if name in self._patterns:
                continue
            if refusal := self._refusal(run):
                verdict.broken_rules.append(f"pattern '{name}' {refusal}")
                continue
            stock = self._stocks[run.stock]
            inspected[name, stock.id] = found = self._inspect(name, stock, run.layout or [])
            flaw, pattern = found.flaw, found.pattern
            if not flaw and run.elements and run.elements != pattern.elements:
                flaw = disagreement(found.pieces, run.elements)
            if flaw:
                verdict.broken_rules.append(f"pattern '{name}': {flaw}")
            first = built.setdefault(name, pattern)
            if first is not pattern and _drawing(first) != _drawing(pattern):
                verdict.broken_rules.append(f"pattern '{name}' stands for two different layouts")
        self._inspected = inspected
        return built

    def _refusal(self, run: IncumbentRun | Run) -> str | None:
        """Why a run whose pattern is not in `pool` cannot stand for itself."""
        if run.pattern in self.left_out:
            return f"cannot be cut by this machine: {self.left_out[run.pattern]}"
        if not run.layout:
            return "is not in the pool"
        if self._request.build is False:
            return "is not in the pool, and build is false"
        if run.stock is None:
            return "is not in the pool, and its run has a layout but no stock"
        if run.stock not in self._stocks:
            return f"lies on stock '{run.stock}', which is not among the pool's stocks"
        return None

    def _inspect(self, name: str, stock: Stock, layout: list[Placement]) -> _Inspected:
        known = self._inspected.get((name, stock.id))
        if known and known.pieces == layout:  # quick, as lists compare their items by identity first
            return known
        layout = list(layout)
        flaw = self._inspector.flaw(layout, stock.id)
        pattern = Pattern.model_construct(
            id=name,
            stock=stock.id,
            elements=dict(Counter(piece.element for piece in layout)),
            production_cost=self._sheet_costs[stock.id],
            stacking_cost=stock.stacking_cost,
            removable={},
            layout=layout if flaw else as_cut(layout, {}),
        )
        return _Inspected(layout, flaw, pattern)

    def _check_repeated_layout(
        self, verdict: Verdict, pattern: Pattern, layout: list[Placement], removed: dict[str, int]
    ) -> None:
        """A run of a pool pattern needs no layout, but one that it shows must be true."""
        flaw = self._inspector.flaw(layout, pattern.stock) or disagreement(layout, _left(pattern, removed))
        if flaw:
            verdict.broken_rules.append(f"a run of the pool's pattern '{pattern.id}': {flaw}")

    def _add_run(self, verdict: Verdict, pattern: Pattern, removed: dict[str, int], amount: int) -> Run:
        if removed and self._request.demand_mode != "trim":
            verdict.broken_rules.append(f"pattern '{pattern.id}' is trimmed, which needs demand_mode 'trim'")
        removable = pattern.elements if pattern.removable is None else pattern.removable
        for name, count in removed.items():
            allowed = min(removable.get(name, 0), pattern.elements.get(name, 0))
            if not 0 < count <= allowed:
                verdict.broken_rules.append(
                    f"pattern '{pattern.id}' may lose {allowed} of element '{name}', not {count}"
                )
        cut = _left(pattern, removed)
        if not cut:
            verdict.broken_rules.append(f"a run of pattern '{pattern.id}' has nothing left to cut")
        stock = self._stocks.get(pattern.stock)
        stack_size = (stock.max_stack_size if stock else None) or self._request.max_stack_size
        run = Run(
            pattern=pattern.id,
            amount=amount,
            stacks=-(-amount // stack_size) if stack_size else 1,
            elements=cut,
            removed=removed,
            stock=pattern.stock,
            metadata=pattern.metadata,
        )
        verdict.runs.append(run)
        return run

    def _check_demand(self, verdict: Verdict) -> None:
        made, mode = pieces_made(verdict.runs), self._request.demand_mode
        for element in self.pool.elements:
            extra = made[element.id] - element.demand
            if extra < 0:
                verdict.shortfall[element.id] = -extra
            elif extra > 0:
                verdict.surplus[element.id] = extra
                too_often = f"element '{element.id}' is made {made[element.id]} times, but"
                if element.max_demand is None and mode != "cover":
                    verdict.broken_rules.append(f"{too_often} '{mode}' mode needs exactly {element.demand}")
                elif element.max_demand is not None and made[element.id] > element.max_demand:
                    verdict.broken_rules.append(f"{too_often} its max_demand is {element.max_demand}")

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


def _left(pattern: Pattern, removed: dict[str, int]) -> dict[str, int]:
    return {
        name: n - removed.get(name, 0) for name, n in pattern.elements.items() if n > removed.get(name, 0)
    }


def _drawing(pattern: Pattern) -> object:
    """Equal for two patterns with the same pieces in the same places, in whatever order they are listed."""
    return pattern.stock, sorted((p.element, p.x, p.y, p.rotated) for p in pattern.layout or ())
