"""The vocabulary for cells, as tables and regular expressions for what `plain` or `squash` has tidied."""

import re
from enum import Enum, auto
from functools import cache

from app.intake.table.cells.grid import Cell, text_of
from app.intake.table.cells.numbers import narrow
from app.intake.table.vocabulary import LANGUAGES, Language, any_of, fold, letters, meanings, phrases


def plain(cell: Cell) -> str:
    """In lower case and without accents."""
    return fold(text_of(cell)[:200])


def squash(cell: Cell) -> str:
    """Only the letters and digits."""
    return letters(plain(cell))


def lowered(cell: Cell) -> str:
    """As `plain`, but 10² does not become 102."""
    return re.sub(r"[^\W\d_\u00b2\u00b3\u00b9]+", lambda word: fold(word[0]), narrow(text_of(cell)[:60]))


def either(meaning: str) -> str:
    """A regular expression for exactly one of these phrases."""
    words = (re.escape(phrase).replace(r"\*", r"\w*") for phrase in phrases("phrases", meaning))
    return f"(?:{'|'.join(words)})"


@cache
def finder(meaning: str) -> re.Pattern[str]:
    """Finds these phrases among other words."""
    return re.compile(any_of("phrases", meaning))


@cache
def word_set(meaning: str) -> frozenset[str]:
    return frozenset(map(letters, phrases("phrases", meaning)))


class Kind(Enum):
    PANEL = auto()
    TIMBER = auto()
    BAR = auto()
    NOT_CUT = auto()
    GROUP = auto()
    STOCK = auto()
    UNSAID = auto()


@cache
def kinds(*languages: Language) -> dict[str, Kind]:
    return {word: Kind[kind.upper()] for word, kind in meanings("kinds", languages).items()}


@cache
def grains(*languages: Language) -> dict[str, str]:
    """The list's own languages come first: in Portuguese, L is the width."""
    others = {word: grain for word, grain in meanings("grains", LANGUAGES).items() if len(word) > 1}
    return others | meanings("grains", languages)


@cache
def answer_words(*languages: Language) -> frozenset[str]:
    """A letter counts only in the list's own languages: S is the Spanish yes, and the English short."""
    return frozenset(
        {word for word in YES_OR_NO if len(word.encode()) > 1} | meanings("answers", languages).keys()
    )


# OpenCutList names a strip of edge banding after its part, which tells it where the type column was dropped.
EDGE_NAME = re.compile(rf".* - {either('edge strip')} [12]")

TICKS = {"x", "+", "\u0445", "\u221a", "\u2713", "\u2714"}
YES_OR_NO = {word: answer == "yes" for word, answer in meanings("answers").items() if answer != "unsaid"}
UNSAID = set(map(letters, phrases("answers", "unsaid")))
DITTO = {'"', "''", "\u3003", *phrases("phrases", "ditto")}
UNLIMITED = {"-1", "\u221e", *phrases("phrases", "unlimited")}
COUNT = re.compile(rf"(?:x ?)?(.*?) ?(?:x|\u00d7|{either('pieces')})?\.?")
TOTAL = re.compile(rf"(?:{either('before total')}[ -]?)?{either('total')}\b.*")
STOCK_SHEET = re.compile(rf"{any_of('phrases', 'stock sheet')}|^{either('whole stock sheet')}$")
