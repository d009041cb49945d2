"""The vocabulary, as tables and regular expressions for cells that `plain` or `squash` has tidied."""

import re
from enum import Enum, auto

from app.intake.table.cells.grid import Cell, text_of
from app.intake.table.vocabulary import LANGUAGES, any_of, fold, letters, meanings, phrases


def plain(cell: Cell) -> str:
    """In lower case and without accents."""
    return fold(text_of(cell)[:200])


def squash(cell: Cell) -> str:
    """Only the letters and digits."""
    return letters(plain(cell))


def _either(meaning: str) -> str:
    return "(?:" + "|".join(map(re.escape, phrases("phrases", meaning))) + ")"


HEADERS = meanings("headers")
_RANKED = sorted((entry for each in LANGUAGES for entry in each.entries("headers")), key=lambda e: e[1])
HEADER_ORDER = {word: rank for rank, word in enumerate(dict.fromkeys(letters(e[2]) for e in _RANKED))}
HINTS = {
    "length": "^" + any_of("hints", "length"),
    "width": "^" + any_of("hints", "width"),
    "grain": any_of("hints", "grain"),
    "rotate": rf"^(?=.*{any_of('hints', 'rotate')})[\W_]*(?:{_either('may turn')}(?:[\W_]+|$))+$",
} | {role: any_of("hints", role) for role in ("thickness", "quantity", "material")}
TURNING = re.compile(any_of("phrases", "turning"))
NO_HINT = re.compile("[0-9]|" + any_of("phrases", "no hint"))
SIZE_RANKS = {word: ("cut", "plain", "finished").index(rank) for word, rank in meanings("sizes").items()}

# Columns that change the problem in ways that cutmerge does not know, with the values that change nothing.
UNSUPPORTED = {
    "nestinglength": "zero",
    "longexpansion": "zero",
    "shortexpansion": "zero",
    "z": "zero",
    "copiesmin": "zero",
    "eligibilityid": "negative",
    "maximumstackability": "endless",
    "maximumweight": "endless",
    "maximumweightafter": "endless",
    "maximumweightabove": "endless",
    "stackid": "distinct",
    "groupid": "equal",
}


class Kind(Enum):
    PANEL = auto()
    TIMBER = auto()
    BAR = auto()
    NOT_CUT = auto()
    GROUP = auto()
    STOCK = auto()
    UNSAID = auto()


KINDS = {word: Kind[kind.upper()] for word, kind in meanings("kinds").items()}
# OpenCutList names a strip of edge banding after its part, which tells it where the type column was dropped.
EDGE_NAME = re.compile(rf".* - {_either('edge strip')} [12]")

TICKS = {"x", "\u2713", "\u2714"}
YES_OR_NO = {word: answer == "yes" for word, answer in meanings("answers").items() if answer != "unsaid"}
UNSAID = set(map(letters, phrases("answers", "unsaid")))
GRAINS = meanings("grains")
DITTO = {'"', "''", "\u3003", *phrases("phrases", "ditto")}
UNLIMITED = {"-1", "\u221e", *phrases("phrases", "unlimited")}
COUNT = re.compile(rf"(?:x ?)?(.*?) ?(?:x|\u00d7|{_either('pieces')})?\.?")
_TOTAL_WORD = any_of("phrases", "total").replace(r"(?:\b", "(?:").replace(r"|\b", "|")
TOTAL = re.compile(rf"(?:{_either('before total')}[ -]?)?{_TOTAL_WORD}.*")
STOCK_SHEET = re.compile(rf"{any_of('phrases', 'stock sheet')}|^{_either('whole stock sheet')}$")
