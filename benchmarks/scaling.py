"""Time to the first plan, time to the end and memory, as an order grows.

    python -m benchmarks.scaling

Each order runs in a forked process, as in a worker. Memory is what the job adds to that process's peak.
The end includes writing the result as JSON.
"""

import multiprocessing
import random
import resource
import time
from collections.abc import Iterator

from app.schemas import JobRequest
from app.solve.run import merge
from app.solve.warm_up import warm_up
from benchmarks.orders import furniture, profiles
from benchmarks.pools import Request

TIME_LIMIT = 3
SIZES = [(30, 12), (50, 200), (500, 200), (5000, 200), (50, 50_000)]  # kinds of part, largest demand


def small_parts(kinds: int, sides: tuple[int, int], most_demand: int, materials: int = 1) -> Request:
    chance, names = random.Random(1), [f"m{number}" for number in range(materials)]
    elements = [
        {"id": f"e{number}", "demand": chance.randint(1, most_demand), "material": names[number % materials]}
        | {"length": chance.randint(*sides), "width": chance.randint(*sides)}
        for number in range(kinds)
    ]
    stocks = [{"id": name, "length": 2800, "width": 2070, "material": name} for name in names]
    return {"demand_mode": "trim", "pool": {"elements": elements, "stocks": stocks}, "machine": {"kerf": 4}}


def _orders() -> Iterator[tuple[str, Request]]:
    for make in (furniture, profiles):
        yield from ((make.__name__, make(*size)) for size in SIZES)
    yield from (("100 to 300 mm", small_parts(kinds, (100, 300), 400)) for kinds in (200, 2000))
    yield from (("25 to 60 mm", small_parts(kinds, (25, 60), 3000)) for kinds in (40, 400))
    yield from ((f"{n:,} materials", small_parts(2 * n, (300, 1200), 10, n)) for n in (200, 2000))


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure(order: Request) -> str:
    request, before = JobRequest.model_validate(order | {"time_limit": TIME_LIMIT}), _peak_megabytes()
    result = merge(request, threads=2)
    began = time.monotonic()
    result.model_dump_json()
    end = result.seconds + time.monotonic() - began
    first = next(point.seconds for point in result.history if point.cost is not None)
    pieces, gap = sum(item["demand"] for item in order["pool"]["elements"]), 100 * (result.gap or 0)
    memory = _peak_megabytes() - before
    return f"{pieces:,} | {first:.2f} s | {end:.2f} s | {memory:.0f} MB | {gap:.1f} %"


def main() -> None:
    warm_up()
    print("| order | kinds | pieces | first plan | end | memory | gap |\n| --- |" + " ---: |" * 6)
    for name, order in _orders():
        with multiprocessing.get_context("fork").Pool(1) as horse:
            figures = horse.apply(measure, [order])
        print(f"| {name} | {len(order['pool']['elements']):,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
