"""Tells whether a text names a board, such as '3/4 ply', or a section, such as 'RHS 40x40x2'."""

import re
from functools import cache

from app.intake.table.cells.sizes import UNITS
from app.intake.table.vocabulary import any_of, fold

_TIMES = r"\d[\"']? ?(?:mm)? ?[x\u00d7*\u0445] ?\.?\d"
_DIAMETER = r"[\u00f8\u2300\u03c6] ?\d"
_DIMENSION = re.compile(rf"{_TIMES}|{_DIAMETER}|\d[/\u2044]\d|\d ?(?:mm|\u043c\u043c|\"|in\b)|\d\d")
_SECTION = re.compile(f"{_TIMES}|{_DIAMETER}")
_THICKNESS = re.compile(r"\d/\d+|\b\d\d?(?= ?(?:mm|\u043c\u043c))")
_WORD = re.compile(r"[^\W\d_]{3,}|[\u4e00-\u9fff]")
_LETTERS_AT_DIGITS = re.compile(r"(?<=[^\W\d_])(?=\d)|(?<=\d)(?=[^\W\d_])|_")


@cache
def _words(*kinds: str) -> re.Pattern[str]:
    return re.compile("|".join(any_of("materials", kind) for kind in kinds))


def _spaced(text: str) -> str:
    return _LETTERS_AT_DIGITS.sub(" ", fold(text[:200]))


def material_words(text: str, of_bars: bool) -> frozenset[str]:
    """What the text says of a material. A bar's section may be bare numbers; a panel's sizes are not."""
    spaced = _spaced(text)
    words = _words("boards").findall(spaced)
    words += _THICKNESS.findall(fold(text[:200])) if words else []
    if of_bars:
        words += _words("sections").findall(spaced) if has_dimension(text) else []
        words += (
            re.findall(r"[\d./]+(?: ?x ?[\d./]+)+|\d+", fold(text[:200]))
            if _SECTION.search(fold(text))
            else []
        )
    return frozenset(words)


def has_dimension(text: str) -> bool:
    return bool(_DIMENSION.search(fold(text[:200])))


def has_section_word(text: str) -> bool:
    return bool(_words("sections").search(_spaced(text)))


def is_only_material(text: str, of_bars: bool) -> bool:
    """True of 'Birch ply 18 mm', but not of 'oak door'."""
    rest = _words("boards", "sections", "qualities").sub(" ", _spaced(text))
    return bool(material_words(text, of_bars)) and all(word in UNITS for word in _WORD.findall(rest))


def names_a_part(text: str) -> bool:
    return bool(_words("parts").search(_spaced(text)))
