"""A large result in parts, so that a reader fetches and parses only the runs that it needs.

Each part is compressed. Runs and layouts are JSON, one on a line.

| part | holds |
| --- | --- |
| 0 | the `Index` |
| 1 | the result, with an empty list for its runs |
| 2 | the runs, without their layouts |
| 3 and on | the layouts of some runs in a row, with `null` for a run that has none |
"""

import json
import re
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pydantic import BaseModel, TypeAdapter
from pydantic_core import to_json

from app.schemas import Placement, Result

INDEX, HEAD, RUNS, FIRST_BLOCK = range(4)
LARGE_RESULT_BYTES = 2**19
_LARGE_RESULT_PIECES = 5000
_BLOCK_BYTES = 2**17

LAYOUT = TypeAdapter(list[Placement])
# No text and no metadata stands before the runs, so the first match is theirs.
_RUNS_BEGIN = re.compile(r'"(?:partial_)?plan":\[')


class Index(BaseModel):
    pieces: list[int | None] = []  # in each run's layout
    block_starts: list[int] = []  # the first run of each block of layouts


class _SplitRun(NamedTuple):
    without_layout: bytes
    layout: bytes
    pieces: int | None


def _packed(lines: Iterable[bytes]) -> bytes:
    return zlib.compress(b"\n".join(lines), 1)


def lines_of(part: bytes) -> list[bytes]:
    return text.split(b"\n") if (text := zlib.decompress(part)) else []


def _pack_runs(runs: Iterable[_SplitRun]) -> tuple[bytes, list[bytes]]:
    """The index, and the parts from the runs on."""
    index, bare, blocks, block, size = Index(), [], [], list[bytes](), 0
    for number, run in enumerate(runs):
        if not block:
            index.block_starts.append(number)
        index.pieces.append(run.pieces)
        bare.append(run.without_layout)
        block.append(run.layout)
        size += len(run.layout)
        if size >= _BLOCK_BYTES:
            blocks.append(_packed(block))
            block, size = [], 0
    return _packed([to_json(index)]), [_packed(bare), *blocks, *([_packed(block)] if block else [])]


def _joined(head: bytes, runs: Iterable[tuple[bytes, bytes]]) -> Iterator[bytes]:
    text = head.decode()
    end = found.end() if (found := _RUNS_BEGIN.search(text)) else 0
    yield text[:end].encode()
    for number, (run, layout) in enumerate(runs):
        whole = run if layout == b"null" else b'%b,"layout":%b}' % (run[:-1], layout)
        yield b"," + whole if number else whole
    yield text[end:].encode()


def encode(result: Result) -> tuple[bytes, list[bytes]]:
    """The result as JSON and, if it is large, its parts."""
    member = "partial_plan" if result.plan is None else "plan"
    runs = result.plan or result.partial_plan or []
    if sum(len(run.layout or ()) for run in runs) < _LARGE_RESULT_PIECES:
        return to_json(result), []
    head = to_json(result.model_copy(update={member: []}))
    split = [
        _SplitRun(to_json(run, exclude={"layout"}), b"null", None)
        if run.layout is None
        else _SplitRun(to_json(run, exclude={"layout"}), LAYOUT.dump_json(run.layout), len(run.layout))
        for run in runs
    ]
    index, rest = _pack_runs(split)
    whole = b"".join(_joined(head, ((run.without_layout, run.layout) for run in split)))
    return whole, [index, _packed([head]), *rest]


def split_json(text: str) -> list[bytes]:
    """The parts of a result that was stored without them. It is parsed one run at a time."""
    begin = _RUNS_BEGIN.search(text)
    start = at = begin.end() if begin else 0
    decode = json.JSONDecoder().raw_decode

    def runs() -> Iterator[_SplitRun]:
        nonlocal at
        while begin and text[at] != "]":
            run, at = decode(text, at + (text[at] == ","))
            layout = run.pop("layout", None)
            yield _SplitRun(to_json(run), to_json(layout), None if layout is None else len(layout))

    index, rest = _pack_runs(runs())
    return [index, _packed([(text[:start] + text[at:]).encode()]), *rest]


def join(head: bytes, parts: list[bytes]) -> Iterator[bytes]:
    """The result's JSON again, a run at a time."""
    layouts = (layout for block in parts[FIRST_BLOCK:] for layout in lines_of(block))
    return _joined(head, zip(lines_of(parts[RUNS]), layouts, strict=True))
