"""Why a job has no plan."""

from collections.abc import Callable

from app.schemas.fields import DemandMode
from app.verify import Verdict, Verifier

_MOST_NAMED = 10


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(f"'{name}'" for name in names[:_MOST_NAMED]) + more


def _unmakeable(verifier: Verifier) -> tuple[set[str], list[str]]:
    """The elements that nothing yields, and why."""
    misfits, without_pattern = verifier.misfits(), verifier.elements_without_pattern()
    reasons = list(misfits.values())[:_MOST_NAMED]
    if len(misfits) > _MOST_NAMED:
        reasons.append(f"No stock fits {_listed(list(misfits)[_MOST_NAMED:])} either.")
    if without_pattern:
        reasons.append(f"No pattern yields {_listed(without_pattern)}.")
    return {*misfits, *without_pattern}, reasons


def explain(
    verifier: Verifier, mode: DemandMode, partial: Verdict, yields: Callable[[str], set[str]], proved: bool
) -> list[str]:
    """Why the elements of the partial plan's shortfall are short. `yields` names those of a stock."""
    unmakeable, reasons = _unmakeable(verifier)
    short = partial.shortfall.keys() - unmakeable
    run_out: list[str] = []
    for stock in verifier.pool.stocks:
        used_up = stock.available is not None and partial.stock_used.get(stock.id, 0) >= stock.available
        if used_up and len(run_out) < _MOST_NAMED and (needing := yields(stock.id) & short):
            unit = "bar" if stock.length and not stock.width else "sheet"
            run_out.append(
                f"Stock '{stock.id}' runs out at {stock.available} {unit}{'s' * (stock.available != 1)}, "
                f"with {_listed(sorted(needing))} still short."
            )
    reasons += run_out
    if short and not run_out:
        capped = any(element.max_demand is not None for element in verifier.pool.elements)
        rules = f"'{mode}' mode" + " and max_demand" * capped
        reasons.append(f"The demand for {_listed(sorted(short))} was not met under the rules of {rules}.")
    if not proved:
        reasons.append(
            "No plan was found, but one may exist: `auto` and `ilp` look further, as does more time."
        )
    return reasons
