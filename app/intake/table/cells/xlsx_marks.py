"""What openpyxl's streaming reader does not tell: merged ranges, hidden rows, and formulas never run."""

import re
import zipfile
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.xml.functions import iterparse  # defusedxml's, when installed

_WORTH_A_LOOK = re.compile(rb"<(?:\w+:)?(?:f[ />]|mergeCell )|hidden=.[1t]")
_NOT_CALCULATED = re.compile(rb"fullCalcOnLoad=.(?:1|true)|(?:calcOnSave|calcCompleted)=.(?:0|false)")


class Merge(NamedTuple):
    top: int
    bottom: int
    columns: range  # counted from 0


@dataclass
class Marks:
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    uncalculated: dict[int, list[int]] = field(default_factory=dict)  # columns, by row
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


def _note_row(marks: Marks, number: int, row: Element, awaited: bool) -> None:
    if row.get("hidden") in ("1", "true"):
        marks.hidden_rows.add(number)
    column = -1
    for cell in row:
        column = coordinate_to_tuple(cell.attrib["r"])[1] - 1 if "r" in cell.attrib else column + 1
        if cell.find("{*}f") is None:
            continue
        if _has_no_result(cell, awaited):
            marks.uncalculated.setdefault(number, []).append(column)
        elif awaited:
            marks.may_be_stale = True


def read_marks(archive: zipfile.ZipFile, path: str) -> Marks:
    marks = Marks()
    xml = archive.read(path)
    if not _WORTH_A_LOOK.search(xml):
        return marks
    awaited = bool(_NOT_CALCULATED.search(xml)) or awaits_calculation(archive)
    del xml
    number = 0
    with archive.open(path) as source:
        for _, node in iterparse(source):
            tag = node.tag.rpartition("}")[2]
            if tag == "row":
                number = int(float(node.get("r", number + 1)))
                _note_row(marks, number, node, awaited)
                node.clear()
            elif tag == "mergeCell":
                left, top, right, bottom = range_boundaries(node.get("ref"))
                if left and top and right and bottom:
                    marks.merges.append(Merge(top, bottom, range(left - 1, right)))
                node.clear()
    return marks
