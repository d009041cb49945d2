"""The fewest runs from the same rolls, on orders of bars and rolls.

    python -m benchmarks.setups [FILE.jsonl] [--only REGEX] [--seconds 1] [--each]

A file has one {"request": ..., "best": runs or null, "own": runs} on each line; `own` is the mill's own plan,
and may be left out. Orders whose names differ only in their last number are summed. Without a file the orders
are seeded, and `own` is the plan that they were made from.
"""

import argparse
import json
import math
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from app.schemas import JobRequest, Result
from app.solve.run import merge
from app.solve.warm_up import warm_up

Line = dict[str, Any]
ROLL = 5000


def slitter_order(runs: int, widths: int, seed: int) -> Line:
    """Counted rolls, which so many runs fill to the last millimetre. Only setups cost."""
    chance = random.Random(f"slitter {runs} {widths} {seed}")
    usual, demands, heights = chance.sample(range(700, 2000, 10), widths), Counter[int](), list[int]()
    while len(heights) < runs:
        cut = chance.choices(usual, k=chance.choice([3, 3, 4]))
        if sum(cut) == ROLL:
            heights.append(chance.randint(1, 12))
            demands.update(cut * heights[-1])
    roll = {"id": "roll", "length": ROLL, "production_cost": 0, "stacking_cost": 1}
    pool = {
        "elements": [{"id": f"w{width}", "length": width, "demand": n} for width, n in demands.items()],
        "stocks": [roll | {"available": sum(heights), "min_used": 0.96 * ROLL}],
    }
    request = {"name": f"slitter-{runs}-{seed}", "demand_mode": "trim", "pool": pool}
    return {"request": request | {"machine": {"max_pieces": 6, "max_kinds": 4}}, "best": None, "own": runs}


def _lines(path: Path | None) -> Iterator[Line]:
    if path:
        return map(json.loads, path.read_text().splitlines())
    return (slitter_order(runs, runs, seed) for runs in (20, 40, 60) for seed in range(5))


def _row(name: str, results: list[tuple[Line, Result]]) -> str:
    planned = [(line, result) for line, result in results if result.plan is not None]
    firsts = [next(point.seconds for point in r.history if point.cost is not None) for _, r in planned]
    cells = (
        name,
        f"{len(planned)} of {len(results)}",
        f"{max(firsts, default=math.nan):.2f}",
        sum(result.sheets or 0 for _, result in planned),
        sum(result.stacks or 0 for _, result in planned),
        sum(line["best"] or 0 for line, _ in planned) or "",
        sum(line.get("own", 0) for line, _ in planned) or "",
        sum((result.stacks or 0) > line.get("own", math.inf) for line, result in planned),
        sum(result.outcome == "optimal" for _, result in planned),
    )
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("path", nargs="?", type=Path)
    parser.add_argument("--only", default=".*", help="a regular expression for the orders' names")
    parser.add_argument("--published", choices=["yes", "no"], help="only orders with a `best`, or without")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--each", action="store_true", help="a row for each order too")
    parser.add_argument("--keep", type=Path, help="a .jsonl to which each request and result is added")
    arguments = parser.parse_args()
    warm_up()
    print("| orders | with a plan | latest first plan, s | rolls | runs | best | own | above own | proved |")
    groups: dict[str, list[tuple[Line, Result]]] = defaultdict(list)
    for line in _lines(arguments.path):
        request, published = (
            line["request"] | {"time_limit": arguments.seconds},
            "yes" if line["best"] else "no",
        )
        if re.fullmatch(arguments.only, request["name"]) and arguments.published in (None, published):
            result = merge(JobRequest.model_validate(request), threads=arguments.threads)
            groups[request["name"].rpartition("-")[0]].append((line, result))
            if arguments.each:
                print(_row(request["name"], [(line, result)]), flush=True)
            if arguments.keep:
                with arguments.keep.open("a") as kept:
                    print(
                        json.dumps({"request": request, "result": result.model_dump(mode="json")}), file=kept
                    )
    for name, results in groups.items():
        print(_row(name, results))
    print(_row("all", [result for results in groups.values() for result in results]))


if __name__ == "__main__":
    main()
