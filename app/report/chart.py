"""The geometry of the chart of cost and bound over time."""

import math
from dataclasses import dataclass

from app.schemas import Result

WIDTH, HEIGHT = 860, 190
LEFT, RIGHT, TOP, BOTTOM = 70, 845, 10, 165


@dataclass(frozen=True)
class Chart:
    cost: str  # SVG paths
    bound: str
    incumbent: float | None  # a y
    x_ticks: list[tuple[float, float]]  # (position, value)
    y_ticks: list[tuple[float, float]]


def _round_values(low: float, high: float, about: int) -> list[float]:
    rough = (high - low) / about
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]


def draw_history(result: Result) -> Chart | None:
    costs = [(point.seconds, point.cost) for point in result.history if point.cost is not None]
    bounds = [(point.seconds, point.lower_bound) for point in result.history if point.lower_bound]
    if not costs:
        return None
    values = [value for _, value in costs + bounds[-1:]] + list(filter(None, [result.incumbent_cost]))
    margin = max((max(values) - min(values)) * 0.15, max(values) * 0.002) or 1
    low, high, end = min(values) - margin, max(values) + margin, max(result.seconds, 1e-3)

    def x(seconds: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * seconds / end, 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (max(value, low) - low) / (high - low), 1)

    def steps(points: list[tuple[float, float]]) -> str:
        if not points:
            return ""
        # A lone last point would draw nothing.
        start = f"M{min(x(points[0][0]), RIGHT - 8)} {y(points[0][1])}"
        return start + "".join(f"H{x(seconds)}V{y(value)}" for seconds, value in points[1:]) + f"H{RIGHT}"

    return Chart(
        cost=steps(costs),
        bound=steps(bounds),
        incumbent=y(result.incumbent_cost) if result.incumbent_cost else None,
        x_ticks=[(x(value), value) for value in _round_values(0, end, 8)],
        y_ticks=[(y(value), value) for value in _round_values(low, high, 5)],
    )
