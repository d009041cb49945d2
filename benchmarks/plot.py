"""Draws cost against time."""

import math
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


def _mean_change(measurements: list[Measurement], moment: float, ceiling: float) -> float:
    """In per cent. It is infinite, and so not drawn, until each has a plan."""
    ratios = [min(m.cost_at(moment) / m.incumbent, ceiling) for m in measurements if m.incumbent]
    return 100 * (sum(ratios) / len(ratios) - 1)


def plot(measurements: list[Measurement], file: Path, from_incumbent: bool = True) -> None:
    """Each run's mean change against the incumbent, over the inputs on which every run found a plan.

    With `from_incumbent`, a run counts as the incumbent until it beats it.
    """
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    unsolved = {m.pool for m in measurements if m.incumbent and not m.trace and not from_incumbent}
    measurements = [m for m in measurements if m.incumbent and m.pool not in unsolved]
    runs = dict.fromkeys(m.run for m in measurements)
    for run in runs:
        label, _, limit = run.partition("@")
        if limit and label in runs:  # a shorter copy of another run
            continue
        own = [m for m in measurements if m.run == run]
        moments = np.geomspace(0.05 if from_incumbent else 0.01, float(limit or 10), 120)
        change = [_mean_change(own, moment, 1 if from_incumbent else math.inf) for moment in moments]
        name = "PackingSolver" if label == "peer" else label
        axes.step(moments, change, where="post", label=name, linewidth=2.6 if "auto" in run else 1.3)
    axes.set(xscale="log", xlabel="seconds", ylabel="cost against the planner's own plan, %")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(file)
