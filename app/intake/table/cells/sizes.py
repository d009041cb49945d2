"""Sizes as people and CAD programs write them: 720, 72,5 cm, ~ 450 mm, 11 1/4", 2' 10 3/8"."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction

from app.intake.table.cells.grid import Cell, Measure, Unreadable, quoted, text_of
from app.intake.table.cells.numbers import NumberReader, looks_like_number, narrow
from app.intake.table.vocabulary import fold, meanings
from app.schemas.fields import MAX_SIZE

MILLIMETRES = {
    "mm": Fraction(1),
    "cm": Fraction(10),
    "dm": Fraction(100),
    "m": Fraction(1000),
    "in": Fraction("25.4"),
    "ft": Fraction("304.8"),
    "yd": Fraction("914.4"),
}
UNITS = meanings("units") | {'"': "in", "'": "ft"}

_MARKS = (
    dict.fromkeys(map(ord, "\u2033\u201c\u201d"), '"')
    | dict.fromkeys(map(ord, "\u2032\u2018\u2019\u00b4"), "'")
    | dict.fromkeys(map(ord, "\u2044\u2215"), "/")
    | dict.fromkeys(map(ord, "\u2010\u2011\u2013"), "-")
)
_SMALL_FRACTION = re.compile("[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/\u2044][₀-₉]+")
_ROUGHLY = re.compile(r"(?:[~≈]|ca\.?|approx\.?) ?")
_UNIT = re.compile(r"(.*?) ?([^\W\d_]+|[\"'])\.?")
_FEET = re.compile(r"([0-9]+) ?(?:'|ft\.?|feet|foot)[ -]*((?![0-9]{3})[0-9.].*)")
_FRACTION = re.compile(r"(?:([0-9]+)(?: | ?[-+] ?))?([1-9][0-9]*) ?/ ?([1-9][0-9]*)")
_DATE = re.compile(
    r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}(?:[ t].*)?|0[0-9]/[0-9]+|[0-9]+/0[0-9]"
    r"|(?:[0-9]{1,2}[-./ ]*)?"
    r"(?:jan|f[eé][bv]|m[aä]r|mrz|a[pv]r|ma[iy]|jui?[nl]|aug|ao[uû]|sep|o[ck]t|nov|d[eé][cz])"
    r"[a-zéû]*[-./ 0-9]*"
)
_TIMES = re.compile(r"[xX*\u00d7\u0445\u0425\uff0a]|\bby\b")  # with the Cyrillic letter that looks like x
_IN_TWO_UNITS = re.compile(r"(.+?) ?(?:[(\[](.+)[)\]]|(?<=[^\d ]) ?[/=] ?(.+))")


@dataclass(frozen=True)
class WrittenSize:
    """A size taken apart. Its number stays text until the whole table has shown its decimal mark."""

    number: str | float
    unit: str | None = None
    fraction: Fraction = Fraction(0)
    feet: int = 0
    is_rounded: bool = False

    def value(self, numbers: NumberReader, unit: str, may_be_zero: bool = False) -> float:
        """To six decimals of `unit`, which a bare number is in too. Raises ValueError with the cause."""
        written_in = self.unit or unit
        number = numbers.read(self.number, points_are_decimal=written_in == "in")
        if self.feet and number >= 12:
            raise ValueError(f"{number:g} inches cannot follow feet")
        if not abs(number) < math.inf:
            raise ValueError("the size is too large")
        size: float | Fraction = number
        if written_in != unit or self.fraction or self.feet or number % 1:  # most sizes are spared this
            exact = Fraction(str(number)) + self.fraction + 12 * self.feet
            size = round(exact * MILLIMETRES[written_in] / MILLIMETRES[unit], 6)
        if size < 0 or (size == 0 and not may_be_zero):
            raise ValueError("it must not be negative" if may_be_zero else "a size must be greater than 0")
        if size > MAX_SIZE:
            raise ValueError(f"a size must be at most {MAX_SIZE:.0f} {unit}")
        return float(size)


def _tidy(text: str) -> str:
    # The space keeps 11¼ from becoming 111/4.
    text = _SMALL_FRACTION.sub(lambda small: " " + unicodedata.normalize("NFKC", small[0]), narrow(text))
    return " ".join(text.translate(_MARKS).replace("''", '"').lower().split()).removeprefix("'")


def _amount(text: str) -> WrittenSize | None:
    unit = None
    if (match := _UNIT.fullmatch(text)) and fold(match[2]) in UNITS:
        text, unit = match[1], UNITS[fold(match[2])]
    if match := _FRACTION.fullmatch(text):
        above, below = int(match[2]), int(match[3])
        # 720/560 is two sizes, and 111/4 has lost its space.
        is_usual = above < below and (below <= 16 or below in (32, 64, 128))
        return WrittenSize(int(match[1] or 0), unit, Fraction(above, below)) if is_usual else None
    return WrittenSize(text, unit) if looks_like_number(text) and not set(text) & set("$€£") else None


def _feet_or_amount(text: str) -> WrittenSize | None:
    if not (feet := _FEET.fullmatch(text)):
        return _amount(text)
    inches = _amount(feet[2])
    return replace(inches, unit="in", feet=int(feet[1])) if inches and inches.unit in (None, "in") else None


def are_one_size(first: float, second: float) -> bool:
    """Whether two lengths in millimetres differ only as rounding in another unit makes them."""
    return abs(first - second) <= max(2, 0.02 * first)


def _first_of_two_units(text: str) -> WrittenSize | None:
    """From such as '720 mm (28 3/8")'."""
    both = _IN_TWO_UNITS.fullmatch(text)
    first, second = (_feet_or_amount(both[1]), _feet_or_amount(both[2] or both[3])) if both else (None, None)
    if not (first and second and first.unit and second.unit and first.unit != second.unit):
        return None
    numbers = NumberReader([first.number, second.number], None, None)
    return first if are_one_size(first.value(numbers, "mm"), second.value(numbers, "mm")) else None


def parse_size(cell: Cell) -> WrittenSize:
    """Raises ValueError with the cause."""
    if isinstance(cell, Unreadable):
        raise ValueError(str(cell))
    if isinstance(cell, Measure):
        return WrittenSize(cell.shown, cell.unit)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return WrittenSize(cell)
    if isinstance(cell, str) and cell.isascii() and cell.isdigit() and len(cell) < 20:
        return WrittenSize(cell)
    text = _tidy(text_of(cell)) if len(text_of(cell)) <= 60 else ""
    if roughly := _ROUGHLY.match(text):
        text = text[roughly.end() :]
    if size := _feet_or_amount(text) or _first_of_two_units(text):
        return replace(size, is_rounded=bool(roughly))
    if _DATE.fullmatch(text):
        raise ValueError(
            f"{quoted(cell)} is a date, as a spreadsheet makes of 3/4 or 1.5; "
            "format the cell as text, and type the size again"
        )
    raise ValueError(f"{quoted(cell)} is not a size, such as 720, 72.5 cm or 28 3/8 in")


def parse_sides(cell: Cell) -> list[WrittenSize]:
    """Length, width and thickness, or the first of them, from such as '96 x 48 in'."""
    sides = _TIMES.split(cell, 3) if isinstance(cell, str) else [cell]
    if len(sides) == 1 or not any(map(str.isdigit, text_of(cell))):
        return [parse_size(cell)]
    if len(sides) > 3 or not all(map(text_of, sides)):
        raise ValueError(f"{quoted(cell)} is not a size, such as 2800x2070 or 6000")
    sizes = list(map(parse_size, sides))
    # In 2800x2070x18mm the unit is meant for all; in 280x207 cm x 18 mm each counts back to the one before.
    for index in reversed(range(len(sizes) - 1)):
        sizes[index] = replace(sizes[index], unit=sizes[index].unit or sizes[index + 1].unit)
    return sizes


def is_size(cell: Cell) -> bool:
    """One size, or several with an x between."""
    try:
        parse_sides(cell)
    except ValueError:
        return False
    return True


def is_zero(cell: Cell) -> bool:
    return bool(re.fullmatch(r'0+(?:[.,]0*)? ?[a-z"]*', text_of(cell)))


def size_text(size: float) -> str:
    return f"{size:.6f}".rstrip("0").rstrip(".")


def read_clearance(text: str, unit: str | None) -> float:
    """A kerf or a trim, which may be 0, in an order's unit. Raises ValueError with the cause."""
    size = parse_size(text)
    if size.unit and unit not in MILLIMETRES:
        raise ValueError(f"the order names no unit to convert {quoted(text)} to; give a plain number")
    return size.value(NumberReader([], None, ","), unit if unit in MILLIMETRES else "mm", may_be_zero=True)
