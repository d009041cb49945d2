"""PATTERNS rows and their cuts, as layouts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from app.intake.ptx.boards import Board
from app.intake.ptx.cuts import Cut, read_cuts
from app.intake.ptx.materials import is_same_material
from app.intake.ptx.notes import Notes
from app.intake.ptx.parts import Part
from app.intake.ptx.replay import Piece, Point, Replay
from app.intake.ptx.rows import Key, Row, Rows, refuse_above
from app.intake.ptx.spacing import spaced
from app.intake.reading_rows import read_all
from app.layout.allowances import Trims
from app.ptx_format import TEMPLATES
from app.schemas.fields import Unit
from app.settings import Settings

_ROUNDING: dict[Unit, int] = {"mm": 160_000, "in": 10_000}  # files give tenths of a millimetre


class Placed(NamedTuple):
    part: Part
    corner: Point
    turned: bool


@dataclass
class FilePattern:
    """The boards of a pattern's run that yield the same parts."""

    row: Row
    type: int
    board: Board
    trims: Trims
    amount: int
    layout: list[Placed]


class PatternReader:
    def __init__(
        self,
        rows: Rows,
        parts: dict[Key, Part],
        boards: dict[Key, Board],
        unit: Unit,
        notes: Notes,
        settings: Settings,
    ) -> None:
        self._rows, self._parts, self._boards = rows, parts, boards
        self._rounding, self._notes, self._settings = _ROUNDING[unit], notes, settings
        self._pieces = 0

    def read(self) -> list[FilePattern]:
        listed = self._rows.indexed("PATTERNS")
        read_all(self._rows.first_cuts(), lambda row: row.referred("pattern", listed))
        return [pattern for patterns in read_all(listed.values(), self._patterns) for pattern in patterns]

    def _patterns(self, row: Row) -> list[FilePattern]:
        board, run = row.referred("board", self._boards), row.count("boards cut")
        if (kind := row.count("type", most=TEMPLATES[-1])) in TEMPLATES:
            raise row.fault(
                f"type {kind} is a template, and templates are not supported: its parts would be cut apart, "
                "and their grain would not match. Export the job without them"
            )
        root = read_cuts(row, self._rows, self._parts)
        count = root.count_pieces()
        refuse_above("max_layout_pieces", count, "the number of pieces in the pattern", row, self._settings)
        self._count_pieces(count, row)
        replay = Replay(board, kind, self._rounding, self._notes)
        panel, pieces = replay.panel(root, (0, 0), board.size), replay.pieces
        if not pieces:
            return self._left_out("yield no part", row)
        places = spaced(panel, pieces, board, board.material.kerf or 0, self._rounding)
        if places is None:
            return self._left_out("do not fit their boards when every cut has the wider kerf", row)
        patterns: list[FilePattern] = []
        for amount, parts in _boards_alike(pieces, run):
            self._count_pieces(count if patterns else 0, row)
            layout = list(map(_placed, parts, pieces, places.corners))
            patterns.append(FilePattern(row, kind, board, places.trims, amount, layout))
        placed = [piece for pattern in patterns for piece in pattern.layout]
        for part in {piece.part: None for piece in placed}:
            if not is_same_material(part.material, board.material):
                raise row.fault(f"it cuts the part on line {part.row.line} from a board of another material")
        if any(piece.turned and not piece.part.may_turn for piece in placed):
            return self._left_out("turn a part against its grain", row)
        return patterns

    def _count_pieces(self, more: int, row: Row) -> None:
        self._pieces += more
        subject = "the number of pieces in the patterns up to here"
        refuse_above("max_result_pieces", self._pieces, subject, row, self._settings)

    def _left_out(self, cause: str, row: Row) -> list[FilePattern]:
        self._notes.add(f"Patterns that {cause} were left out: {{lines}}.", row)
        return []


def _placed(part: Part, piece: Piece, corner: Point) -> Placed:
    """The piece may be a little larger than the part, if it stands for several."""
    fits = part.size.length <= piece.size.length and part.size.width <= piece.size.width
    return Placed(part, corner, turned=not fits)


def _boards_alike(pieces: list[Piece], run: int) -> Iterator[tuple[int, list[Part]]]:
    """How many boards of the run yield the same parts, and the part of each piece.

    A cut's parts are given out place by place, and for each place board by board.
    """
    places: dict[Cut, list[int]] = defaultdict(list)
    for number, piece in enumerate(pieces):
        if len(piece.cut.yields) > 1 and run:
            places[piece.cut].append(number)
    ends = {cut: _ends_of_yields(cut, len(numbers) * run) for cut, numbers in places.items()}
    changes = sorted({0, run, *(end % run for each in ends.values() for end in each)})
    for first, last in pairwise(changes) if run else [(0, 0)]:
        parts = [piece.cut.yields[0].part for piece in pieces]
        for cut, numbers in places.items():
            for place, number in enumerate(numbers):
                parts[number] = cut.yields[bisect_right(ends[cut], place * run + first)].part
        yield last - first, parts


def _ends_of_yields(cut: Cut, pieces: int) -> list[int]:
    ends = list(accumulate(each.pieces or 0 for each in cut.yields))
    if not ends[-1] or pieces % ends[-1]:
        raise cut.row.fault(
            f"the quantities down to line {cut.yields[-1].row.line} add up to {ends[-1]}, "
            f"but the cut yields {pieces} pieces"
        )
    return [end * (pieces // ends[-1]) for end in ends]  # they may count one repeat of the strip above
