"""The words that lists use, with one TOML file for each language. `en.toml` explains the sections.

A value is a text of phrases with commas between, or a list of such texts, the best first. The words are
model-written, and were not checked by speakers.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

# Where two languages give one word different meanings, the earlier has it.
FIRST_LANGUAGES = ("en", "de", "fr")
_STROKES = str.maketrans("\u0142\u0131", "li")  # the Polish and the Turkish letter that Unicode keeps whole


def fold(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFKD", text).casefold().translate(_STROKES)
    return "".join(c for c in text if not unicodedata.combining(c))


def letters(text: str) -> str:
    """Only the letters and digits of folded text."""
    return re.sub(r"[\W_]+", "", text)


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    sections: dict[str, dict[str, str | list[str]]]


@cache
def entries(language: Language, section: str) -> list[tuple[str, int, str]]:
    """Each phrase, folded, after its meaning and its rank among that meaning's texts."""
    return [
        (meaning, rank, fold(phrase.strip()))
        for meaning, value in language.sections.get(section, {}).items()
        for rank, text in enumerate([value] if isinstance(value, str) else value)
        for phrase in text.split(",")
        if phrase.strip()
    ]


def _load() -> list[Language]:
    found = {file.name[:-5]: file for file in files(__name__).iterdir() if file.name.endswith(".toml")}
    codes = dict.fromkeys([*FIRST_LANGUAGES, *sorted(found)])
    return [Language(code, tomllib.loads(found[code].read_text("utf-8"))) for code in codes]


LANGUAGES = _load()


def phrases(section: str, meaning: str, languages: Iterable[Language] = LANGUAGES) -> list[str]:
    found = (entry for language in languages for entry in entries(language, section))
    return list(dict.fromkeys(phrase for its_meaning, _, phrase in found if its_meaning == meaning))


def meanings(section: str, languages: Iterable[Language] = LANGUAGES) -> dict[str, str]:
    """What each phrase means, by its letters."""
    found: dict[str, str] = {}
    for language in languages:
        for meaning, _, phrase in entries(language, section):
            found.setdefault(letters(phrase), meaning)
    return found


def any_of(section: str, meaning: str, languages: Iterable[Language] = LANGUAGES) -> str:
    """A regular expression that finds the phrases in folded text. A word may go on where a `*` stands."""
    patterns = [
        (r"\b" * (phrase[0] != "*")) + re.escape(phrase.strip("*")) + (r"\b" * (phrase[-1] != "*"))
        for phrase in phrases(section, meaning, languages)
    ]
    return f"(?:{'|'.join(patterns) or '(?!)'})"
