"""The words for headers in one list's languages."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from app.intake.table.meanings.words import either
from app.intake.table.vocabulary import (
    FIRST_LANGUAGES,
    LANGUAGES,
    Language,
    any_of,
    entries,
    letters,
    meanings,
)

SIZES = ("length", "width", "height", "depth", "x", "y", "first", "second", "third", "thickness", "size")
CUT, PLAIN, OF_STOCK, FINISHED = range(4)  # of several sizes, the first of these counts
COMMON = tuple(LANGUAGES[: len(FIRST_LANGUAGES)])
OTHERS = tuple(LANGUAGES[len(FIRST_LANGUAGES) :])

_RANKS = {"cut": CUT, "plain": PLAIN, "stock": OF_STOCK, "finished": FINISHED}
_HINTED = ("length", "width", "grain", "rotate", "thickness", "quantity", "material")
_SHORTEST_BORROWED = 5  # bytes: 'en' and 'boy' are sizes only in a Turkish header


class Word(NamedTuple):
    role: str
    rank: int
    place: int = 0  # among the words of its rank
    is_borrowed: bool = False  # from a language that the header as a whole is not in


def _words(languages: tuple[Language, ...], is_borrowed: bool) -> dict[str, Word]:
    words: dict[str, Word] = {}
    for language in languages:
        for role, rank, phrase in entries(language, "headers"):
            word = Word(role, PLAIN if role in SIZES else rank, len(words), is_borrowed)
            if not is_borrowed or len(letters(phrase).encode()) >= _SHORTEST_BORROWED:
                words.setdefault(letters(phrase), word)
    return words


class Lexicon:
    def __init__(self, languages: tuple[Language, ...], borrowed: tuple[Language, ...]) -> None:
        self.languages = languages
        self.words = _words(borrowed, True) | _words(languages, False)
        self.size_ranks = {word: _RANKS[rank] for word, rank in meanings("sizes", languages).items()}
        self._lengths = sorted({0, *map(len, self.size_ranks)})

    def _ranks_at(self, word: str, at_start: bool) -> Iterator[tuple[int, str]]:
        """Each way to take a word such as 'rough' off one end, or none."""
        for length in self._lengths:
            end, rest = (word[:length], word[length:]) if at_start else (word[-length:], word[:-length])
            if not length:
                yield PLAIN, word
            elif rest and end in self.size_ranks:
                yield self.size_ranks[end], rest

    def look_up(self, word: str) -> Word | None:
        """A header's letters, which may have words such as 'rough' around a size."""
        if found := self.words.get(word):
            return found
        for before, rest in self._ranks_at(word, True) if len(word.encode()) > 3 else ():
            for behind, core in self._ranks_at(rest, False):
                if (found := self.words.get(core)) and found.role in SIZES:
                    ranks = [rank for rank in (CUT, FINISHED, OF_STOCK) if rank in (before, behind)]
                    return found._replace(rank=ranks[0] if ranks else PLAIN)
        return None


@cache
def lexicon(*languages: Language, borrows: bool = True) -> Lexicon:
    return Lexicon(languages, OTHERS if borrows else ())


@cache
def hints(*languages: Language) -> dict[str, re.Pattern[str]]:
    """For each role, what a header has to hold to be taken for it; under '', what it must not."""
    found = {role: any_of("hints", role, languages) for role in _HINTED}
    found |= {role: "^" + found[role] for role in ("length", "width")}
    # Strict, as one more word may reverse the sense.
    found["rotate"] = rf"^(?=.*{found['rotate']})[\W_]*(?:{either('may turn')}(?:[\W_]+|$))+$"
    found[""] = "[0-9]|" + any_of("phrases", "no hint", languages)
    return {role: re.compile(pattern) for role, pattern in found.items()}
