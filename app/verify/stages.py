"""Whether edge-to-edge cuts part a set of rectangles."""

import heapq
from bisect import bisect_left
from operator import itemgetter

# x from, x to, y from, y to, and the piece's number in its layout. Each "to" includes one kerf, so that two
# pieces are a kerf apart exactly when their boxes do not overlap.
Box = tuple[int, int, int, int, int]
# An axis is the place of its "from" in a box. Cuts that run along the length part boxes on the y axis.
X, Y = 0, 2


def unparted(boxes: list[Box], axis: int, stages: int) -> list[Box]:
    """Boxes that still hang together after so many stages, the first on `axis`. Empty if all lie alone.

    Each stage makes every cut that it can. That is never worse than making fewer, because the cuts that
    part a set also part any subset of it.
    """
    groups = [boxes] if len(boxes) > 1 else []
    for _ in range(stages):
        groups = [part for group in groups for part in _cut(group, axis) if len(part) > 1]
        axis = X + Y - axis
    return groups[0] if groups else []


def _cut(boxes: list[Box], axis: int) -> list[list[Box]]:
    ordered = sorted(boxes, key=itemgetter(axis))
    parts, first, edge = [], 0, ordered[0][axis + 1]
    for place, box in enumerate(ordered):
        if box[axis] >= edge:
            parts.append(ordered[first:place])
            first = place
        if box[axis + 1] > edge:
            edge = box[axis + 1]
    return [*parts, ordered[first:]]


def overlapping_pair(boxes: list[Box]) -> tuple[Box, Box] | None:
    """Sweeps along x. The boxes under the line are apart in y, so a new one need only meet two of them."""
    y_from = itemgetter(Y)
    under: list[Box] = []
    endings: list[tuple[int, int]] = []
    for box in sorted(boxes):
        while endings and endings[0][0] <= box[X]:
            del under[bisect_left(under, heapq.heappop(endings)[1], key=y_from)]
        place = bisect_left(under, box[Y], key=y_from)
        for other in under[max(place - 1, 0) : place + 1]:
            if other[Y] < box[Y + 1] and box[Y] < other[Y + 1]:
                return other, box
        under.insert(place, box)
        heapq.heappush(endings, (box[X + 1], box[Y]))
    return None
