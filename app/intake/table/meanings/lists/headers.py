"""Finds the header of a parts list or a stock list, and what each of its columns means."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest

from app.intake.table.cells.grid import Cell, Grid, Row, text_of
from app.intake.table.cells.numbers import looks_like_number
from app.intake.table.cells.sizes import UNITS
from app.intake.table.meanings.words import (
    HEADER_ORDER,
    HEADERS,
    HINTS,
    NO_HINT,
    SIZE_RANKS,
    UNSUPPORTED,
    plain,
    squash,
)

SIZES = ("length", "width", "height", "depth", "x", "y", "thickness", "size")
_SIDES = {"length", "width", "height", "x", "size"}
_MOST_TITLES = 300
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_UNIT_AMONG_WORDS = re.compile(r"\b(?:mm|cm|inch|inches|zoll|feet|^in(?=,)|^m(?=,))\b")
_PER = re.compile(r"(?:/|\b(?:per|pro|je|par|au|le)) ?(m2|qm|sqm|sq\.? ?m|m|lfm|metre|meter)\b")
_RANKED = re.compile("({0})?(.+?)({0})?".format("|".join(SIZE_RANKS)))


@dataclass(frozen=True)
class Column:
    index: int
    role: str
    rank: int = 0
    unit: str | None = None  # of a size; of a price, 'm' or 'm2' when it is not for a whole sheet
    is_guess: bool = False


def unit_named(cell: Cell) -> str | None:
    """The unit in such as 'mm', '[mm]' or 'in mm'."""
    text = plain(cell).strip("()[] .")
    return UNITS.get(text) or UNITS.get(re.sub(r"^(?:in|en) ", "", text))


def _without_unit(title: str) -> tuple[str, str | None]:
    for bracket in _BRACKETS.finditer(title):
        if unit := unit_named(bracket[1]):
            return title.replace(bracket[0], " "), unit
        if among_words := _UNIT_AMONG_WORDS.search(bracket[1]):
            return title, UNITS[among_words[0]]
    end = re.fullmatch(r"(.+?)(?:[ _,/-]+(?:(?:in|en)[ _])?([a-z]+)\.?| ?([\"']))", title)
    return (end[1], UNITS[end[2] or end[3]]) if end and (end[2] or end[3]) in UNITS else (title, None)


def _size_column(index: int, word: str, unit: str | None) -> Column | None:
    if HEADERS.get(word) in SIZES:
        return Column(index, HEADERS[word], 1, unit)
    match = _RANKED.fullmatch(word)
    if match and HEADERS.get(match[2]) in SIZES and len(match[2]) + len(match[1] or match[3] or "") > 3:
        ranks = {SIZE_RANKS[around] for around in (match[1], match[3]) if around} - {1}
        return Column(index, HEADERS[match[2]], min(ranks, default=1), unit)
    return None


def _column(index: int, cell: Cell) -> Column | None:
    if not isinstance(cell, str) or not cell:
        return None
    title = plain(re.sub(r"(?<=[a-z])(?=(?:Mm|MM|Cm|In)$)", " ", cell[:200]))
    if squash(title) in UNSUPPORTED:
        return Column(index, squash(title))
    if (per := _PER.search(title)) and HEADERS.get(
        squash(re.split(r"[(\[]", title[: per.start()])[0])
    ) == "price":
        return Column(index, "price", unit="m" if per[1] in ("m", "lfm", "metre", "meter") else "m2")
    title, unit = _without_unit(title.replace("#", " no"))
    # A remark in brackets is dropped, unless it may change what the numbers mean.
    remarks = [text for text in _BRACKETS.findall(title) if "http" not in text]
    changes_meaning = any(
        re.search(r"total|gesamt|sum|per |pro |/(?!grain|n\b|no\b)", text) for text in remarks
    )
    for word in (squash(title), "" if changes_meaning else squash(_BRACKETS.sub("", title))):
        if word in HEADERS and HEADERS[word] not in SIZES:
            return Column(index, HEADERS[word], HEADER_ORDER[word], unit)
        if size := _size_column(index, word, unit):
            return size
    return None


def _columns(cells: Iterable[Cell]) -> list[Column]:
    columns, titles = [], list(cells)
    for index, cell in enumerate(titles):
        # French lists tell longueur from largeur by the case of one letter.
        if isinstance(cell, str) and re.match(r"l\b", cell) and "L" + cell[1:] in titles[:index]:
            cell = "w" + cell[1:]
        if column := _column(index, cell):
            columns.append(column)
    return columns


def _guesses(cells: list[Cell], known: list[Column]) -> list[Column]:
    """For such as 'Follow grain?', which must not be lost for want of an exact word."""
    guesses = {}
    taken, roles = {column.index for column in known}, {column.role for column in known}
    for index, cell in enumerate(cells):
        title, unit = _without_unit(plain(cell))
        if index in taken or NO_HINT.search(_BRACKETS.sub("", title).replace("/", " ")) or "total" in title:
            continue
        role = next((role for role, hint in HINTS.items() if re.search(hint, title)), None)
        if role and role not in roles and role not in guesses:
            guesses[role] = Column(index, role, unit=unit, is_guess=True)
    return list(guesses.values())


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: Row
    columns: list[Column]
    above: list[Row]

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns}


def _roles_if_header(cells: list[Cell]) -> set[str]:
    if sum(map(bool, cells)) > _MOST_TITLES:
        return set()
    columns = _columns(cells)
    roles = {column.role for column in columns}
    if roles & _SIDES and len(guesses := _guesses(cells, columns)) > 1:
        roles |= {guess.role for guess in guesses}
    values = sum(looks_like_number(cell) or text_of(cell)[:1].isdigit() for cell in cells)
    if values and values >= len(roles) - 1:  # 'Sheet size, 2800x2070' and 'Width, 600' are titles
        return set()
    is_alone = sum(map(bool, map(text_of, cells))) == 1 and roles != {"size"}
    return roles if roles & _SIDES and (len(roles) > 1 or is_alone or "length" in roles) else set()


def find_header(grid: Grid) -> Header | None:
    rows = [(number, list(cells)) for number, cells in grid.top() if any(map(text_of, cells))]
    sizes = [len(_roles_if_header(cells)) for _, cells in rows]
    at = next((index for least in (2, 1) for index, size in enumerate(sizes) if size >= least), None)
    if at is None or (
        sizes[at] == 1 and not any(re.search(r"\d", str(cells)) for _, cells in rows[at + 1 :])
    ):
        return None
    if at + 1 < len(rows) and sizes[at + 1] > 1:
        at += 1
    number, cells = rows[at]
    if at and rows[at - 1][0] == number - 1:
        # A header of two rows has Length and Width in the lower, and the other words in the upper.
        cells = [
            upper if not text_of(lower) and _column(0, upper) else lower
            for lower, upper in zip_longest(cells, rows[at - 1][1])
        ]
    columns = _columns(cells)
    return Header(grid, (number, cells), columns + _guesses(cells, columns), list(rows[:at]))
