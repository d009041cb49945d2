"""Fits names and sizes into the rectangles of a drawing. A unit is about a printed CSS pixel."""

import functools
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

FONT = 9  # as in the style sheet; about 7 points on paper
LINE = 10
_PADDING = 3


class Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2


class Label(NamedTuple):
    text: str
    x: float  # of its centre
    y: float
    upright: bool = False  # read from below


def _ems(character: str) -> float:
    """On the wide side, as the reader's font is not known."""
    if character in " .,:;'!|()ijlftrI":
        return 0.38
    if character in "mwMW@%#\N{MULTIPLICATION SIGN}\N{HORIZONTAL ELLIPSIS}":
        return 0.95
    if unicodedata.east_asian_width(character) in "WF":
        return 1.25
    return 0.76 if character.isupper() else 0.64


@functools.lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    return FONT * sum(map(_ems, text))


def ground_of(label: Label) -> Rectangle:
    long = text_width(label.text) + 1
    width, height = (LINE, long) if label.upright else (long, LINE)
    return Rectangle(label.x - width / 2, label.y - height / 2, width, height)


def shortened(text: str, room: float) -> str:
    """Drops the middle, as names tend to differ at their ends."""
    if text_width(text) <= room:
        return text
    for keep in range(min(len(text) // 2, int(room / FONT)), 2, -1):
        short = f"{text[:keep]}\N{HORIZONTAL ELLIPSIS}{text[-keep:]}"
        if text_width(short) <= room:
            return short
    return ""


def first_that_fits(choices: Iterable[Sequence[str]], box: Rectangle) -> list[Label]:
    """Each choice is some lines, to be centred in the box, level or else upright."""
    x, y = box.centre
    for lines in choices:
        long, high = max(map(text_width, lines)) + _PADDING, len(lines) * LINE - 1
        offsets = [(k - (len(lines) - 1) / 2) * LINE for k in range(len(lines))]
        if long <= box.width and high <= box.height:
            return [Label(line, x, y + offset) for line, offset in zip(lines, offsets, strict=True)]
        if long <= box.height and high <= box.width:
            return [Label(line, x + offset, y, True) for line, offset in zip(lines, offsets, strict=True)]
    return []


def along_the_edges(names: Sequence[Sequence[str]], level: str, upright: str, box: Rectangle) -> list[Label]:
    """A name in the middle, and each side's size along that side, if there is room for all three."""
    if text_width(level) + 2 * LINE > box.width or text_width(upright) + 2 * _PADDING > box.height:
        return []
    middle = Rectangle(box.x + LINE + 1, box.y + LINE + 1, box.width - LINE - 1, box.height - LINE - 1)
    roomy = Rectangle(middle.x, middle.y, middle.width - LINE - 1, middle.height - LINE - 1)
    name = first_that_fits(names[:1], roomy) or first_that_fits(names, middle)
    x, y = box.centre
    edge = LINE / 2 + 1.5
    return name and [*name, Label(level, x, box.y + edge), Label(upright, box.x + edge, y, True)]


def in_two_lines(name: str) -> list[str]:
    spaces = [k for k, character in enumerate(name) if character == " "]
    if not spaces:
        return [name]
    at = min(spaces, key=lambda k: abs(k - len(name) / 2))
    return [name[:at], name[at + 1 :]]
