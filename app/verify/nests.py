"""Parts deeply nested pieces, where sorting all that is left at each stage would take quadratic time."""

from bisect import bisect_left

import numpy as np

Span = tuple[int, int]
Box = tuple[Span, Span, int]  # along x, along y, and the piece's number


class _Axis:
    """The boxes by their start. One that no other reaches over begins a part."""

    def __init__(self, boxes: list[Box], axis: int, kerf: int) -> None:
        spans = [(box[1] if axis else box[0], box[2]) for box in boxes]
        ranked = sorted(spans)
        self.numbers, self.starts = [number for _, number in ranked], [span[0] for span, _ in ranked]
        self.ends = sorted((span[1], number) for span, number in spans)
        self.low, self.high = 0, len(boxes)  # the places outside have left the nest
        reaches = [bisect_left(self.starts, span[1] + kerf) for span, _ in ranked]
        self._covers = dict(zip(self.numbers, enumerate(reaches), strict=True))
        ended = np.bincount(reaches, minlength=len(boxes) + 1).cumsum()
        self._reached_by = (np.arange(len(boxes)) - ended[:-1]).astype(np.int32)

    def firsts(self) -> list[int]:
        places = (self._reached_by[self.low : self.high] == 0).nonzero()[0].tolist()
        return [self.low + place for place in places]

    def remove(self, number: int) -> None:
        place, reach = self._covers[number]
        self._reached_by[place + 1 : reach] -= 1
        self._reached_by[place] += 1  # so that it never begins a part


class Nest:
    """Boxes from which parts are taken off, stage after stage, in time for those parts only."""

    def __init__(self, boxes: list[Box], kerf: int) -> None:
        self._boxes = {box[2]: box for box in boxes}
        self._axes = _Axis(boxes, 0, kerf), _Axis(boxes, 1, kerf)

    def __len__(self) -> int:
        return len(self._boxes)

    def boxes(self) -> list[Box]:
        return list(self._boxes.values())

    def part(self, axis: int) -> list[tuple[int, int, "list[Box] | Nest"]]:
        """The start, the end and the boxes of each part. The largest is this nest, unless it is one box."""
        along, across = self._axes[axis], self._axes[1 - axis]
        firsts = along.firsts()
        places = list(zip(firsts, [*firsts[1:], along.high], strict=True))
        along.low, along.high = kept = max(places, key=lambda pair: pair[1] - pair[0])
        parts: list[tuple[int, int, list[Box] | Nest]] = []
        for low, high in places:
            if (low, high) != kept:
                boxes = [self._boxes.pop(n) for n in along.numbers[low:high] if n in self._boxes]
                for box in boxes:
                    across.remove(box[2])
                parts.append(
                    (along.starts[low], max((box[1] if axis else box[0])[1] for box in boxes), boxes)
                )
        while along.ends[-1][1] not in self._boxes:
            along.ends.pop()
        largest = along.starts[along.low], along.ends[-1][0], self if len(self) > 1 else self.boxes()
        parts.insert(places.index(kept), largest)
        return parts
