"""Opens a workbook without reading its texts or rows, which openpyxl's own read-only mode does.

So a table that is too long is refused at its limit, and not at its end.
"""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.xml.constants import SHARED_STRINGS
from openpyxl.xml.functions import iterparse  # defusedxml's, when installed


def _each_text(archive: zipfile.ZipFile, path: str) -> Iterator[str]:
    with archive.open(path) as source:
        for _, node in iterparse(source):
            if node.tag.endswith("}si"):
                runs = [*node.iterfind("{*}t"), *node.iterfind("{*}r/{*}t")]  # without phonetic guides
                yield "".join(run.text or "" for run in runs).replace("x005F_", "")
                node.clear()


class _SharedTexts:
    """Read as far as they are asked for. Programs store them in the order of their first use."""

    def __init__(self, texts: Iterator[str]) -> None:
        self._waiting = texts
        self._read: list[str] = []

    def __getitem__(self, index: int) -> str:
        while len(self._read) <= index and (text := next(self._waiting, None)) is not None:
            self._read.append(text)
        return self._read[index]


class _Sheet(ReadOnlyWorksheet):
    def _get_size(self) -> None:
        """Some programs state a wrong size, and where none is stated openpyxl reads the whole sheet."""


def open_sheets(body: bytes) -> list[Any]:
    reader: Any = ExcelReader(io.BytesIO(body), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    part = reader.package.find(SHARED_STRINGS)
    texts: Any = _SharedTexts(_each_text(reader.archive, part.PartName[1:]) if part else iter(()))
    sheets = []
    for entry, relation in reader.parser.find_sheets():
        if relation.target in reader.valid_files and "chartsheet" not in relation.Type:
            sheets.append(_Sheet(reader.wb, entry.name, relation.target, texts))
            sheets[-1].sheet_state = entry.state
    return sheets
