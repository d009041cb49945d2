"""Columns that were not read, but may hold the count, the grain or the size to cut."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from app.intake.table.cells.grid import cell_at, text_of
from app.intake.table.cells.sizes import parse_size
from app.intake.table.meanings.lists.choices import choice
from app.intake.table.meanings.lists.lexicon import CUT
from app.intake.table.meanings.lists.listing import Listing
from app.intake.table.meanings.lists.pieces import Piece
from app.intake.table.meanings.lists.titles import title_and_unit
from app.intake.table.meanings.words import TICKS, YES_OR_NO, finder, plain, squash
from app.intake.table.vocabulary import any_of

_MOST_OVERSIZE = 1.5  # a larger size is something else, such as that of the stock
_MOST_COLUMNS = 60


def check_no_count_is_missed(listing: Listing, pieces: Sequence[Piece]) -> None:
    roles = {column.index: column.role for column in listing.header.columns}
    numbered = [column.index for column in listing.columns.get("number", ()) if not column.is_chosen]
    for index in [index for index in listing.unread() if index not in roles] + numbered:
        texts = [text_of(cell_at(piece.row, index)) for piece in pieces]
        if not all(text.isdecimal() and len(text) < 8 for text in texts):
            continue
        steps = {int(second) - int(first) for first, second in pairwise(texts)}
        if index in numbered:  # 'No.' is a position where it never falls
            is_position = min(steps, default=0) >= 0 or squash(listing.titles[index]) == "id"
        else:
            is_position = steps <= {1} and int(texts[0]) <= 1
        if not is_position:
            raise listing.header_fault(
                index,
                f"if these are the counts, name the column 'quantity' or set the option "
                f"{choice('quantity', index)}; if not, {choice('ignore', index)}",
            )
    listing.notes.add("There is no column 'quantity', so each row is cut once.")


def check_no_grain_is_missed(listing: Listing, pieces: Sequence[Piece]) -> None:
    """A yes under 'Rotation barred' or under 'Rotation wanted': only the user knows the sense."""
    if listing.columns.keys() & {"rotate", "fixed", "grain"}:
        return
    turning = re.compile(any_of("phrases", "turning", listing.header.languages))
    for index in (index for index in listing.unread() if turning.search(plain(listing.titles[index]))):
        cells = [cell_at(piece.row, index) for piece in pieces]
        if any(squash(cell) in YES_OR_NO or plain(cell) in TICKS for cell in cells):
            raise listing.header_fault(
                index,
                "if this says which parts may be turned, name the column 'can rotate' or 'do not rotate', or "
                f"set the option {choice('rotate', index)} or {choice('no_rotate', index)}; if not, set the "
                "option `rotate`",
            )


def _sizes_in(listing: Listing, pieces: Sequence[Piece], index: int) -> list[float]:
    """One for each piece, or none."""
    unit = title_and_unit(listing.titles[index])[1] or listing.columns["length"][0].unit
    with contextlib.suppress(ValueError):
        sizes = [parse_size(cell_at(piece.row, index)) for piece in pieces]
        return [
            replace(size, unit=size.unit or unit).value(listing.numbers, listing.options.unit or "mm")
            for size in sizes
        ]
    return []


def _is_a_little_over(sizes: list[float], sides: Sequence[float | None]) -> bool:
    pairs = [(size, side) for size, side in zip(sizes, sides, strict=True) if side]
    is_near = all(side <= size <= _MOST_OVERSIZE * side for size, side in pairs)
    is_constant = len(set(sizes)) == 1 and len(set(sides)) > 1
    return is_near and not is_constant and any(size > 1.001 * side for size, side in pairs)


def warn_of_other_sizes(listing: Listing, pieces: Sequence[Piece]) -> None:
    """Of over-sizes under a header that is not known."""
    if listing.columns["length"][0].rank == CUT:
        return
    for index in listing.unread()[:_MOST_COLUMNS]:
        title = plain(listing.titles[index])
        if finder("no size").search(title) or not (sizes := _sizes_in(listing, pieces, index)):
            continue
        for side in ("length", "width"):
            if _is_a_little_over(sizes, [getattr(piece, side) for piece in pieces]):
                listing.notes.add(
                    f"Column {listing.named(index)} was not read, but is a little larger than each part's "
                    f"{side}. If it is the size to cut, set the option {choice(side, index)}; if not, "
                    f"{choice('ignore', index)}.",
                    is_urgent=True,
                )
                break
