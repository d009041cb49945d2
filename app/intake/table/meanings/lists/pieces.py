"""A row of a list as a rectangle or a bar, of some material and with some grain."""

import re
from dataclasses import dataclass

from app.intake.table.cells.grid import Row, Unreadable, cell_name, quoted, text_of
from app.intake.table.cells.sizes import UNITS, WrittenSize, is_zero, size_text
from app.intake.table.meanings.faults import cell_fault, read_each
from app.intake.table.meanings.lists.left_out import (
    check_supported,
    has_sizes,
    is_cut,
    kind_of,
    without_totals,
)
from app.intake.table.meanings.lists.listing import Listing, is_filled
from app.intake.table.meanings.lists.materials import Material
from app.intake.table.meanings.words import DITTO, GRAINS, KINDS, YES_OR_NO, Kind, plain, squash
from app.schemas import Fault

_TRADE_THICKNESS = re.compile(r'(?:[4-9]|1[0-6])/4"?|[0-9.,]+ ?[+x] ?[0-9.,]+(?: ?mm)?|[^\W\d]+')
_UNIT_IN_TITLE = re.compile(r"(?:\b(?:in|en|units?:?|einheit:?) |[(\[])(mm|cm|inch|inches|zoll|pouces)\b")


@dataclass
class Piece:
    row: Row
    name: str
    length: float
    width: float | None
    material: Material
    grain: str | None  # one of the meanings of GRAINS
    kind: Kind


class PieceReader:
    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._notes = listing.notes
        self._unit = listing.options.unit or "mm"
        self._bare_rows: dict[int, None] = {}
        self._named_units: set[str] = set()
        self._name_above = ""

    def pieces(self, faults: list[Fault]) -> list[Piece]:
        """Those of the rows that are cut. The faults of the others are added to `faults`."""
        check_supported(self._listing)
        pieces = [piece for piece in read_each(without_totals(self._listing), self._piece, faults) if piece]
        if self._bare_rows:
            self._check_bare_numbers()
        return pieces

    def _piece(self, row: Row) -> Piece | None:
        listing = self._listing
        kind, material = kind_of(listing, row), self._material_name(row)
        if not is_cut(listing, row, kind):
            return None
        sizes = [self._size(row, "length", size) for size in listing.written_sizes(row, "length")]
        if not sizes:
            raise listing.fault(row, "length", "the cell is empty, but the row has a width")
        if len(sizes) == 1:
            sizes += [self._size(row, "width", size) for size in listing.written_sizes(row, "width")]
        width = sizes[1] if len(sizes) > 1 else None
        thickness = size_text(sizes[2]) if len(sizes) > 2 else self._thickness(row)
        if kind is Kind.BAR and width:
            thickness = section(width, thickness)
            width = None
        if kind is Kind.PANEL and not width and "width" in listing.columns:
            raise listing.fault(row, "width", "the cell is empty, and a panel needs a width")
        grain = self._grain(row)
        return Piece(row, self._name(row), sizes[0], width, Material(material, thickness), grain, kind)

    def _name(self, row: Row) -> str:
        listing = self._listing
        number = "" if isinstance(listing.cell(row, "number"), Unreadable) else listing.text(row, "number")
        return listing.text(row, "name") or (f"no. {number}" if number.isdigit() else number)

    def _material_name(self, row: Row) -> str:
        listing = self._listing
        is_ditto = plain(listing.cell(row, "material")) in DITTO
        words = [self._name_above if is_ditto else listing.text(row, "material")]
        self._name_above = words[0]
        if squash(listing.cell(row, "material type")) not in KINDS:  # such as 'MDF'
            words.append(listing.text(row, "material type"))
        if not text_of(listing.cell(row, "decor")).startswith("#"):  # a colour for the screen
            words.append(listing.text(row, "decor"))
        words.append(listing.text(row, "section"))
        return " ".join(dict.fromkeys(filter(None, words)))

    def _size(self, row: Row, role: str, size: WrittenSize) -> float:
        with self._listing.reading(row, role) as cell:
            if size.fraction and not size.unit and not self._listing.options.unit:
                raise ValueError(f"{quoted(cell)} looks like inches; set the option `unit` to in, or to mm")
            value = size.value(self._listing.numbers, self._unit)
        if role == "thickness":
            return value
        if size.unit:
            self._named_units.add(size.unit)
        else:
            self._bare_rows[row[0]] = None
        if size.fraction and not size.unit and self._unit != "in":
            self._notes.add(f"Fractions were read as {self._unit}, not as inches: {{rows}}.", row[0])
        if size.is_rounded:
            self._notes.add("Sizes marked as rounded (~) were taken as written: {rows}.", row[0])
        return value

    def _thickness(self, row: Row) -> str:
        """It only tells materials apart, so that '5/4' or '18+18' will do."""
        listing = self._listing
        text = listing.text(row, "thickness")
        if not text or is_zero(text):
            return ""
        if _TRADE_THICKNESS.fullmatch(text):
            return text
        return size_text(self._size(row, "thickness", listing.written_sizes(row, "thickness")[0]))

    def _grain(self, row: Row) -> str | None:
        listing = self._listing
        word = squash(listing.cell(row, "grain"))
        if word in GRAINS:
            listing.mark_used("grain")
            return GRAINS[word]
        if word and word not in YES_OR_NO and word != "na":
            with listing.reading(row, "grain") as cell:
                raise ValueError(f"{quoted(cell)} is no grain: write length, width or none")
        has_grain = listing.flag(row, "grain")
        return None if has_grain is None else "length" if has_grain else "none"

    def _is_remark(self, row: Row) -> bool:
        """A heading or a footnote, which may name a unit as a title does."""
        return sum(map(is_filled, row[1])) == 1 and not has_sizes(self._listing, row)

    def _check_bare_numbers(self) -> None:
        if others := self._named_units - {self._unit}:
            for number in self._bare_rows:
                self._notes.add(
                    f"Some sizes are in {' or '.join(sorted(others))}. Those that name no unit were read as "
                    f"{self._unit} (option `unit`): {{rows}}.",
                    number,
                )
        remarks = [row for row in self._listing.rows if self._is_remark(row)]
        for number, cells in self._listing.header.above + remarks:
            for column, cell in enumerate(cells):
                said = _UNIT_IN_TITLE.search(plain(cell))
                if not said or (unit := UNITS[said[1]]) == self._unit:
                    continue
                if not self._listing.options.unit:
                    cause = f"{quoted(cell)} speaks of {unit}; set the option `unit` to {unit}, or to mm"
                    raise cell_fault([], number, column, cause)
                self._notes.add(
                    f"Sizes were read as {self._unit} (option `unit`), though {cell_name(number, column)} "
                    f"says {quoted(cell)}."
                )


def section(width: float, thickness: str) -> str:
    """A bar's width and thickness, the same whichever way it lies."""
    sides = [size_text(width), thickness] if thickness else [size_text(width)]
    return "x".join(sorted(sides, key=lambda side: (len(side.partition(".")[0]), side), reverse=True))
