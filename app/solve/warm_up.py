"""Compiles or loads every kernel, so that no job pays for it. Also runs as `python -m`."""

import math
from pathlib import Path

from app.build.warm_up import warm_up_builder
from app.kernel_cache import one_compiler_at_a_time
from app.merge.methods import METHODS
from app.merge.model.problem import build_problem
from app.merge.model.progress import Options, Progress
from app.schemas import Element, Pattern, Pool

# Its LP bound is below the optimum, so that no method can stop early.
_POOL = Pool(
    elements=[Element(id="a", demand=7), Element(id="b", demand=5)],
    patterns=[
        Pattern(id="p", elements={"a": 4}, production_cost=1, stacking_cost=1),
        Pattern(id="q", elements={"a": 1, "b": 3}, production_cost=1, stacking_cost=1),
    ],
)


def warm_up() -> None:
    problem = build_problem(_POOL, "trim", max_stack_size=2)
    with one_compiler_at_a_time(Path(__file__)):
        for method in METHODS.values():
            method(Progress(problem, Options(iteration_limit=10), math.inf))
        warm_up_builder()


if __name__ == "__main__":
    warm_up()
