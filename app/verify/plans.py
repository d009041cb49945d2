"""Checks and costs a plan."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from app.schemas import IncumbentRun, JobRequest, Pattern, Placement, Run, Stock
from app.verify.building import is_building, sheet_costs
from app.verify.doubts import lost_elements, pool_warnings
from app.verify.fitting import misfits
from app.verify.layouts import Inspection, Inspector, disagreement, in_exact_decimals, without
from app.verify.obstacles import obstacles
from app.verify.run_rules import RunRules
from app.verify.verdict import Verdict, pieces_made, tidy

_Removed = tuple[tuple[str, int], ...]
_AnyRun = IncumbentRun | Run


class _Sheet(NamedTuple):
    """A layout as it is cut, kept for the next plan that holds the same pieces."""

    given: list[Placement]  # a copy, so that a later change to a run's list is seen
    layout: list[Placement]
    found: Inspection


class _Terms(NamedTuple):
    """What counts of a pattern, whether it is the pool's or comes with a run."""

    id: str
    stock: str | None
    elements: dict[str, int]
    production_cost: float
    stacking_cost: float
    removable: dict[str, int] | None
    metadata: object = None


class Verifier:
    """`pool` is the pool as this job may use it. `left_out` says, by id, what is wrong with the rest."""

    def __init__(self, request: JobRequest) -> None:
        pool = request.effective_pool()
        self.building = is_building(request.build, pool, bool(pool.patterns))
        self._request = request
        self._inspector = Inspector(pool, request.machine, request.prefer)
        self._rules = RunRules(pool.elements, request.machine)
        self._stocks: dict[str | None, Stock] = {stock.id: stock for stock in pool.stocks}
        self.left_out = self._unusable(pool.patterns)
        if self.left_out:
            pool.patterns = [pattern for pattern in pool.patterns if pattern.id not in self.left_out]
        self.pool = pool
        self._patterns = {pattern.id: pattern for pattern in pool.patterns}
        self._sheet_costs = sheet_costs(pool.stocks)
        # Both hold only what the latest plan used, so a long search does not fill the memory.
        self._brought: dict[tuple[str, str | None], _Sheet] = {}
        self._pooled: dict[tuple[str, _Removed], _Sheet] = {}

    def _unusable(self, patterns: list[Pattern]) -> dict[str, str]:
        layouts = [(pattern.layout, pattern.stock) for pattern in patterns if pattern.layout is not None]
        found = iter(self._inspector.inspect(layouts, with_offcuts=False))
        may_trim = self._request.demand_mode == "trim"
        return {
            pattern.id: cause
            for pattern in patterns
            if (
                cause := (pattern.layout is not None and next(found).flaw)
                or self._rules.lasting_breach(pattern, self._stocks.get(pattern.stock), may_trim)
            )
        }

    @cached_property
    def warnings(self) -> list[str]:
        return [*self.obstacles, *pool_warnings(self.pool, self._request.machine, self.left_out)]

    @cached_property
    def obstacles(self) -> list[str]:
        """Sentences that each prove that a rule leaves no plan. There may be no plan without one."""
        if self.building:
            return obstacles(self._request, self.pool)
        if not self.left_out:
            return []
        return lost_elements(self._not_in_patterns, self._request.effective_pool().patterns, self.left_out)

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

    def offcut_credits(self, cuts: Sequence[tuple[Pattern, Mapping[str, int]]]) -> list[float]:
        """What one sheet of each pattern earns, with these pieces left off. Trimming may also lower it."""
        earning = {
            number: (without(pattern.layout, removed) if removed else pattern.layout, pattern.stock)
            for number, (pattern, removed) in enumerate(cuts)
            if pattern.layout and self._stocks[pattern.stock].offcut_value
        }
        credits = [0.0] * len(cuts)
        for number, found in zip(earning, self._inspector.inspect(list(earning.values())), strict=True):
            credits[number] = found.share_earned * cuts[number][0].production_cost
        return credits

    def check(self, plan: Iterable[_AnyRun]) -> Verdict:
        """The verdict's runs are in the plan's order, each with the offcuts that its layout yields."""
        runs, verdict = list(plan), Verdict()
        built = self._built_patterns(runs, verdict)
        self._check_repeated_layouts(runs, verdict)
        amounts: Counter[tuple[str, _Removed]] = Counter()
        for run in runs:
            amounts[run.pattern, _left_off(run)] += run.amount
        pooled = self._pooled_sheets([key for key, amount in amounts.items() if amount])
        costed = []
        for (name, removed), amount in amounts.items():
            pattern, sheet = built.get(name) or (self._patterns.get(name), pooled.get((name, removed)))
            if pattern and amount:
                checked = self._add_run(verdict, pattern, dict(removed), amount)
                costed.append((checked, pattern, sheet and sheet.found))
                if sheet:
                    checked.layout, checked.offcuts = sheet.layout, list(sheet.found.offcuts)
                if name in built:
                    checked.built = True
        self._check_demand(verdict)
        self._check_stock(verdict)
        verdict.production_cost = tidy(math.fsum(run.amount * p.production_cost for run, p, _ in costed))
        verdict.stacking_cost = tidy(math.fsum(run.stacks * p.stacking_cost for run, p, _ in costed))
        drawn = [(run, pattern, found) for run, pattern, found in costed if found]
        verdict.offcut_credit = tidy(
            math.fsum(run.amount * p.production_cost * found.share_earned for run, p, found in drawn)
        )
        if len(drawn) == len(costed):
            verdict.cuts = sum(run.stacks * found.cuts for run, _, found in drawn)
        verdict.broken_rules = list(dict.fromkeys(verdict.broken_rules))
        return verdict

    def _sheets(self, layouts: list[tuple[list[Placement], str | None]]) -> list[_Sheet]:
        return [
            _Sheet(given, in_exact_decimals(given) if found.noisy else list(given), found)
            for (given, _), found in zip(layouts, self._inspector.inspect(layouts), strict=True)
        ]

    def _pooled_sheets(self, keys: list[tuple[str, _Removed]]) -> dict[tuple[str, _Removed], _Sheet]:
        """The runs of the pool's patterns that have a layout."""
        known = self._pooled
        sheets, new = {key: known[key] for key in keys if key in known}, {}
        for name, removed in keys:
            pattern = self._patterns.get(name)
            if pattern and pattern.layout and (name, removed) not in sheets:
                layout = without(pattern.layout, dict(removed)) if removed else pattern.layout
                new[name, removed] = layout, pattern.stock
        sheets.update(zip(new, self._sheets(list(new.values())), strict=True))
        self._pooled = sheets
        return sheets

    def _brought_sheets(self, runs: list[_AnyRun]) -> list[_Sheet]:
        """The layouts that these runs bring along."""
        known = self._brought
        sheets, new = {}, {}
        for number, run in enumerate(runs):
            sheet = known.get((run.pattern, run.stock))
            if sheet and sheet.given == run.layout:  # quick, as lists compare their items by identity first
                sheets[number] = sheet
            else:
                new[number] = list(run.layout or ()), run.stock
        sheets.update(zip(new, self._sheets(list(new.values())), strict=True))
        self._brought = {(run.pattern, run.stock): sheets[number] for number, run in enumerate(runs)}
        return [sheets[number] for number in range(len(runs))]

    def _built_patterns(self, runs: list[_AnyRun], verdict: Verdict) -> dict[str, tuple[_Terms, _Sheet]]:
        """The patterns that the runs bring along. A flawed one counts too, or its pieces would seem short."""
        bringing = []
        for run in runs:
            if run.pattern not in self._patterns:
                if refusal := self._refusal(run):
                    verdict.broken_rules.append(f"pattern '{run.pattern}' {refusal}")
                else:
                    bringing.append(run)
        built: dict[str, tuple[_Terms, _Sheet]] = {}
        for run, sheet in zip(bringing, self._brought_sheets(bringing), strict=True):
            name, stock, held = run.pattern, self._stocks[run.stock], sheet.found.elements
            if flaw := sheet.found.flaw or (run.elements and disagreement(held, run.elements)):
                verdict.broken_rules.append(f"pattern '{name}': {flaw}")
            if name not in built:
                terms = _Terms(name, stock.id, held, self._sheet_costs[stock.id], stock.stacking_cost, {})
                built[name] = terms, sheet
            elif built[name][0].stock != stock.id or _drawing(built[name][1]) != _drawing(sheet):
                verdict.broken_rules.append(f"pattern '{name}' stands for two different layouts")
        return built

    def _refusal(self, run: _AnyRun) -> str | None:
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

    def _check_repeated_layouts(self, runs: list[_AnyRun], verdict: Verdict) -> None:
        """A run of a pool pattern needs no layout, but one that it shows must be true."""
        shown = [
            (run.layout, self._patterns[run.pattern], dict(_left_off(run)))
            for run in runs
            if run.layout and run.pattern in self._patterns
        ]
        layouts = [(layout, pattern.stock) for layout, pattern, _ in shown]
        inspections = self._inspector.inspect(layouts, with_offcuts=False)
        for (_, pattern, removed), found in zip(shown, inspections, strict=True):
            if flaw := found.flaw or disagreement(found.elements, _left(pattern, removed)):
                verdict.broken_rules.append(f"a run of the pool's pattern '{pattern.id}': {flaw}")

    def _add_run(
        self, verdict: Verdict, pattern: Pattern | _Terms, removed: dict[str, int], amount: int
    ) -> Run:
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
        for breach in self._rules.breaches(cut, stock):
            verdict.broken_rules.append(f"a run of pattern '{pattern.id}': {breach}")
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


def _left_off(run: _AnyRun) -> _Removed:
    return tuple(sorted((name, n) for name, n in run.removed.items() if n)) if run.removed else ()


def _left(pattern: Pattern | _Terms, removed: dict[str, int]) -> dict[str, int]:
    return {
        name: n - removed.get(name, 0) for name, n in pattern.elements.items() if n > removed.get(name, 0)
    }


def _drawing(sheet: _Sheet) -> object:
    """Equal for two layouts with the same pieces in the same places, in whatever order they are listed."""
    return sorted((p.element, p.x, p.y, p.rotated) for p in sheet.layout)
