"""The words that lists use, with one TOML file for each language. `en.toml` explains the sections.

A value is a text of phrases with commas between, or a list of such texts, the best first.
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib.resources import files

# Where two languages give one word different meanings, the earlier has it.
FIRST_LANGUAGES = ("en", "de", "fr")


def fold(text: str) -> str:
    """In lower case and without accents."""
    text = unicodedata.normalize("NFKD", text).casefold()
    return text if text.isascii() else "".join(c for c in text if not unicodedata.combining(c))


def letters(text: str) -> str:
    """Only the letters and digits of folded text."""
    return re.sub(r"[\W_]+", "", text)


@dataclass(frozen=True)
class Language:
    code: str
    sections: dict[str, dict[str, str | list[str]]]

    def entries(self, section: str) -> Iterator[tuple[str, int, str]]:
        """Each phrase, folded, after its meaning and its rank among that meaning's texts."""
        for meaning, value in self.sections.get(section, {}).items():
            for rank, text in enumerate([value] if isinstance(value, str) else value):
                yield from ((meaning, rank, fold(phrase.strip())) for phrase in text.split(",") if phrase)


def _load() -> list[Language]:
    found = {file.name[:-5]: file for file in files(__name__).iterdir() if file.name.endswith(".toml")}
    codes = dict.fromkeys([*FIRST_LANGUAGES, *sorted(found)])
    return [Language(code, tomllib.loads(found[code].read_text("utf-8"))) for code in codes]


LANGUAGES = _load()


def phrases(section: str, meaning: str, languages: Iterable[Language] = LANGUAGES) -> list[str]:
    entries = (entry for language in languages for entry in language.entries(section))
    return list(dict.fromkeys(phrase for its_meaning, _, phrase in entries if its_meaning == meaning))


def meanings(section: str, languages: Iterable[Language] = LANGUAGES) -> dict[str, str]:
    """What each phrase means, by its letters."""
    found: dict[str, str] = {}
    for language in languages:
        for meaning, _, phrase in language.entries(section):
            found.setdefault(letters(phrase), meaning)
    return found


def any_of(section: str, meaning: str, languages: Iterable[Language] = LANGUAGES) -> str:
    """A regular expression that finds the phrases in folded text. A word may go on where a `*` stands."""
    patterns = [
        (r"\b" * (phrase[0] != "*")) + re.escape(phrase.strip("*")) + (r"\b" * (phrase[-1] != "*"))
        for phrase in phrases(section, meaning, languages)
    ]
    return f"(?:{'|'.join(patterns)})"
