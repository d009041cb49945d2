"""Puts a replayed pattern's pieces one planned kerf apart. Sizes are millionths.

They are closer where the file's sizes are rounded, or where one of its two kerfs is thinner.
"""

from collections.abc import Sequence
from typing import NamedTuple

from app.intake.ptx.boards import Board
from app.intake.ptx.replay import Panel, Piece, Point, with_side
from app.layout.allowances import Trims


class Spaced(NamedTuple):
    corners: list[Point]  # one for each piece
    trims: Trims  # the material's, or less where the file leaves less


def spaced(panel: Panel, pieces: list[Piece], board: Board, kerf: int, rounding: int) -> Spaced | None:
    """As near to the file's places as can be, or else pushed together. None if the board is too small."""
    filed = _trims(pieces, [piece.corner for piece in pieces], board)
    for closing_gaps in (False, True):
        corners: list[Point] = []
        _push(panel, (max(filed.left, 0), max(filed.bottom, 0)), kerf, closing_gaps, corners)
        trims = _trims(pieces, corners, board)
        leeway = rounding if closing_gaps else 0
        if all(trim >= max(least - leeway, 0) for trim, least in zip(trims, filed, strict=True)):
            return Spaced(corners, trims)
    return None


def _trims(pieces: Sequence[Piece], corners: Sequence[Point], board: Board) -> Trims:
    margins = (
        min(x for x, _ in corners),
        board.size.length - max(x + piece.size.length for piece, (x, _) in zip(pieces, corners, strict=True)),
        min(y for _, y in corners),
        board.size.width - max(y + piece.size.width for piece, (_, y) in zip(pieces, corners, strict=True)),
    )
    return Trims(*map(min, margins, board.material.trims))


def _push(part: Panel | Piece, least: Point, kerf: int, closing_gaps: bool, corners: list[Point]) -> Point:
    """Adds the corners of the part's pieces, none of them before `least`. Returns its far corner."""
    if isinstance(part, Piece):
        x, y = least if closing_gaps else map(max, least, part.corner)
        corners.append((x, y))
        return x + part.size.length, y + part.size.width
    far = least
    for inner in part.parts:
        end = _push(inner, least, kerf, closing_gaps, corners)
        far = max(far[0], end[0]), max(far[1], end[1])
        least = with_side(least, part.axis, end[part.axis] + kerf)
    return far
