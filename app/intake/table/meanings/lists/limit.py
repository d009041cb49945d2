"""Stops reading a list as soon as it has more parts than the operator allows."""

import re
from collections.abc import Callable, Collection, Iterable

from app.errors import invalid
from app.intake.table.cells.grid import Cell, Row, is_filled, text_of
from app.intake.table.meanings.lists.answers import answer_in
from app.intake.table.meanings.words import EDGE_NAME, TOTAL, Kind, kinds, plain, squash
from app.intake.table.vocabulary import LANGUAGES
from app.settings import Settings

CellOf = Callable[[Row, str], Cell]

_ROWS_FOR_EACH_PART = 6  # its own, and its edge banding and veneer


def _is_surely_a_part(row: Row, cell: CellOf, roles: Collection[str]) -> bool:
    label, name = plain(next(filter(is_filled, row[1]), None)), plain(cell(row, "name"))
    types = {
        kinds(*LANGUAGES).get(squash(cell(row, role))) for role in ("material type", "type") if role in roles
    }
    return (
        bool(re.search(r"\d", text_of(cell(row, "length"))))
        and not (TOTAL.fullmatch(label) or TOTAL.fullmatch(name) or EDGE_NAME.fullmatch(name))
        and not types & {Kind.NOT_CUT, Kind.GROUP}
        and ("enabled" not in roles or answer_in(cell(row, "enabled")) is True)
        and ("disabled" not in roles or not answer_in(cell(row, "disabled")))
    )


def rows_within_limit(
    body: Iterable[Row], cell: CellOf, roles: Collection[str], settings: Settings, of_parts: bool
) -> list[Row]:
    most = settings.max_elements
    rows: list[Row] = []
    judged = parts = 0
    for row in body:
        rows.append(row)
        where = f"row {row[0]}"
        if len(rows) > _ROWS_FOR_EACH_PART * most:
            raise invalid(where, f"the list has more than {len(rows) - 1} rows (CUTMERGE_MAX_ELEMENTS)")
        if of_parts and len(rows) > most:  # a shorter list is spared the counting
            parts += sum(_is_surely_a_part(each, cell, roles) for each in rows[judged:])
            judged = len(rows)
        if parts > most:
            cause = f"up to here the list has {parts} parts; the limit is {most} (CUTMERGE_MAX_ELEMENTS)"
            raise invalid(where, f"{where}: {cause}")
    return rows
