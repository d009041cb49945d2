"""A `Result` over stored parts, whose runs and layouts are read when they are first looked at."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import Any, NamedTuple, cast

from pydantic_core import from_json

from app.schemas import Placement, Result, Run
from app.store.result_parts import FIRST_BLOCK, HEAD, INDEX, LAYOUT, RUNS, Index, lines_of


class _PlainPiece(NamedTuple):
    element: str
    x: float
    y: float
    rotated: bool


def _plain_pieces(layout: bytes) -> list[Placement]:
    members = map(itemgetter(*_PlainPiece._fields), from_json(layout))
    return cast(list[Placement], [*map(_PlainPiece._make, members)])


class _Layout(Sequence[Placement]):
    """Knows its length without its pieces."""

    def __init__(self, length: int, load: Callable[[], list[Placement]]) -> None:
        self._length, self._load = length, load

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._load()[index]

    def __iter__(self) -> Iterator[Placement]:
        return iter(self._load())


class _Runs(Sequence[Run]):
    def __init__(self, length: int, load: Callable[[int], Run]) -> None:
        self._numbers, self._load = range(length), load

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        chosen = self._numbers[index]
        return [*map(self._load, chosen)] if isinstance(chosen, range) else self._load(chosen)


def lazy_result(part: Callable[[int], bytes], plain_pieces: bool) -> Result:
    """For reading only: it cannot be dumped. It holds on to one layout at a time.

    `plain_pieces` have a `Placement`'s fields and none of its methods, and are several times as fast to read.
    """
    parse = _plain_pieces if plain_pieces else LAYOUT.validate_json
    index = Index.model_validate_json(lines_of(part(INDEX))[0])
    result = Result.model_validate_json(lines_of(part(HEAD))[0])
    bare_runs = lines_of(part(RUNS))

    @lru_cache(1)
    def block(number: int) -> list[bytes]:
        return lines_of(part(FIRST_BLOCK + number))

    @lru_cache(1)
    def layout(number: int) -> list[Placement]:
        within = bisect_right(index.block_starts, number) - 1
        return parse(block(within)[number - index.block_starts[within]])

    @cache
    def run(number: int) -> Run:
        found = Run.model_validate_json(bare_runs[number])
        if (pieces := index.pieces[number]) is not None:
            found.layout = cast(list[Placement], _Layout(pieces, partial(layout, number)))
        return found

    runs = cast(list[Run], _Runs(len(bare_runs), run))
    if result.plan is not None:
        result.plan = runs
    elif result.partial_plan is not None:
        result.partial_plan = runs
    return result
