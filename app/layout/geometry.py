"""The sizes of one material as whole numbers, with the kerf gone from the problem.

The kerf is added to every piece, and once to the trimmed stock. Pieces may then touch.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from app.compiled import Records
from app.layout.units import millionths
from app.schemas import Element, Machine, Stock

# Shape 2e is element e with its length along a strip, and shape 2e + 1 is that element turned.
SHAPE = np.dtype([("along", "i8"), ("across", "i8"), ("allowed", "i8")], align=True)
# A stock, with the direction of its first cuts. Strips run along a frame's length.
FRAME = np.dtype([("length", "i8"), ("width", "i8"), ("stock", "i8"), ("crosswise", "i8")], align=True)


class Geometry:
    """Bit `crosswise` of a shape's `allowed` says whether the grain lets it lie in such a frame.

    A bar is a sheet of width 1, and so is each of its pieces.
    """

    def __init__(self, elements: Sequence[Element], stocks: Sequence[Stock], machine: Machine) -> None:
        self.elements, self.stocks = elements, stocks
        self.flat = any(element.width for element in elements)
        self.stacked = self.flat and machine.stages == 3  # a column may hold several pieces
        self.knives = machine.max_pieces
        self.trims = [millionths(machine.edge_trim if s.edge_trim is None else s.edge_trim) for s in stocks]
        kerf = millionths(machine.kerf)
        sides = [[millionths(side) + kerf for side in (e.length, e.width) if side] for e in elements]
        self.unit = math.gcd(*(side for pair in sides for side in pair)) or 1  # in millionths
        self.sides = self._in_units(sides)
        self.rooms = self._in_units(
            [
                [millionths(side) - 2 * trim + kerf for side in (stock.length, stock.width) if side]
                for stock, trim in zip(stocks, self.trims, strict=True)
            ]
        )
        self.turnable = np.array([self.flat and element.rotate for element in elements], bool)
        self.shapes = self._shapes()
        self.frames = self._frames(machine.first_cut)

    def _in_units(self, sizes: list[list[int]]) -> NDArray[np.int64]:
        rows = [[*(max(0, side // self.unit) for side in sides), 1][:2] for sides in sizes]
        return np.array(rows, np.int64).reshape(-1, 2)

    def _shapes(self) -> Records:
        shapes = np.zeros(2 * len(self.sides), SHAPE)
        shapes["along"], shapes["across"] = self.sides.ravel(), self.sides[:, ::-1].ravel()
        either_way = self.turnable & (self.sides[:, 0] != self.sides[:, 1])
        shapes["allowed"][0::2] = np.where(either_way, 0b11, 0b01)
        shapes["allowed"][1::2] = np.where(either_way, 0b11, 0b10) * self.flat
        return shapes

    def _frames(self, first_cut: str) -> Records:
        directions = {"any": (0, 1), "length": (0,), "width": (1,)}[first_cut] if self.flat else (0,)
        rows = [
            (room[crosswise], room[1 - crosswise], stock, crosswise)
            for stock, room in enumerate(self.rooms.tolist())
            for crosswise in directions
        ]
        return np.array(rows, FRAME)

    @cached_property
    def areas(self) -> NDArray[np.float64]:
        return np.asarray(self.sides.astype(float).prod(axis=1))

    @cached_property
    def room_areas(self) -> NDArray[np.float64]:
        return np.asarray(self.rooms.astype(float).prod(axis=1))

    def fitting(self, stock: int) -> NDArray[np.bool_]:
        """Which elements can be cut from a stock."""
        room = self.rooms[stock]
        straight, turned = (self.sides <= room).all(axis=1), (self.sides <= room[::-1]).all(axis=1)
        return np.asarray(straight | (turned & self.turnable))

    def most_pieces(self, demand: NDArray[np.int64]) -> int:
        """No sheet holds more pieces than this, if it holds no more of an element than its demand."""
        room, pieces = float(self.room_areas.max(initial=0)) * (1 + 1e-9), 0
        for area, wanted in sorted(zip(self.areas.tolist(), demand.tolist(), strict=True)):
            taken = min(wanted, int(room / area))
            pieces, room = pieces + taken, room - taken * area
        return max(1, min(pieces, self.knives or pieces))
