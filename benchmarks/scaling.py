"""Time to the first plan, time to the end and memory, as an order grows.

    python -m benchmarks.scaling

Each order runs in a forked process, as in a worker. Memory is what the job adds to that process's peak.
"""

import multiprocessing
import resource

from app.schemas import JobRequest
from app.solve.run import merge
from app.solve.warm_up import warm_up
from benchmarks.orders import furniture, profiles
from benchmarks.pools import Request

TIME_LIMIT = 3
SIZES = [(30, 12), (50, 200), (500, 200), (5000, 200), (50, 50_000)]  # kinds of part, largest demand


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure(order: Request) -> str:
    request, before = JobRequest.model_validate(order | {"time_limit": TIME_LIMIT}), _peak_megabytes()
    result = merge(request, threads=2)
    first = next(point.seconds for point in result.history if point.cost is not None)
    pieces, gap = sum(item["demand"] for item in order["pool"]["elements"]), 100 * (result.gap or 0)
    memory = _peak_megabytes() - before
    return f"{pieces:,} | {first:.2f} s | {result.seconds:.2f} s | {memory:.0f} MB | {gap:.1f} %"


def main() -> None:
    warm_up()
    print("| order | kinds | pieces | first plan | end | memory | gap |\n| --- |" + " ---: |" * 6)
    for make in (furniture, profiles):
        for kinds, most_demand in SIZES:
            with multiprocessing.get_context("fork").Pool(1) as horse:
                figures = horse.apply(measure, [make(kinds, most_demand)])
            print(f"| {make.__name__} | {kinds:,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
