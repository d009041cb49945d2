"""Runs with no layout, as bars to scale by volume."""

from dataclasses import dataclass

from app.schemas import Run
from app.schemas.pool import Order

_GOLDEN_ANGLE = 137.508  # degrees; keeps neighbouring elements' colours apart
_MOST_TICKS = 60


@dataclass(frozen=True)
class Segment:
    """All the pieces of one element on a sheet, or all that are left off."""

    element: str
    count: int
    width: float  # percent of the bar
    hue: int
    left_off: bool

    @property
    def ticks(self) -> int:
        return self.count if self.count <= _MOST_TICKS else 1


@dataclass(frozen=True)
class Bar:
    number: int
    run: Run
    width: float  # percent of the widest bar
    segments: list[Segment]


def hues(order: Order) -> dict[str, int]:
    return {
        element.id: round(205 + index * _GOLDEN_ANGLE) % 360 for index, element in enumerate(order.elements)
    }


def draw_bars(runs: dict[int, Run], order: Order) -> list[Bar]:
    volume = {element.id: element.volume for element in order.elements}
    sheet: dict[str | None, float | None] = {stock.id: stock.volume for stock in order.stocks}
    hue = hues(order)

    def length(run: Run) -> float:
        filled = sum(volume[name] * count for name, count in (*run.elements.items(), *run.removed.items()))
        return max(filled, sheet.get(run.stock) or 0) or 1

    longest = max(map(length, runs.values()), default=1)
    bars = []
    for number, run in runs.items():
        scale = 100 / length(run)
        segments = [
            Segment(name, count, volume[name] * count * scale, hue[name], left_off)
            for left_off, counts in ((False, run.elements), (True, run.removed))
            for name, count in sorted(counts.items(), key=lambda item: -volume[item[0]])
        ]
        bars.append(Bar(number, run, 100 * length(run) / longest, segments))
    return bars
