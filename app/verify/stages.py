"""Cuts many sheets at once, stage by stage: whether the pieces come free, in how many cuts, and what is left.

Each stage makes every cut that it can. That is never worse than making fewer, because the cuts that part a
set also part any subset of it. Sizes are millionths. Every `end` includes one kerf, so that two pieces are a
kerf apart exactly when they do not overlap.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.verify.nests import Box, Nest, Span

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

X, Y = 0, 1  # cuts that run along the length part pieces on the y axis

_MOST_STAGES_TOGETHER = 16  # the few panels that need more are cut one by one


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
    while len(number) and stage <= _MOST_STAGES_TOGETHER:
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
    if len(number):
        boxes = [
            (*spans, n) for spans, n in zip(_spans(sheets.pieces.take(number)), number.tolist(), strict=True)
        ]
        bounds = pairwise(np.searchsorted(panel_of, np.arange(len(sheet) + 1)).tolist())
        for room, (low, high), own, was_idle in zip(
            _spans(panels.seen_from(axis)), bounds, sheet.tolist(), idle.tolist(), strict=True
        ):
            panel = _Panel(room, boxes[low:high], axis, stages - _MOST_STAGES_TOGETHER, was_idle)
            _cut_alone(panel, own, int(sheets.kerf[own]), sawn)
    return sawn


class _Panel(NamedTuple):
    spans: tuple[Span, Span]
    pieces: list[Box] | Nest
    axis: int
    stages_left: float
    idle: bool


def _spans(boxes: Boxes) -> list[tuple[Span, Span]]:
    return [((x, right), (y, top)) for x, right, y, top in np.stack(boxes, axis=1).tolist()]


def _cut_alone(panel: _Panel, sheet: int, kerf: int, sawn: Sawn) -> None:
    """By the same rules, one part after the other."""
    waiting, leftovers, cuts = [panel], [], 0
    while waiting:
        spans, pieces, axis, stages_left, idle = waiting.pop()
        if isinstance(pieces, list) and len(pieces) == 1:
            parts: list[tuple[int, int, list[Box] | Nest]] = [(*pieces[0][:2][axis], pieces)]
        else:
            parts = (pieces if isinstance(pieces, Nest) else Nest(pieces, 0)).part(axis)
        (edge, far_edge), across, gaps = spans[axis], spans[1 - axis], []
        for start, end, held in parts:
            cuts += (start > edge) + (end < far_edge)
            gaps.append((edge, start))
            edge = end
            if len(held) > 1 and (stages_left <= 1 or (idle and len(parts) == 1)):
                one, other, *_ = held.boxes() if isinstance(held, Nest) else held
                sawn.unparted.setdefault(sheet, (one[2], other[2]))
                return
            if isinstance(held, Nest) or len(held) > 1 or held[0][1 - axis] != across:
                inner = (across, (start, end)) if axis == Y else ((start, end), across)
                waiting.append(_Panel(inner, held, 1 - axis, stages_left - 1, len(parts) == 1))
        for start, end in (*gaps, (edge, far_edge)):
            if end - start > kerf:
                sides = (start, end - kerf), (across[0], across[1] - kerf)
                leftovers.append((*sides[axis], *sides[1 - axis]))
    sawn.cuts[sheet] += cuts
    if leftovers:
        sawn.leftovers.append((np.full(len(leftovers), sheet), Boxes(*np.array(leftovers, np.int64).T)))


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
