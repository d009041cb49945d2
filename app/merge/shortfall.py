"""When there is no plan: the problem whose optimum is the best partial plan."""

from app.merge.model.problem import Problem, build_problem
from app.schemas import Pattern, Pool
from app.schemas.pool import Stock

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
