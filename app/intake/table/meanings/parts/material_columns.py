"""Finds the material in columns that are not headed 'material', and warns where it may stand in one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from app.intake.table.cells.grid import quoted, some
from app.intake.table.cells.numbers import looks_like_number
from app.intake.table.cells.sizes import size_text
from app.intake.table.meanings.lists import cues
from app.intake.table.meanings.lists.choices import choice
from app.intake.table.meanings.lists.listing import Listing
from app.intake.table.meanings.lists.materials import Material, column_texts
from app.intake.table.meanings.lists.pieces import Piece
from app.intake.table.meanings.lists.titles import title_and_unit
from app.intake.table.meanings.words import TICKS, YES_OR_NO, either, finder, plain, squash

_MOST_VALUES = 12  # a column with more is no list of materials, unless its cells say so
_MOST_COLUMNS = 60
_MOST_WARNINGS = 3
_SAMPLE = 200
_MATERIAL_ROLES = ("material", "decor", "section")
_BESIDE = rf"(?:{either('beside cue')} )*"
_OF_STOCK = re.compile(rf"{_BESIDE}{either('stock cue')} {_BESIDE}")
_OF_SECTION = re.compile(rf"{_BESIDE}{either('section cue')} {_BESIDE}")
_OF_AN_EDGE = re.compile(r"[a-z]{1,2} ?[1-4] ")  # L1, W2
_BEFORE_SIZE = r"[ ,-]*(?:[x\u00d7*@]|\bl ?=?)? ?(?<![\d.,/])"
_BEHIND_SIZE = r'(?: ?(?:mm|in|"))?(?: long)?'
_COUNTER = re.compile(r"(?:[^\W\d_]+ ?[#-]? ?)?\d|\d+|[a-z]")  # Sheet 1, 12, B


def _without_own_sizes(text: str, piece: Piece) -> str:
    """'Tube 40x40 L=850' and 'Tube 40x40 L=600' are one section."""
    for side in filter(None, (piece.width, piece.length)):
        if size_text(side) in text:
            own = _BEFORE_SIZE + re.escape(size_text(side)) + _BEHIND_SIZE
            text = re.sub(rf"(?i){own}\s*$|^{own}(?= )", "", text)
    return text.strip()


@dataclass
class _Candidate:
    """A column that may tell materials apart."""

    index: int
    title: str  # its words, each with a space behind
    texts: list[str]  # one for each piece
    of_bars: bool
    role: str | None

    @cached_property
    def values(self) -> list[str]:
        return list({Material(text).key: text for text in dict.fromkeys(self.texts) if text}.values())

    @property
    def repeats(self) -> bool:
        return len(self.values) < sum(map(bool, self.texts))

    @cached_property
    def is_only_material(self) -> bool:
        is_mostly_filled = 4 * sum(map(bool, self.texts)) >= 3 * len(self.texts)
        return is_mostly_filled and all(cues.is_only_material(value, self.of_bars) for value in self.values)

    @cached_property
    def mentions(self) -> set[frozenset[str]]:
        """The different things that its cells say of a material."""
        return {cues.material_words(value, self.of_bars) for value in self.values[:_SAMPLE]} - {frozenset()}

    @property
    def is_yes_or_no(self) -> bool:
        return all(squash(value) in YES_OR_NO or plain(value) in TICKS for value in self.values)

    @property
    def is_numbering(self) -> bool:
        return all(_COUNTER.fullmatch(plain(value)) for value in self.values)

    @property
    def may_be_sections(self) -> bool:
        """Diameters may be bare numbers, but 1, 2, 3 count the bars."""
        if all(map(looks_like_number, self.values)):
            return set(self.values) != {str(number + 1) for number in range(len(self.values))}
        return bool(self.mentions) or self.repeats

    @property
    def is_of_edges(self) -> bool:
        return bool(finder("edges").search(self.title) or _OF_AN_EDGE.fullmatch(self.title))

    @property
    def names_parts(self) -> bool:
        return any(map(cues.names_a_part, self.values[:_SAMPLE]))


class MaterialColumns:
    def __init__(self, listing: Listing, pieces: Sequence[Piece]) -> None:
        self._listing, self._pieces = listing, pieces
        self._of_bars = any(piece.width is None for piece in pieces)
        self._has_names = any(piece.material.name for piece in pieces)
        self.read: set[int] = set()

    def complete(self) -> None:
        """Adds to the pieces' materials. A column that would tell no two parts apart changes nothing."""
        candidates = list(self._candidates())
        for is_material in (self._is_headed_so, self._looks_so, self._is_a_bars_description):
            for candidate in candidates:
                if (
                    candidate.index not in self.read
                    and self._tells_apart(candidate)
                    and is_material(candidate)
                ):
                    self._take(candidate)
        doubted = [
            c for c in candidates if c.index not in self.read and self._tells_apart(c) and self._may_be(c)
        ]
        for candidate in sorted(doubted, key=lambda candidate: not candidate.mentions)[:_MOST_WARNINGS]:
            self._warn(candidate)

    def _candidates(self) -> Iterator[_Candidate]:
        listing = self._listing
        roles = {column.index: column.role for column in listing.header.columns}
        further = [column.index for role in _MATERIAL_ROLES for column in listing.columns.get(role, [])[1:]]
        names = [column.index for column in listing.columns.get("name", ())]
        for index in [*further, *listing.unread()[:_MOST_COLUMNS], *names]:
            if index in listing.chosen:
                continue
            texts = column_texts([piece.row for piece in self._pieces], index)
            if index not in further:
                texts = [_without_own_sizes(*each) for each in zip(texts, self._pieces, strict=True)]
            title = re.sub(r"[\W_]+", " ", title_and_unit(listing.titles[index])[0]).strip() + " "
            role = "material" if index in further else roles.get(index)
            yield _Candidate(index, title, texts, self._of_bars, role)

    def _tells_apart(self, candidate: _Candidate) -> bool:
        """Whether it differs among parts that are of one material so far."""
        seen: dict[str, str] = {}
        for piece, text in zip(self._pieces, candidate.texts, strict=True):
            known = seen.setdefault(piece.material.key, text) if text else text
            if known != text and Material(known).key != Material(text).key:
                return True
        return False

    def _is_headed_so(self, candidate: _Candidate) -> bool:
        if candidate.role == "material":
            return not any(value.startswith("#") for value in candidate.values)  # a colour for the screen
        if candidate.role == "name" or candidate.is_yes_or_no:
            return False
        if _OF_SECTION.fullmatch(candidate.title) or candidate.role in ("first", "second", "third"):
            return self._of_bars and candidate.may_be_sections
        if not _OF_STOCK.fullmatch(candidate.title):
            return False
        if candidate.mentions or self._has_names:
            return bool(candidate.mentions)
        is_sheet_size = all(
            re.fullmatch(r"[\d.,' x\u00d7*]+(?:mm)?", plain(value)) for value in candidate.values
        )
        return not (candidate.is_numbering or is_sheet_size or candidate.names_parts)

    def _looks_so(self, candidate: _Candidate) -> bool:
        if candidate.is_of_edges or finder("work").search(candidate.title) or not candidate.is_only_material:
            return False
        if candidate.role == "name" or self._has_names:
            # 'Tube 1' is a name, and beside a material 'oak' may be what a part is faced with.
            is_sized = all(cues.has_dimension(re.sub(r"^\D+\d+$", _if_code, v)) for v in candidate.values)
            return is_sized and (self._of_bars or not self._has_names)
        return True

    def _is_a_bars_description(self, candidate: _Candidate) -> bool:
        return (
            all(piece.width is None and not piece.material.thickness for piece in self._pieces)
            and "section" not in self._listing.columns
            and not self.read
            and bool(finder("description").search(candidate.title))
            and candidate.repeats
            and not candidate.names_parts
            and (bool(candidate.mentions) or not (self._has_names or candidate.is_numbering))
        )

    def _may_be(self, candidate: _Candidate) -> bool:
        if candidate.is_of_edges or candidate.is_yes_or_no or finder("work").search(candidate.title):
            return False
        if len(candidate.mentions) > 1 and (
            not self._has_names or self._of_bars or candidate.is_only_material
        ):
            return True
        if len(candidate.values) > _MOST_VALUES or not candidate.repeats:
            return False
        if candidate.role == "name":
            return (
                self._of_bars and not self._has_names and bool(finder("description").search(candidate.title))
            )
        if any(cue.search(candidate.title) for cue in (_OF_STOCK, _OF_SECTION, finder("weak cue"))):
            return True
        if candidate.role in ("price", "no matter") or finder("no material").search(candidate.title):
            return bool(candidate.mentions) and not self._has_names
        has_thickness = any(piece.material.thickness for piece in self._pieces)
        are_numbers = all(map(looks_like_number, candidate.values))
        return not (self._has_names or (are_numbers and has_thickness))

    def _take(self, candidate: _Candidate) -> None:
        for piece, text in zip(self._pieces, candidate.texts, strict=True):
            if text and text != piece.material.name:
                piece.material = replace(piece.material, name=f"{piece.material.name} {text}".strip())
        self.read.add(candidate.index)
        self._listing.used.add(candidate.index)
        self._has_names = True
        undo = choice("name" if candidate.role == "name" else "ignore", candidate.index)
        self._listing.notes.add(
            f"Column {self._listing.named(candidate.index)} was read as the material: {_shown(candidate)}. "
            f"If these are cut from the same stock, set the option {undo}."
        )

    def _warn(self, candidate: _Candidate) -> None:
        index = candidate.index
        keep = choice("name" if candidate.role == "name" else "ignore", index)
        self._listing.notes.add(
            f"Column {self._listing.named(index)} may be the material, but was not read as that: parts with "
            f"{_shown(candidate)} share their stock. If they must not, set the option "
            f"{choice('material', index)}; if they may, {keep}.",
            is_urgent=True,
        )


def _if_code(numbered: re.Match[str]) -> str:
    """'IPE 200' and 'MDF 18' are materials, but 'Beam 12' is the twelfth beam."""
    word = plain(numbered[0]).split()[0].rstrip("0123456789-")
    return numbered[0] if finder("code").fullmatch(word) else ""


def _shown(candidate: _Candidate) -> str:
    return some([quoted(value) for value in candidate.values], 5)
