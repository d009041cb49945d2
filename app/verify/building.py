"""When a job builds patterns, and what they cost."""

from app.schemas import Stock
from app.schemas.pool import Order
from app.verify.sizes import extent


def has_sizes(order: Order) -> bool:
    """Whether any element or stock has them."""
    return any(item.length for items in (order.elements, order.stocks) for item in items)


def is_building(build: bool | None, order: Order, has_patterns: bool) -> bool:
    if build is False or not order.stocks:
        return False
    sized = all(item.length for items in (order.elements, order.stocks) for item in items)
    # The default costs are on a scale of their own, which says nothing beside the costs of a pool.
    priced = not has_patterns or all(stock.production_cost is not None for stock in order.stocks)
    return sized and priced


def sheet_costs(stocks: list[Stock]) -> dict[str, float]:
    """The production cost of a built pattern, by stock id."""
    areas = [extent(stock).area() for stock in stocks]
    largest = max(areas, default=0) or 1
    return {
        stock.id: area / largest if stock.production_cost is None else stock.production_cost
        for stock, area in zip(stocks, areas, strict=True)
    }
