"""Warnings about a pool's patterns."""

from collections.abc import Iterable, Iterator
from itertools import islice

from app.schemas import Machine, Pattern, Pool

_MOST_NAMED = 3
_ROUNDING = 1e-9  # of a sum of volumes, as a share


def pool_warnings(pool: Pool, machine: Machine, left_out: dict[str, str]) -> list[str]:
    uncuttable = (f"pattern '{name}' is left out: {cause}" for name, cause in left_out.items())
    return [
        *_a_few(uncuttable, "left out, because this machine cannot cut them"),
        *_a_few(_overfull(pool), "with more volume than the stock"),
        *_a_few(_beyond_knives(pool, machine.max_pieces), "with more pieces than machine.max_pieces"),
    ]


def lost_elements(unyielded: set[str], patterns: list[Pattern], left_out: dict[str, str]) -> list[str]:
    """Of the `unyielded`, a few that only patterns which are left out would have yielded."""
    lost: dict[str, str] = {}
    for pattern in patterns:
        for name in unyielded.intersection(pattern.elements):
            if pattern.elements[name]:
                lost.setdefault(name, pattern.id)
    return [
        f"Every pattern with element '{name}' is left out, such as '{pattern}': {left_out[pattern]}."
        for name, pattern in sorted(lost.items())[:_MOST_NAMED]
    ]


def _a_few(sentences: Iterable[str], kind: str) -> Iterator[str]:
    rest = iter(sentences)
    yield from islice(rest, _MOST_NAMED)
    if count := sum(1 for _ in rest):
        yield f"{count} more {'pattern' if count == 1 else 'patterns'} {kind}"


def _overfull(pool: Pool) -> Iterator[str]:
    volumes = {element.id: element.volume for element in pool.elements}
    sheets: dict[str | None, float] = {s.id: s.volume for s in pool.stocks if s.volume is not None}
    for pattern in pool.patterns if sheets else ():
        if (sheet := sheets.get(pattern.stock)) is not None:
            pieces = sum([volumes[name] * count for name, count in pattern.elements.items()])
            if pieces > sheet * (1 + _ROUNDING):
                yield (
                    f"pattern '{pattern.id}' may not fit: its pieces have a volume of {pieces:.12g}, "
                    f"and stock '{pattern.stock}' has {sheet:.12g}"
                )


def _beyond_knives(pool: Pool, knives: int | None) -> Iterator[str]:
    """Without a layout, a pattern is taken on the planner's word."""
    if knives:
        for pattern in pool.patterns:
            if (pieces := sum(pattern.elements.values())) > knives:
                yield f"pattern '{pattern.id}' holds {pieces} pieces, but machine.max_pieces is {knives}"
