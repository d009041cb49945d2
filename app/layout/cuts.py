"""The tree of edge-to-edge cuts that frees the pieces of a layout. Sizes are whole millionths."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from app.verify.nests import Nest

X, Y = 0, 1  # a cut across X runs along the stock's width; a cut across Y runs along its length

Span = tuple[int, int]
Box = tuple[Span, Span, int]  # along X, along Y, and the piece's place in the layout

_DEEP_STAGE, _MANY_BOXES = 8, 32  # beyond both, sorting anew at each stage is too slow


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


class _Open(NamedTuple):
    """A part that is still to be divided, and its boxes."""

    part: Part
    boxes: list[Box] | Nest
    axis: int
    stage: int
    idle: bool  # the stage before parted none of them


def cut_tree(room: tuple[Span, Span], boxes: list[Box], axis: int, stages: float, kerf: int) -> Part | None:
    """How `room` is cut when the first cuts go across `axis`, or None if `stages` do not free every box.

    Each stage makes every cut that it can, and cuts close on both sides of what it frees.
    """
    root, divided = Part(room), []
    waiting = [_Open(root, boxes, axis, 1, False)] if boxes else []
    while waiting:
        part, held, axis, stage, idle = waiting.pop()
        several = len(held) > 1
        if stage > _DEEP_STAGE and isinstance(held, list) and len(held) > _MANY_BOXES:
            held = Nest(held, kerf)
        groups = _groups(held, axis, kerf) if isinstance(held, list) else held.part(axis)
        whole = len(groups) == 1
        if several and (stage > stages or (whole and idle)):
            return None
        (edge, far_edge), other = part.spans[axis], part.spans[1 - axis]
        passed = whole and groups[0][:2] == (edge, far_edge)  # this stage has nothing to cut
        parts = []
        for start, end, group in groups:
            if start - kerf > edge:
                parts.append(Part(_slice(axis, (edge, start - kerf), other)))
            parts.append(part if passed else Part(_slice(axis, (start, end), other)))
            if isinstance(group, list) and len(group) == 1 and group[0][1 - axis] == other:
                parts[-1].piece = group[0][2]
            else:
                waiting.append(_Open(parts[-1], group, 1 - axis, stage + 1, whole))
            part.cuts += (start > edge) + (end < far_edge)
            edge = end + kerf
        if edge < far_edge:
            parts.append(Part(_slice(axis, (edge, far_edge), other)))
        if not passed:
            part.parts, part.axis, part.stage = tuple(parts), axis, stage
            divided.append(part)
    for part in reversed(divided):
        part.cuts += sum([child.cuts for child in part.parts])
    return root


def _slice(axis: int, span: Span, other: Span) -> tuple[Span, Span]:
    return (other, span) if axis else (span, other)


def _groups(boxes: list[Box], axis: int, kerf: int) -> list[tuple[int, int, list[Box]]]:
    """The boxes that no cut across `axis` can part, with where they start and end."""
    groups = []
    group: list[Box] = []
    start = end = 0
    for box in sorted(boxes, key=itemgetter(axis)):
        low, high = box[1] if axis else box[0]
        if not group or low >= end + kerf:
            if group:
                groups.append((start, end, group))
            start, end, group = low, high, []
        group.append(box)
        if high > end:
            end = high
    return [*groups, (start, end, group)]
