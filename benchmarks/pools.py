"""Seeded pools, collected from a small value-correction planner.

python -m benchmarks.pools FOLDER    writes them there as job requests
"""

import json
import math
import random
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Request = dict[str, Any]
Cut = tuple[tuple[int, int], ...]  # sorted (element, pieces)

LENGTH, WIDTH = 2800, 2070
TRIES_FOR_EACH_RUN = 6


@dataclass(frozen=True)
class Kind:
    elements: int
    patterns: int
    demand: tuple[int, int]
    size: tuple[float, float]  # of a piece's side, as a share of the sheet's
    flat: bool  # panels; else bars or rolls
    stack_size: int | None
    stacking_cost: float
    cheap_sheets: int = 0  # a second stock, at four fifths of the cost


KINDS = {
    "bars": Kind(12, 1500, (40, 200), (0.06, 0.4), False, 10, 0.5),
    "rolls": Kind(30, 5000, (3, 120), (0.13, 0.4), False, None, 1),
    "rolls-big-order": Kind(20, 2000, (5000, 60000), (0.1, 0.4), False, None, 40),
    "panels-few": Kind(30, 5000, (2, 25), (0.12, 0.45), True, 4, 1),
    "panels-many": Kind(40, 5000, (90, 200), (0.12, 0.5), True, 6, 2),
    "panels-one-setup": Kind(35, 5000, (2, 200), (0.12, 0.5), True, None, 3),
    "panels-two-stocks": Kind(45, 3000, (3, 90), (0.25, 0.6), True, 5, 1, cheap_sheets=120),
    "panels-large": Kind(400, 50000, (1, 200), (0.12, 0.5), True, 5, 1),
}


class _Planner:
    """Builds plans run by run, and raises the value of pieces that end up on wasteful sheets."""

    def __init__(self, kind: Kind, seed: str) -> None:
        self.kind = kind
        self.random = random.Random(seed)
        self.sides = [
            (self._side(LENGTH), self._side(WIDTH) if kind.flat else WIDTH) for _ in range(kind.elements)
        ]
        self.share = [length * width / (LENGTH * WIDTH) for length, width in self.sides]
        self.demand = [self.random.randint(*kind.demand) for _ in self.sides]
        self.bonus = [1.0] * kind.elements
        self.cuts: dict[Cut, None] = {}

    def _side(self, whole: int) -> int:
        return round(whole * self.random.uniform(*self.kind.size))

    def _fill_sheet(self, allowed: dict[int, int]) -> Cut:
        """Strips along the sheet, each as wide as its first piece."""
        order = sorted(
            allowed, key=lambda e: -self.bonus[e] * self.share[e] ** 0.3 * self.random.uniform(0.3, 1)
        )
        cut: Counter[int] = Counter()
        width_left = WIDTH
        while lead := [e for e in order if cut[e] < allowed[e] and self.sides[e][1] <= width_left][:1]:
            strip, length_left = self.sides[lead[0]][1], LENGTH
            for narrowest in (0.85 * strip, 0):
                for e in order:
                    length, width = self.sides[e]
                    if length <= length_left and narrowest <= width <= strip:
                        pieces = min(allowed[e] - cut[e], length_left // length, self.random.randint(1, 4))
                        cut[e] += pieces
                        length_left -= pieces * length
            width_left -= strip
        return tuple(sorted((+cut).items()))

    def _fullness(self, cut: Cut) -> float:
        return sum(self.share[e] * pieces for e, pieces in cut)

    def _next_run(self, lack: Counter[int]) -> tuple[Cut, int]:
        tallest = min(self.kind.stack_size or math.inf, max(lack.values()))
        runs = []
        for _ in range(TRIES_FOR_EACH_RUN):
            height = max(1, round(tallest * min(1, 1.5 * self.random.random() ** 2)))
            cut = self._fill_sheet({e: pieces // height for e, pieces in lack.items() if pieces >= height})
            sheets = min(lack[e] // pieces for e, pieces in cut)
            if self.kind.stack_size and sheets > self.kind.stack_size:
                sheets -= sheets % self.kind.stack_size
            worth = sheets * sum(self.bonus[e] * self.share[e] * pieces for e, pieces in cut)
            runs.append((worth / self.cost({cut: sheets}), cut, sheets))
        runs.sort(reverse=True)
        self.cuts.update(dict.fromkeys(cut for _, cut, _ in runs[:3]))
        return runs[0][1:]

    def cost(self, plan: dict[Cut, int]) -> float:
        size = self.kind.stack_size
        return sum(n + self.kind.stacking_cost * (math.ceil(n / size) if size else 1) for n in plan.values())

    def plan(self) -> Counter[Cut]:
        lack, plan = Counter(dict(enumerate(self.demand))), Counter[Cut]()
        while lack:
            cut, sheets = self._next_run(lack)
            plan[cut] += sheets
            lack -= Counter({e: pieces * sheets for e, pieces in cut})
            for e, _ in cut:
                self.bonus[e] += 0.1 * (min(2, 1 / self._fullness(cut)) - self.bonus[e])
        return plan


def make_request(name: str, kind: Kind | None = None, seed: int = 0) -> Request:
    """A `trim` request whose incumbent is the planner's cheapest plan. That plan is valid in every mode."""
    kind = kind or KINDS[name]
    planner = _Planner(kind, f"{name} {seed}")
    stocks: list[tuple[str, float, int | None]] = [("board", 1, None)]
    stocks += [("seconds", 0.8, kind.cheap_sheets)] if kind.cheap_sheets else []
    wanted = kind.patterns // len(stocks)
    plans = [planner.plan()]
    while len(planner.cuts) < wanted and len(plans) < 3000:
        plans.append(planner.plan())
    best = min(plans, key=planner.cost)
    cuts = list(dict.fromkeys([*best, *planner.cuts]))[: max(wanted, len(best))]
    planner.random.shuffle(cuts)
    number = {cut: k for k, cut in enumerate(cuts)}
    incumbent, cheap_left = [], kind.cheap_sheets
    for cut, sheets in best.items():
        stock = "seconds" if sheets <= cheap_left else "board"
        cheap_left -= sheets * (stock == "seconds")
        incumbent.append({"pattern": f"{stock[0]}{number[cut]}", "amount": sheets})
    return {
        "name": name,
        "demand_mode": "trim",
        "max_stack_size": kind.stack_size,
        "incumbent": incumbent,
        "pool": {
            "elements": [
                {"id": f"e{e}", "demand": planner.demand[e], "volume": length * width}
                for e, (length, width) in enumerate(planner.sides)
            ],
            "stocks": [
                {"id": stock, "available": on_hand, "volume": LENGTH * WIDTH} for stock, _, on_hand in stocks
            ],
            "patterns": [
                {
                    "id": f"{stock[0]}{number[cut]}",
                    "stock": stock,
                    "elements": {f"e{e}": pieces for e, pieces in cut},
                    "production_cost": cost,
                    "stacking_cost": kind.stacking_cost,
                }
                for stock, cost, _ in stocks
                for cut in cuts
            ],
        },
    }


def piece_sizes(name: str) -> list[tuple[int, int]]:
    """The length and width of each element of a seeded pool."""
    return _Planner(KINDS[name], f"{name} 0").sides


def load_requests(folder: Path | None, only: list[str] | None = None) -> dict[str, Request]:
    """The requests in a folder, or else the seeded pools."""
    if folder is None:
        return {name: make_request(name) for name in KINDS if not only or name in only}
    files = (file for file in sorted(folder.glob("*.json")) if not only or file.stem in only)
    return {file.stem: request for file in files if "pool" in (request := json.loads(file.read_bytes()))}


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    for pool_name, pool_request in load_requests(None).items():
        (target / f"{pool_name}.json").write_text(json.dumps(pool_request))
