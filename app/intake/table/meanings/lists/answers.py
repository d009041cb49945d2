"""Yes, no and the direction of the grain, which a remark may follow."""

import re

from app.intake.table.cells.grid import Cell
from app.intake.table.meanings.words import TICKS, YES_OR_NO, finder, grains, plain, squash
from app.intake.table.vocabulary import Language, letters

_REMARK = re.compile(r"(.+?)\s*(?:[(\[,;:\u2013\u2014]|\s-+\s)(.*)", re.DOTALL)
_WORD = re.compile(r"[^\W\d_]{2,}")


def answer_in(cell: Cell) -> bool | None:
    """None if it is neither yes nor no."""
    if plain(cell) in TICKS:
        return True
    if (answer := YES_OR_NO.get(squash(cell))) is not None:
        return answer
    remarked = _REMARK.fullmatch(plain(cell))
    if not remarked or not remarked[1].isalpha() or finder("condition").search(remarked[2]):
        return None
    answer = YES_OR_NO.get(letters(remarked[1]))
    return None if answer and finder("negation").search(remarked[2]) else answer


def grain_in(cell: Cell, languages: tuple[Language, ...]) -> str | None:
    """One of the vocabulary's grains. None if there is none, or if the remark names another."""
    known = grains(*languages)
    if grain := known.get(squash(cell)):
        return grain
    text = plain(cell)
    if remarked := _REMARK.fullmatch(text):
        word, remark = letters(remarked[1]), remarked[2]
        grain = known.get(word)
        if not grain and word.isalpha() and word in YES_OR_NO:
            named = {known[word] for word in _WORD.findall(remark) if word in known}
            grain = (
                named.pop()
                if YES_OR_NO[word] and len(named) == 1
                else "length"
                if YES_OR_NO[word]
                else "none"
            )
    else:  # such as 'grain along the width' or 'length show face'
        words = [word for word in _WORD.findall(text) if not finder("around grain").fullmatch(word)]
        grain = known.get("".join(words)) or (known.get(words[0]) if len(words) > 1 else None)
        remark = "" if "".join(words) in known else " ".join(words[1:])
    others = {known[word] for word in _WORD.findall(remark) if word in known} - {grain}
    return None if others or finder("condition").search(remark) else grain
