"""Restates a pool so that the methods need not know of `min_used`, `max_kinds` or offcuts.

The methods may leave off any removable piece, and take that to be free. So a pattern for which that is not
so gives way to variants of it for which it is: fewer elements, fewer removable pieces, a cost of their own.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple, Protocol

from app.merge.model.run_rules import Counts, Span, Trimmings
from app.schemas import IncumbentRun, Pattern, Pool, Run
from app.schemas.fields import DemandMode

USUAL_BUDGET = 20_000  # variants, beyond one for each pattern
_COSTING_EFFORT = 8  # a variant whose cost has to be worked out counts as this many
_SHARES = 200  # where the budget is short, a pattern gets at most one such share of what is left
_MILLIONTHS = 10**6


class CutCosts(Protocol):
    """For patterns whose cost depends on the pieces that are left off."""

    def varies(self, pattern: Pattern) -> bool: ...

    def of(self, cuts: Sequence[tuple[Pattern, Counts]]) -> list[float]:
        """The cost of one sheet of each pattern, less these pieces."""


class _Listing(NamedTuple):
    spans: list[Span]
    is_complete: bool  # every allowed cut is among them, at its own cost


def _less(counts: Counts, other: Counts | None) -> Counts:
    other = other or {}
    return {name: count - other.get(name, 0) for name, count in counts.items() if count > other.get(name, 0)}


def _distinct(spans: Iterable[Span]) -> list[Span]:
    return list({(frozenset(s.least.items()), frozenset(s.most.items())): s for s in spans}.values())


class Variants:
    """`pool` is the restated pool. Its plans keep the rules, however they are trimmed.

    A bound on it is a bound on the plans that use no pattern of `incomplete`, by id. Where the budget is
    short, the patterns with the highest `merits`, by id, get the most variants. The runs of the `known`
    plans always have one.
    """

    def __init__(
        self,
        pool: Pool,
        mode: DemandMode,
        max_kinds: int | None,
        known: Sequence[Sequence[Run | IncumbentRun]] = (),
        *,
        costs: CutCosts | None = None,
        budget: int = USUAL_BUDGET,
        merits: Callable[[], dict[str, float]] = dict,
    ) -> None:
        self.pool, self._costs = pool, costs
        self.incomplete: set[str] = set()
        self._trimmings = self._restricted(mode, max_kinds)
        self._patterns = {p.id: p for p in pool.patterns if p.id in self._trimmings}
        self._spans: dict[str, dict[str, Span]] = {}  # by the pattern's id, and the variant's
        self._origins: dict[
            str, tuple[Pattern, Pattern]
        ] = {}  # the pattern and the variant, by the latter's id
        if self._trimmings:
            listings = self._all_listings(budget) or self._ranked_listings(budget, merits())
            self.incomplete = {name for name, listing in listings.items() if not listing.is_complete}
            self._add_known(listings, chain.from_iterable(known))
            self._restate(listings)

    def runs_of_variants(self, runs: Iterable[Run | IncumbentRun]) -> list[IncumbentRun]:
        """One of the `known` plans, in the restated pool."""
        restated = []
        for run in runs:
            name, removed = run.pattern, run.removed
            if pattern := self._patterns.get(name):
                cut = _less(pattern.elements, removed)
                holding = (variant for variant, span in self._spans[name].items() if span.holds(cut))
                name = list(holding)[-1 if self._varies(pattern) else 0]  # exact cuts come last
                removed = _less(self._origins[name][1].elements, cut)
            restated.append(IncumbentRun.model_construct(pattern=name, amount=run.amount, removed=removed))
        return restated

    def runs_of_patterns(self, runs: list[IncumbentRun]) -> list[IncumbentRun]:
        """A plan of the restated pool, in the given one."""
        given = []
        for run in runs:
            if origin := self._origins.get(run.pattern):
                removed = _less(origin[0].elements, _less(origin[1].elements, run.removed))
                run = IncumbentRun.model_construct(pattern=origin[0].id, amount=run.amount, removed=removed)
            given.append(run)
        return given

    def leave_off_surplus(self, runs: list[IncumbentRun], surplus: Counter[str]) -> None:
        """From runs of patterns. A variant may have had to keep a piece that the rules would let go."""
        for run in runs:
            if (pattern := self._patterns.get(run.pattern)) and not self._varies(pattern):
                for name in pattern.elements:
                    while surplus[name] >= run.amount and name in (
                        cut := _less(pattern.elements, run.removed)
                    ):
                        if not self._trimmings[pattern.id].allow(cut := _less(cut, {name: 1})):
                            break
                        run.removed = _less(pattern.elements, cut)
                        surplus[name] -= run.amount

    def hidden_cost(self, runs: list[IncumbentRun]) -> float:
        """What runs of variants cost beyond their variants' costs. Only `incomplete` patterns can add any."""
        varying = [run for run in runs if (o := self._origins.get(run.pattern)) and self._varies(o[0])]
        cuts = [(self._patterns[run.pattern], run.removed or {}) for run in self.runs_of_patterns(varying)]
        return sum(
            run.amount * (cost - self._origins[run.pattern][1].production_cost)
            for run, cost in zip(varying, self._costs.of(cuts) if self._costs else (), strict=True)
        )

    def _varies(self, pattern: Pattern) -> bool:
        return self._costs is not None and self._costs.varies(pattern)

    def _restricted(self, mode: DemandMode, max_kinds: int | None) -> dict[str, Trimmings]:
        """Of the patterns that cannot stay as they are."""
        pool, restricted = self.pool, {}
        least: dict[str | None, int] = {s.id: round((s.min_used or 0) * _MILLIONTHS) for s in pool.stocks}
        if max_kinds or self._costs or any(least.values()):
            lengths = {element.id: round((element.length or 0) * _MILLIONTHS) for element in pool.elements}
            for pattern in pool.patterns:
                trimmings = Trimmings(
                    pattern, mode == "trim", lengths, least.get(pattern.stock, 0), max_kinds
                )
                if self._varies(pattern) or not trimmings.are_all_allowed:
                    restricted[pattern.id] = trimmings
        return restricted

    def _complete_listing(self, pattern: Pattern, budget: int) -> _Listing | None:
        most = 1 + budget // self._effort(pattern)
        spans = list(islice(self._trimmings[pattern.id].spans(), most + 1))
        if self._varies(pattern) and len(spans) <= most:
            cuts = list(islice(chain.from_iterable(span.cuts() for span in spans), most + 1))
            if len(cuts) > most:
                return None
            wide = [span for span in spans if span.least != span.most]
            return _Listing(wide + _distinct(Span(cut, cut) for cut in cuts), True)
        return _Listing(spans, True) if len(spans) <= most else None

    def _effort(self, pattern: Pattern) -> int:
        return _COSTING_EFFORT if self._varies(pattern) else 1

    def _all_listings(self, budget: int) -> dict[str, _Listing] | None:
        listings = {}
        for name, pattern in self._patterns.items():
            if budget < 0 or not (listing := self._complete_listing(pattern, budget)):
                return None
            listings[name] = listing
            budget -= (len(listing.spans) - 1) * self._effort(pattern)
        return listings

    def _ranked_listings(self, budget: int, merits: dict[str, float]) -> dict[str, _Listing]:
        listings, yielded = {}, set[str]()
        for name in sorted(self._patterns, key=lambda name: -merits.get(name, 0)):
            pattern, share = self._patterns[name], max(0, budget) // _SHARES
            listing = self._complete_listing(pattern, share)
            if listing is None:
                # No element may be lost to the budget.
                most = 1 + share // self._effort(pattern) if yielded >= pattern.elements.keys() else None
                listing = _Listing(_distinct(islice(self._trimmings[name].some_spans(), most)), False)
            listings[name] = listing
            budget -= (len(listing.spans) - 1) * self._effort(pattern)
            yielded.update(*(span.most for span in listing.spans))
        return listings

    def _add_known(self, listings: dict[str, _Listing], runs: Iterable[Run | IncumbentRun]) -> None:
        for run in runs:
            if run.pattern in self.incomplete:
                pattern, spans = self._patterns[run.pattern], listings[run.pattern].spans
                cut = _less(pattern.elements, run.removed)
                if self._varies(pattern) or not any(span.holds(cut) for span in spans):
                    spans.append(Span(cut, cut))

    def _restate(self, listings: dict[str, _Listing]) -> None:
        varying = [
            (pattern, _less(pattern.elements, span.most))
            for name, pattern in self._patterns.items()
            if self._varies(pattern)
            for span in listings[name].spans
        ]
        own_costs = iter(self._costs.of(varying) if self._costs else ())
        prefix = "~" * max(len(pattern.id) for pattern in self.pool.patterns)  # so that no id is taken
        patterns = []
        for pattern in self.pool.patterns:
            if (listing := listings.get(pattern.id)) is None:
                patterns.append(pattern)
                continue
            costs = [
                next(own_costs) if self._varies(pattern) else pattern.production_cost for _ in listing.spans
            ]
            self._spans[pattern.id] = {}
            for span, cost in zip(listing.spans, costs, strict=True):
                # Beside its exact cuts, a wide span only eases the search. It must not undercut them.
                is_dearest = listing.is_complete and span.least != span.most
                variant = Pattern.model_construct(
                    id=f"{prefix}{len(self._origins)}",
                    stock=pattern.stock,
                    elements=span.most,
                    production_cost=max(costs) if is_dearest else cost,
                    stacking_cost=pattern.stacking_cost,
                    removable=_less(span.most, span.least),
                )
                self._origins[variant.id], self._spans[pattern.id][variant.id] = (pattern, variant), span
                patterns.append(variant)
        self.pool = self.pool.model_copy(update={"patterns": patterns})
