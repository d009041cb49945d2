"""Tells the code page of a file by the language of its header."""

import re

from app.intake.table.cells.grid import TITLE_ROWS
from app.intake.table.vocabulary import LANGUAGES, Language, fold, letters, meanings, phrases

_MOST_BYTES = 20_000
_CELL_ENDS = re.compile(r"[,;\t|(\[/]")


def _most_known(top: bytes, code_page: str, language: Language) -> int:
    """The most headers of the language that one line shows."""
    known = {word for word in meanings("headers", [language]) if len(word) > 1 or word >= "\u4e00"}
    lines = fold(top.decode(code_page, errors="replace")).splitlines()[:TITLE_ROWS]
    return max((len(known & set(map(letters, _CELL_ENDS.split(line)))) for line in lines), default=0)


def _decodes(body: bytes, code_page: str) -> bool:
    try:
        body.decode(code_page)
    except UnicodeDecodeError:
        return False
    return True


def code_page_of_header(body: bytes) -> str | None:
    """A code page in which the header has more known words than in Windows-1252, and at least two."""
    top = body[:_MOST_BYTES]
    scores: dict[str, int] = {"cp1252": 1}
    for language in LANGUAGES:
        for code_page in phrases("files", "code pages", [language]) or ["cp1252"]:
            scores[code_page] = max(scores.get(code_page, 0), _most_known(top, code_page, language))
    best = max(scores, key=scores.__getitem__)
    return best if best != "cp1252" and _decodes(body, best) else None
