"""Cuts many sheets at once, stage by stage: whether the pieces come free, in how many cuts, and what is left.

Each stage makes every cut that it can. That is never worse than making fewer, because the cuts that part a
set also part any subset of it. Sizes are millionths. Every `end` includes one kerf, so that two pieces are a
kerf apart exactly when they do not overlap.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

X, Y = 0, 1  # cuts that run along the length part pieces on the y axis


class Boxes(NamedTuple):
    """Rectangles, as they are seen by cuts that part them `along` one axis."""

    start: Ints
    end: Ints
    start_across: Ints
    end_across: Ints

    def turned(self) -> "Boxes":
        return Boxes(self.start_across, self.end_across, self.start, self.end)

    def take(self, which: Ints) -> "Boxes":
        return Boxes(*(side[which] for side in self))

    def seen_from(self, axis: int) -> "Boxes":
        """From x to `axis`, and back."""
        return self.turned() if axis == Y else self


class Sheets(NamedTuple):
    rooms: Boxes  # what the trim leaves of each sheet, along x
    kerf: Ints
    pieces: Boxes
    sheet_of_piece: Ints


@dataclass
class Sawn:
    """By sheet."""

    cuts: Ints
    unparted: dict[int, tuple[int, int]]  # two pieces that still hang together
    leftovers: list[tuple[Ints, Boxes]]  # their sheets; along x, and without the kerf


def cut_in_stages(sheets: Sheets, chosen: Flags, axis: int, stages: float) -> Sawn:
    """Cuts the `chosen` sheets, the first stage on `axis`."""
    sawn = Sawn(np.zeros(len(chosen), np.int64), {}, [])
    # A panel is what lies on the saw: a sheet at first, then a part of it that is not yet a piece.
    panels, sheet = sheets.rooms.seen_from(axis), np.arange(len(chosen))
    idle = np.zeros(len(chosen), bool)  # the stage before parted nothing in it
    number = np.flatnonzero(chosen[sheets.sheet_of_piece])
    pieces, panel_of = sheets.pieces.seen_from(axis), sheets.sheet_of_piece[number]
    reach, stage = int(max(panels.end.max(), panels.end_across.max())) + 1, 1
    while len(number):
        order, firsts, start, end = _parts(pieces.start[number], pieces.end[number], panel_of, reach)
        number, parent = number[order], panel_of[firsts]
        sheet, around = sheet[parent], panels.take(parent)
        is_first, is_last = np.ones((2, len(parent)), bool)
        is_first[1:] = is_last[:-1] = parent[1:] != parent[:-1]
        edge = np.where(is_first, around.start, np.concatenate((end[:1], end[:-1])))
        np.add.at(sawn.cuts, sheet, (start > edge).astype(np.int64) + (end < around.end))
        kerf = sheets.kerf[sheet]
        for low, high in ((edge, start), (np.where(is_last, end, around.end), around.end)):
            if len(wide := np.flatnonzero(high - low > kerf)):
                left, blade = Boxes(low, high, *around[2:]).take(wide), kerf[wide]
                left = left._replace(end=left.end - blade, end_across=left.end_across - blade)
                sawn.leftovers.append((sheet[wide], left.seen_from(axis)))

        counts, first_piece = np.diff(firsts, append=len(number)), number[firsts]
        several, whole = counts > 1, is_first & is_last
        stuck = several if stage >= stages else several & whole & idle[parent]
        for part in np.flatnonzero(stuck).tolist():
            sawn.unparted.setdefault(int(sheet[part]), (first_piece[part], number[firsts[part] + 1]))
        has_waste = (pieces.start_across[first_piece] > around.start_across) | (
            pieces.end_across[first_piece] < around.end_across
        )
        goes_on = (several | has_waste) & ~stuck
        kept = np.flatnonzero(goes_on)
        number, panel_of = number[goes_on.repeat(counts)], np.arange(len(kept)).repeat(counts[kept])
        panels, sheet, idle = Boxes(*around[2:], start, end).take(kept), sheet[kept], whole[kept]
        pieces, axis, stage = pieces.turned(), X + Y - axis, stage + 1
    return sawn


def _parts(start: Ints, end: Ints, panel_of: Ints, reach: int) -> tuple[Ints, Ints, Ints, Ints]:
    """The pieces' order along the axis, panel by panel; and of each part its first piece, start and end."""
    # The panels are laid end to end, so that one sort serves them all.
    fits_64_bits = (int(panel_of[-1]) + 1) * reach < 2**63
    shift = (panel_of if fits_64_bits else panel_of.astype(object)) * reach
    order = np.argsort(start + shift, kind="stable")
    start, covered = start[order], np.maximum.accumulate(end[order] + shift)
    begins = np.ones(len(order) + 1, bool)
    begins[1:-1] = (start + shift)[1:] >= covered[:-1]
    bounds = np.flatnonzero(begins)
    firsts = bounds[:-1]
    return order, firsts, start[firsts], (covered[bounds[1:] - 1] - shift[firsts]).astype(np.int64)
