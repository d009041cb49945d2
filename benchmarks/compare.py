"""Cost against time, for each method and for general solvers.

    python -m benchmarks.compare [FOLDER] [--runs auto,auto:trim,scip] [--seeds 3] [--plot FILE]

A run is METHOD[:MODE][@SECONDS]; the mode is `cover` and the time 10 s unless given. The methods are
those of the service, and the peers `scip` and `highs`. The three heuristics get no incumbent.
"""

import argparse
import json
import math
import statistics
from pathlib import Path

from app.schemas import JobRequest
from app.solve.run import merge
from app.solve.warm_up import warm_up
from app.verify import evaluate
from benchmarks.peers import run_highs, run_scip
from benchmarks.plot import Measurement, plot
from benchmarks.pools import Request, load_requests

DEFAULT_RUNS = "greedy,pilot,beam,ilp,highs,scip,auto@1,auto,auto:trim"
PEERS = {"scip": run_scip, "highs": run_highs}
HEURISTICS = ("greedy", "pilot", "beam")


def measure(name: str, data: Request, run: str, seed: int, threads: int) -> Measurement:
    label, _, seconds = run.partition("@")
    method, _, mode = label.partition(":")
    changes = {"demand_mode": mode or "cover", "time_limit": float(seconds or 10), "seed": seed}
    request = JobRequest.model_validate(data | changes | {"method": "auto" if method in PEERS else method})
    incumbent = evaluate(request).cost
    if method in PEERS:
        trace = [(0.0, incumbent or math.inf), *PEERS[method](request, request.time_limit)]
        return Measurement(name, run, incumbent, None, request.time_limit, trace)
    if method in HEURISTICS:
        request.incumbent = None
    result = merge(request, threads=threads)
    trace = [(point.seconds, point.cost) for point in result.history if point.cost is not None]
    return Measurement(name, run, incumbent, result.lower_bound, result.seconds, trace)


def table(measurements: list[Measurement]) -> str:
    """Mean costs over the seeds, as Markdown."""
    runs = list(dict.fromkeys(m.run for m in measurements))
    lines = [["pool", "incumbent", *runs, "bound"], ["---", *["---:"] * (len(runs) + 2)]]
    changes: dict[str, list[float]] = {run: [] for run in runs}
    for pool in dict.fromkeys(m.pool for m in measurements):
        own = [m for m in measurements if m.pool == pool]
        costs = {run: statistics.mean(m.cost_at(math.inf) for m in own if m.run == run) for run in runs}
        bound = max((m.bound for m in own if m.bound and ":" not in m.run), default=None)
        figures = (own[0].incumbent, *costs.values(), bound)
        lines.append([pool, *(f"{round(x, 2):.8g}" if x and x < math.inf else "" for x in figures)])
        for run, cost in costs.items():
            changes[run] += [cost / own[0].incumbent - 1] if own[0].incumbent else []
    lines.append(
        [
            "against the incumbent",
            "",
            *(f"{statistics.mean(changes[run] or [0]) * 100:+.2f} %" for run in runs),
            "",
        ]
    )
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, help="job requests; default: the seeded pools")
    parser.add_argument("--runs", default=DEFAULT_RUNS)
    parser.add_argument("--only", help="names of pools, comma-separated")
    parser.add_argument("--seeds", type=int, default=1, help="for `auto`")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--plot", type=Path, help="an SVG or PNG file to write")
    parser.add_argument("--json", type=Path, help="a file for the raw measurements")
    arguments = parser.parse_args()
    warm_up()
    measurements = []
    for name, data in load_requests(arguments.folder, arguments.only and arguments.only.split(",")).items():
        for run in arguments.runs.split(","):
            for seed in range(arguments.seeds if run.startswith("auto") else 1):
                found = measure(name, data, run, seed, arguments.threads)
                measurements.append(found)
                print(
                    f"{name:20} {run:14} {found.cost_at(math.inf):12.2f} {found.seconds:6.2f} s", flush=True
                )
    print(table(measurements))
    if arguments.json:
        arguments.json.write_text(json.dumps(measurements))
    if arguments.plot:
        plot(measurements, arguments.plot)


if __name__ == "__main__":
    main()
