"""A plan by material: what to buy, what to cut, and what is left over."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from app.report.wording import stock_noun
from app.schemas import Run, Stock
from app.schemas.pool import Order


class Leftover(NamedTuple):
    length: float
    width: float | None


@dataclass
class Material:
    name: str | None
    stocks: list[Stock] = field(default_factory=list)
    runs: dict[int, Run] = field(default_factory=dict)  # by their place in the plan, counted from 1

    @property
    def offcuts(self) -> list[tuple[Leftover, int]]:
        """Over all sheets, largest first. Turned ones stay apart, as their grain differs."""
        counts: Counter[Leftover] = Counter()
        for run in self.runs.values():
            for offcut in run.offcuts or []:
                counts[Leftover(offcut.length, offcut.width)] += run.amount
        return sorted(counts.items(), key=lambda item: -item[0].length * (item[0].width or 1))


def by_material(runs: list[Run], order: Order) -> list[Material]:
    materials: dict[str | None, Material] = {}
    for stock in order.stocks:
        materials.setdefault(stock.material, Material(stock.material)).stocks.append(stock)
    material_of: dict[str | None, str | None] = {stock.id: stock.material for stock in order.stocks}
    for number, run in enumerate(runs, 1):
        name = material_of.get(run.stock)
        materials.setdefault(name, Material(name)).runs[number] = run
    return list(materials.values())


class Section(NamedTuple):
    """Runs of one material that follow each other."""

    material: Material
    groups: list[list[int]]  # of runs that all have a layout, or all have none


def sections(runs: dict[int, Run], materials: list[Material]) -> list[Section]:
    """In the plan's order."""
    place_of = {number: place for place, material in enumerate(materials) for number in material.runs}
    return [
        Section(
            materials[place], [list(group) for _, group in groupby(numbers, lambda n: not runs[n].layout)]
        )
        for place, numbers in groupby(runs, place_of.__getitem__)
    ]


def stock_counts(runs: list[Run], order: Order) -> dict[str, int]:
    """How many sheets, and how many bars. A plan that uses neither has none of the order's first kind."""
    nouns: dict[str | None, str] = {stock.id: stock_noun(stock) for stock in order.stocks}
    counts: Counter[str] = Counter()
    for run in runs:
        counts[nouns.get(run.stock, "sheet")] += run.amount
    return dict(sorted(counts.items(), reverse=True)) or {next(iter(nouns.values()), "sheet"): 0}
