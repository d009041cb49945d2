"""What openpyxl's streaming reader does not tell: merged ranges, what is hidden, and formulas never run."""

import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.xml.functions import iterparse  # defusedxml's, when installed

_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")
_HIDDEN = re.compile(rb"hidden=.[1t]")
_MERGED = re.compile(rb"mergeCell\s[^<>]{0,200}?ref=.([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})")
_COLUMN = re.compile(rb"<(?:\w+:)?col\s[^<>]{0,500}")
_NOT_CALCULATED = re.compile(rb"fullCalcOnLoad=.(?:1|true)|(?:calcOnSave|calcCompleted)=.(?:0|false)")


class Merge(NamedTuple):
    top: int
    bottom: int
    columns: range  # counted from 0


class RowMarks(NamedTuple):
    number: int
    is_hidden: bool = False
    uncalculated: tuple[int, ...] = ()  # columns
    may_be_stale: bool = False


def awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Libraries cannot run the formulas that they write, so they ask the next spreadsheet to."""
    books = (name for name in archive.namelist() if re.search(r"workbook[^/]*\.xml$", name))
    return any(_NOT_CALCULATED.search(archive.read(name)) for name in books)


def _has_no_result(cell: Element, awaited: bool) -> bool:
    value = cell.findtext("{*}v") or "".join(text.text or "" for text in cell.iterfind(".//{*}t"))
    if awaited:
        return value in ("", "0", "0.0")  # the stand-ins that libraries store
    return not value and cell.get("t", "n") == "n"


def _row_marks(number: int, row: Element, awaited: bool) -> RowMarks:
    uncalculated, column, formulas = [], -1, 0
    for cell in row:
        column = coordinate_to_tuple(cell.attrib["r"])[1] - 1 if "r" in cell.attrib else column + 1
        if cell.find("{*}f") is not None:
            formulas += 1
            uncalculated += [column] * _has_no_result(cell, awaited)
    is_hidden = row.get("hidden") in ("1", "true")
    return RowMarks(number, is_hidden, tuple(uncalculated), awaited and formulas > len(uncalculated))


def _hidden_columns(xml: bytes) -> Iterator[range]:
    for tag in _COLUMN.findall(xml[: xml.find(b"sheetData")]):
        ends = dict(re.findall(rb"\b(min|max)=.([0-9]{1,5})", tag))
        if _HIDDEN.search(tag) and len(ends) == 2:
            yield range(int(ends[b"min"]) - 1, int(ends[b"max"]))


class Marks:
    """Rows are looked at only as they are asked for, so that a table can be refused before its end."""

    def __init__(self, archive: zipfile.ZipFile, path: str) -> None:
        xml = archive.read(path)
        self.hidden_columns = list(_hidden_columns(xml))
        self.merges = []
        for cells in _MERGED.findall(xml):
            left, top, right, bottom = range_boundaries(cells.decode())
            if left and top and right and bottom:
                self.merges.append(Merge(top, bottom, range(left - 1, right)))
        self._rows: Iterator[RowMarks] = iter(())
        if _HIDDEN.search(xml) or _FORMULA.search(xml):
            awaited = bool(_NOT_CALCULATED.search(xml)) or awaits_calculation(archive)
            self._rows = self._each_row(archive, path, awaited)
        self._latest = RowMarks(0)

    @staticmethod
    def _each_row(archive: zipfile.ZipFile, path: str, awaited: bool) -> Iterator[RowMarks]:
        number = 0
        with archive.open(path) as source:
            for _, node in iterparse(source):
                if node.tag.rpartition("}")[2] == "row":
                    number = int(float(node.get("r", number + 1)))
                    yield _row_marks(number, node, awaited)
                    node.clear()

    def of_row(self, number: int) -> RowMarks:
        """To be asked from the top down."""
        while self._latest.number < number and (later := next(self._rows, None)):
            self._latest = later
        return self._latest if self._latest.number == number else RowMarks(number)
