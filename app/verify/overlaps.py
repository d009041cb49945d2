"""Finds two rectangles that overlap, to say why a layout cannot be cut."""

import heapq
from bisect import bisect_left
from operator import itemgetter

Box = tuple[int, int, int, int, int]  # x from, x to, y from, y to, and the piece's number
_X, _Y = 0, 2


def overlapping_pair(boxes: list[Box]) -> tuple[Box, Box] | None:
    """Sweeps along x. The boxes under the line are apart in y, so a new one need only meet two of them."""
    y_from = itemgetter(_Y)
    under: list[Box] = []
    endings: list[tuple[int, int]] = []
    for box in sorted(boxes):
        while endings and endings[0][0] <= box[_X]:
            del under[bisect_left(under, heapq.heappop(endings)[1], key=y_from)]
        place = bisect_left(under, box[_Y], key=y_from)
        for other in under[max(place - 1, 0) : place + 1]:
            if other[_Y] < box[_Y + 1] and box[_Y] < other[_Y + 1]:
                return other, box
        under.insert(place, box)
        heapq.heappush(endings, (box[_X + 1], box[_Y]))
    return None


def depth_of_overlap(one: Box, other: Box) -> int:
    """How far one of them has to move for the two to be apart."""
    return min(min(one[a + 1], other[a + 1]) - max(one[a], other[a]) for a in (_X, _Y))
