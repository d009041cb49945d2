"""The tree of edge-to-edge cuts that frees the pieces of a layout. Sizes are whole millionths."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import itemgetter

SCALE = 10**6
X, Y = 0, 1  # a cut across X runs along the stock's width; a cut across Y runs along its length

Span = tuple[int, int]
Box = tuple[Span, Span, int]  # along X, along Y, and the piece's place in the layout


def millionths(size: float) -> int:
    """Exact for six decimals up to 1e8, where a float is off by far less than half a millionth."""
    return round(size * SCALE)


@dataclass(slots=True)
class Part:
    """A rectangle on the saw's table: a piece, a leftover, or something that is cut into `parts`."""

    spans: tuple[Span, Span]
    piece: int | None = None  # its place in the layout
    parts: tuple["Part", ...] = ()  # in order along `axis`; what the blade turns to dust is not among them
    axis: int = X
    stage: int = 0  # of the cuts that make `parts`; past the machine's last when they only take off waste
    cuts: int = 0  # here and in all that comes of it

    def size(self, axis: int) -> int:
        start, end = self.spans[axis]
        return end - start

    @property
    def is_leftover(self) -> bool:
        return self.piece is None and not self.parts

    def leftovers(self) -> Iterator["Part"]:
        waiting = [self]
        while waiting:
            part = waiting.pop()
            if part.parts:
                waiting += part.parts
            elif part.piece is None:
                yield part


class _TooManyStages(Exception):
    pass


def cut_tree(room: tuple[Span, Span], boxes: list[Box], axis: int, stages: int, kerf: int) -> Part | None:
    """How `room` is cut when the first cuts go across `axis`, or None if `stages` do not free every box.

    Each stage makes every cut that it can, and cuts close on both sides of what it frees.
    """

    def divide(spans: tuple[Span, Span], boxes: list[Box], axis: int, stage: int) -> Part:
        if stage > stages and len(boxes) > 1:
            raise _TooManyStages
        parts, cuts = [], 0
        (edge, far_edge), other = spans[axis], spans[1 - axis]
        for start, end, group in _groups(boxes, axis, kerf):
            if start - kerf > edge:
                parts.append(Part(_slice(axis, (edge, start - kerf), other)))
            inner, first = _slice(axis, (start, end), other), group[0]
            if len(group) == 1 and first[1 - axis] == other:
                parts.append(Part(inner, first[2]))
            else:
                parts.append(divide(inner, group, 1 - axis, stage + 1))
            cuts += (start > edge) + (end < far_edge) + parts[-1].cuts
            edge = end + kerf
        if edge < far_edge:
            parts.append(Part(_slice(axis, (edge, far_edge), other)))
        if parts[0].spans == spans:  # this stage has nothing to cut
            return parts[0]
        return Part(spans, None, tuple(parts), axis, stage, cuts)

    try:
        return divide(room, boxes, axis, 1) if boxes else Part(room)
    except _TooManyStages:
        return None


def _slice(axis: int, span: Span, other: Span) -> tuple[Span, Span]:
    return (other, span) if axis else (span, other)


def _groups(boxes: list[Box], axis: int, kerf: int) -> Iterator[tuple[int, int, list[Box]]]:
    """The boxes that no cut across `axis` can part, with where they start and end."""
    group: list[Box] = []
    start = end = 0
    for box in sorted(boxes, key=itemgetter(axis)):
        low, high = box[1] if axis else box[0]
        if not group or low >= end + kerf:
            if group:
                yield start, end, group
            start, end, group = low, high, []
        group.append(box)
        if high > end:
            end = high
    yield start, end, group
