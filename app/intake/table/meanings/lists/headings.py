"""Headings that name the material of the rows below them, as in a list with one block for each board."""

from bisect import bisect_left

from app.intake.table.cells.grid import Row, is_filled, quoted, shown_text, some
from app.intake.table.meanings.lists import cues
from app.intake.table.meanings.lists.left_out import has_sizes
from app.intake.table.meanings.lists.lexicon import lexicon
from app.intake.table.meanings.lists.listing import Listing
from app.intake.table.meanings.lists.titles import column_of


def _material_in(heading: str, listing: Listing, of_bars: bool) -> str:
    """Of such as 'Birch ply 18 mm' or 'Material: W980'. Empty for any other heading."""
    title, _, rest = heading.partition(":")
    column = column_of(title, lexicon(*listing.header.languages))
    if column and column.role in ("material", "section"):
        return rest.strip()
    return heading if cues.is_only_material(heading, of_bars) else ""


class MaterialHeadings:
    """They count only if every part stands under one, they differ, and no column names the material."""

    def __init__(self, listing: Listing) -> None:
        self._numbers: list[int] = []
        self._texts: list[str] = []
        if listing.columns.keys() & {"material", "section"} or not listing.body.remarks:
            return
        of_bars = "width" not in listing.columns and listing.length_role != "size"
        lone = [
            (number, shown_text(filled[0]).strip("#*=:- "))
            for number, cells in listing.header.above[-1:] + listing.body.remarks
            if len(filled := [cell for cell in cells if is_filled(cell)]) == 1
        ]
        numbers = [number for number, _ in lone]
        sized = [row[0] for row in listing.rows if has_sizes(listing, row)]
        heads = sorted({bisect_left(numbers, number) - 1 for number in sized})
        texts = list(dict.fromkeys(lone[at][1] for at in heads if at >= 0))
        shown = some(list(map(quoted, texts)), 5)
        named = {text: _material_in(text, listing, of_bars) for text in texts}
        if len(texts) > 1 and heads[0] >= 0 and all(named.values()):
            self._numbers, self._texts = [numbers[at] for at in heads], [named[lone[at][1]] for at in heads]
            listing.notes.add(f"Headings were read as the material of the rows below them: {shown}.")
        elif len({cues.material_words(text, of_bars) for text in texts[:200]} - {frozenset()}) > 1:
            listing.notes.add(
                f"The headings {shown} may name materials, but were not read as that: the parts under them "
                "share their stock. If they must not, give the list a column 'material'.",
                is_urgent=True,
            )

    def is_one(self, row: Row) -> bool:
        at = bisect_left(self._numbers, row[0])
        return self._numbers[at : at + 1] == [row[0]]

    def over(self, row: Row) -> str:
        at = bisect_left(self._numbers, row[0])
        return self._texts[at - 1] if at else ""
