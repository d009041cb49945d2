"""The pool's stocks: the file's boards, and apart from them those that its patterns trim less."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from app.intake.ptx.boards import Board
from app.intake.ptx.notes import Notes
from app.intake.ptx.patterns import FilePattern
from app.layout.allowances import Trims


@dataclass(frozen=True)
class Supply:
    board: Board
    trims: Trims
    available: int | None

    @property
    def name(self) -> str:
        less = self.trims != self.board.material.trims
        return f"{self.board.name[:170]}, less trim" if less else self.board.name


def supplies(boards: list[Board], patterns: list[FilePattern], notes: Notes) -> Iterator[Supply]:
    used: dict[Board, Counter[Trims]] = defaultdict(Counter)
    for pattern in patterns:
        used[pattern.board][pattern.trims] += pattern.amount
        if pattern.trims != pattern.board.material.trims:
            notes.add(
                "Some patterns leave less than their material's trims ({lines}). The boards that they use "
                "are stocks of their own, named 'less trim', with those trims. No other board loses any.",
                pattern.row,
            )
    for board in boards:
        available, trims = board.in_stock, board.material.trims
        reduced = [Supply(board, other, count) for other, count in used[board].items() if other != trims]
        if available is not None:
            if used[board].total() > available:
                available = used[board].total()
                notes.add(
                    "The file's plan uses more boards than are in stock ({lines}). As many may be used.",
                    board.row,
                )
            available -= sum(supply.available or 0 for supply in reduced)
        if trims.left + trims.right >= board.size.length or trims.bottom + trims.top >= board.size.width:
            notes.add("Boards of which the trims leave nothing were left out: {lines}.", board.row)
        elif available != 0 or trims in used[board] or not reduced:
            yield Supply(board, trims, available)
        yield from reduced
