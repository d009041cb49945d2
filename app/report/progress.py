"""How the order comes together, run by run."""

from collections import defaultdict
from collections.abc import Collection
from itertools import accumulate
from typing import NamedTuple

from app.schemas import Run


class Progress(NamedTuple):
    """Runs go by their place in the plan, counted from 1."""

    last_run: dict[str, int]  # by element; one that stays short has none
    completed: dict[int, list[str]]  # by run
    open_elements: dict[int, int]  # during each run


def progress_of(runs: list[Run], short: Collection[str]) -> Progress:
    """The `short` elements never become complete."""
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    for number, run in enumerate(runs, 1):
        for name in run.elements:
            first.setdefault(name, number)
            last[name] = number
    changes = [0] * (len(runs) + 2)
    for name, number in first.items():
        changes[number] += 1
        changes[last[name] + 1] -= 1
    last = {name: number for name, number in last.items() if name not in short}
    completed = defaultdict(list)
    for name, number in last.items():
        completed[number].append(name)
    return Progress(last, dict(completed), dict(enumerate(accumulate(changes[1:-1]), 1)))
