"""What a cell's number format adds to its number: a unit, a scale, a fraction, or leading zeros."""

import operator
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from app.intake.table.cells.grid import Code, Measure, ShownAsFraction
from app.intake.table.cells.sizes import UNITS
from app.intake.table.vocabulary import fold

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<symbol>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|.'
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = "0#?"


@dataclass(frozen=True)
class _Section:
    """One of a format's parts between semicolons."""

    condition: tuple[str, float] | None
    unit: str | None
    power: int  # of ten, by which what is shown differs from what is stored
    padding: tuple[str | None, ...]  # the text of a code such as "P-"0000, with None for each digit
    is_fraction: bool


def _section(tokens: list[re.Match[str]]) -> _Section:
    conditions = [found for token in tokens if (found := _CONDITION.fullmatch(token[0]))]
    literals = {index: token[token.lastgroup] for index, token in enumerate(tokens) if token.lastgroup}
    signs = {index: token[0] for index, token in enumerate(tokens) if len(token[0]) == 1}
    places = [index for index, sign in signs.items() if sign in _DIGITS]
    # A comma behind the digits divides by 1000, and a point that is only text moves the decimal mark.
    behind = "".join(sign for index, sign in signs.items() if index > max(places, default=len(tokens)))
    power = 2 * [*signs.values()].count("%") - 3 * (len(behind) - len(behind.lstrip(",")))
    for index in [index for index, text in literals.items() if text in (".", ",")]:
        if places and places[0] < index < places[-1]:
            power -= sum(place > index for place in places)
            del literals[index]
    unit = UNITS.get(fold("".join(literals.values())).strip(" ()[].\u00a0"))
    is_code = not unit and not power and len(places) > 1 and set(signs.values()) <= set("0-/ ")
    shown = sorted((literals | signs).items()) if is_code else []
    return _Section(
        (conditions[0][1], float(conditions[0][2])) if conditions else None,
        unit,
        power,
        tuple(None if index in places else text for index, text in shown),
        "/" in signs.values() and "?" in signs.values(),
    )


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    parts: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format[:255]):
        if token[0] == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return list(map(_section, parts))


def _padded(number: int, padding: tuple[str | None, ...]) -> str:
    digits = str(number).zfill(padding.count(None))
    spare = len(digits) - padding.count(None)  # these stand with the first digit
    places = iter([digits[: spare + 1], *digits[spare + 1 :]])
    return "".join(next(places) if text is None else text for text in padding).strip()


def formatted(value: float, number_format: str) -> float:
    """The stored number, which knows how it is shown where that says more."""
    for section in _sections(number_format):
        if section.condition and not _COMPARISONS[section.condition[0]](value, section.condition[1]):
            continue
        if section.unit:
            return Measure.of(value, float(Decimal(repr(value)).scaleb(section.power)), section.unit)
        if section.padding and 0 <= value < 1e15 and value == int(value):
            return Code.of(value, _padded(int(value), section.padding))
        if section.is_fraction and value % 1:
            return ShownAsFraction(value)
        break
    return value
