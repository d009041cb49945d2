"""Layouts of the builder as positions on the stock, and back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from app.layout.fill.packing import COLUMN_BITS, FIELD, STRIP_BITS
from app.layout.geometry import Geometry
from app.layout.units import SCALE, millionths
from app.schemas import Placement

Size = tuple[int, int, int]  # along, across, shape
Column = list[Size]


class Box(NamedTuple):
    start: tuple[int, ...]  # along and across, in millionths
    size: tuple[int, int]  # with the kerf, in units
    unit: int
    shape: int


def _height(column: Column) -> int:
    return sum(across for _, across, _ in column)


def _strips(geometry: Geometry, codes: Iterable[int]) -> list[list[Column]]:
    """Large before small at each stage: equal cuts follow each other, and the waste gathers in one corner."""
    grouped: defaultdict[int, defaultdict[int, Column]] = defaultdict(lambda: defaultdict(list))
    for code in codes:
        along, across, _ = geometry.shapes[code & FIELD].item()
        grouped[code >> STRIP_BITS][code >> COLUMN_BITS & FIELD].append((along, across, code & FIELD))
    strips = []
    for columns in grouped.values():
        piles = [sorted(column, reverse=True) for column in columns.values()]
        strips.append(sorted(piles, key=lambda column: (_height(column), column), reverse=True))
    return sorted(
        strips, key=lambda strip: (_height(strip[0]), sum(pile[0][0] for pile in strip), strip), reverse=True
    )


def placements(geometry: Geometry, frame: int, codes: Iterable[int]) -> list[Placement]:
    _, _, stock, crosswise = geometry.frames[frame].item()

    def place(shape: int, along: int, across: int) -> Placement:
        x, y = ((geometry.trims[stock] + at * geometry.unit) / SCALE for at in (along, across))
        return Placement.model_construct(
            element=geometry.elements[shape >> 1].id,
            x=y if crosswise else x,
            y=(x if crosswise else y) if geometry.flat else 0.0,
            rotated=shape & 1 != crosswise,
        )

    placed, bottom = [], 0
    for strip in _strips(geometry, codes):
        left = 0
        for column in strip:
            top = bottom
            for _, across, shape in column:
                placed.append(place(shape, left, top))
                top += across
            left += column[0][0]
        bottom += _height(strip[0])
    return placed


def _bands(boxes: list[Box], axis: int) -> list[list[Box]]:
    """The groups that cuts across an axis can part."""
    bands: list[list[Box]] = []
    reach = -1
    for box in sorted(boxes, key=lambda box: box.start[axis]):
        if box.start[axis] >= reach:
            bands.append([])
        bands[-1].append(box)
        reach = max(reach, box.start[axis] + box.size[axis] * box.unit)
    return bands


def encoded(
    geometry: Geometry, stock: int, layout: list[Placement], index: Mapping[str, int]
) -> tuple[int, list[int]]:
    """The frame and the codes of a layout that the machine can cut. `index` numbers the elements."""
    for frame in np.flatnonzero(geometry.frames["stock"] == stock).tolist():
        length, width, _, crosswise = geometry.frames[frame].item()
        boxes = []
        for piece in layout:
            shape = 2 * index[piece.element] + (piece.rotated != crosswise)
            shape ^= not geometry.shapes[shape]["allowed"] >> crosswise & 1  # a square lies one way only
            start = (millionths(piece.x), millionths(piece.y))[:: -1 if crosswise else 1]
            boxes.append(Box(start, geometry.shapes[shape].item()[:2], geometry.unit, shape))
        strips = [_bands(strip, 0) for strip in _bands(boxes, 1)]
        columns = [(number, column) for number, strip in enumerate(strips) for column in strip]
        used = sum(max(sum(box.size[1] for box in column) for column in strip) for strip in strips)
        longest = max(sum(max(box.size[0] for box in column) for column in strip) for strip in strips)
        if used <= width and longest <= length and (geometry.stacked or len(columns) == len(boxes)):
            return frame, [
                box.shape | number << COLUMN_BITS | strip << STRIP_BITS
                for number, (strip, column) in enumerate(columns)
                for box in column
            ]
    raise ValueError(f"the machine cannot cut this layout from stock '{geometry.stocks[stock].id}'")
