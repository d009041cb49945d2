"""A material: its name and thickness, and which stock is of which part's material."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from app.intake.table.cells.grid import Row, Unreadable, cell_at, is_filled, shown_text
from app.intake.table.meanings.words import DITTO, plain


def _spelling(text: str) -> str:
    """The same for 'Oak 18', 'oak_18' and 'OAK 18mm'."""
    text = re.sub(r"(?<=[0-9]) ?mm\b", "", unicodedata.normalize("NFKC", text).casefold())
    return re.sub(r"(?<![0-9])[ _]|[ _](?![0-9])", "", text.rstrip("."))


def column_texts(rows: Sequence[Row], index: int) -> list[str]:
    """What each row says in a column, where a ditto mark repeats the row above."""
    texts: list[str] = []
    for cell in (cell_at(row, index) for row in rows):
        if texts and plain(cell) in DITTO:
            texts.append(texts[-1])
        else:
            texts.append(
                shown_text(cell)[:200] if is_filled(cell) and not isinstance(cell, Unreadable) else ""
            )
    return texts


@dataclass(frozen=True)
class Material:
    name: str = ""
    thickness: str = ""  # of a bar, its section

    @cached_property
    def label(self) -> str | None:
        """The pool's `material`."""
        if not self.name:
            is_number = self.thickness.replace(".", "").isdigit()
            return f"{self.thickness} thick" if is_number else self.thickness or None
        said = rf"(?<![0-9.,x]){re.escape(self.thickness)}(?: ?mm)?$"
        return (
            self.name if not self.thickness or re.search(said, self.name) else f"{self.name} {self.thickness}"
        )

    @cached_property
    def key(self) -> str:
        return _spelling(self.label or "")

    @cached_property
    def name_key(self) -> str:
        return _spelling(self.name)

    def among(self, materials: Sequence["Material"]) -> list["Material"]:
        """The parts' materials that stock of this one can be. What only one side says is no difference."""
        if same := [other for other in materials if other.key == self.key]:
            return same
        any_name = not self.name or not any(other.name for other in materials)
        return [
            other
            for other in materials
            if (any_name or other.name_key == self.name_key)
            and (not self.thickness or not other.thickness or other.thickness == self.thickness)
        ]
