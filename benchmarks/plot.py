"""Draws cost against time."""

import math
import statistics
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure


class Measurement(NamedTuple):
    pool: str
    run: str
    incumbent: float | None
    bound: float | None
    seconds: float
    trace: list[tuple[float, float]]  # (seconds, cost)

    def cost_at(self, seconds: float) -> float:
        return min((cost for moment, cost in self.trace if moment <= seconds), default=math.inf)


def plot(measurements: list[Measurement], file: Path) -> None:
    """Each run's mean change against the incumbent. Until a run beats the incumbent, it counts as that."""
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    runs = dict.fromkeys(m.run for m in measurements)
    for run in runs:
        label, _, limit = run.partition("@")
        if limit and label in runs:  # a shorter copy of another run
            continue
        own = [(m, m.incumbent) for m in measurements if m.run == run and m.incumbent]
        moments = np.geomspace(0.05, float(limit or 10), 120)
        change = [
            100 * statistics.mean(min(m.cost_at(t) / start, 1) - 1 for m, start in own) for t in moments
        ]
        axes.step(moments, change, where="post", label=label, linewidth=2.6 if "auto" in run else 1.3)
    axes.set(xscale="log", xlabel="seconds", ylabel="cost against the planner's own plan, %")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(file)
