"""When there is no plan: the best partial plan, and the reason."""

from app.merge.model.problem import Problem, build_problem
from app.schemas import Pattern, Pool
from app.schemas.pool import Stock
from app.verify import Verdict

# An unmade piece costs this many of the dearest stack, the smallest a hundredth of that.
_PENALTY = 1000
_LEAST_SHARE = 0.01


def with_purchases(problem: Problem, max_stack_size: int | None) -> Problem:
    """The same problem, in which a piece can also be bought at a great cost. What is bought is short.

    Its first rows and entries are those of `problem`, so plans carry over in both directions.
    """
    pool, table = problem.pool, problem.table
    dearest = float((table.production + table.stacking).max(initial=0) or 1) * problem.cost_unit
    # No stock of the user's can have the empty id.
    purchases = [
        Pattern.model_construct(
            id="",
            stock="",
            elements={element.id: 1},
            production_cost=_PENALTY * dearest * max(volume, _LEAST_SHARE),
        )
        for element, volume in zip(pool.elements, table.volume.tolist(), strict=True)
    ]
    stocks = [*(pool.stocks or [Stock(id="unnamed")]), Stock.model_construct(id="")]
    wider = Pool.model_construct(elements=pool.elements, stocks=stocks, patterns=problem.patterns + purchases)
    return build_problem(wider, problem.mode, max_stack_size)


def _listed(names: list[str]) -> str:
    return ", ".join(f"'{name}'" for name in names[:10]) + (
        f" and {len(names) - 10} more" if len(names) > 10 else ""
    )


def explain(problem: Problem, partial: Verdict, without_pattern: list[str], proved: bool) -> list[str]:
    """Why the elements of the partial plan's shortfall are short."""
    reasons = []
    if without_pattern:
        reasons.append(f"No pattern yields {_listed(without_pattern)}.")
    short = partial.shortfall.keys() - without_pattern
    for stock in problem.pool.stocks:
        if stock.available is not None and partial.stock_used.get(stock.id, 0) >= stock.available:
            needing = {name for p in problem.patterns if p.stock == stock.id for name in p.elements} & short
            if needing:
                reasons.append(
                    f"Stock '{stock.id}' runs out at {stock.available} sheets, "
                    f"with {_listed(sorted(needing))} still short."
                )
    if short and len(reasons) == bool(without_pattern):
        capped = any(element.max_demand is not None for element in problem.pool.elements)
        rules = f"'{problem.mode}' mode" + (" and max_demand" if capped else "")
        reasons.append(f"The demand for {_listed(sorted(short))} was not met under the rules of {rules}.")
    if not proved:
        reasons.append(
            "No plan was found, but one may exist: `auto` and `ilp` look further, as does more time."
        )
    return reasons
