"""The rows of a CSV file, in whatever encoding and with whatever delimiter it was saved."""

import csv
import io
import json
import re
from collections.abc import Iterator
from itertools import islice

from app.errors import invalid
from app.intake.table.cells import NO_HEADER, TITLE_ROWS, Row, is_header

_DELIMITERS = ",;\t|"
# What other code pages look like when they are read as Windows-1252: three odd characters in a row,
# a symbol inside a word, or a byte that it lacks.
_LETTER = r"[A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\xff]"
_SYMBOL = r"[\xa1-\xaf\xb1-\xb3\xb6\xb8-\xbf\u0152\u0178\u0192\u201a\u201e]"
_NOT_WESTERN = re.compile(rf"[^\x00-\x7f\xa0]{{3}}|{_LETTER}{_SYMBOL}{_LETTER}|\ufffd")


def _decode(body: bytes, encoding: str | None) -> tuple[str, list[str]]:
    marked = json.detect_encoding(body)  # reads byte-order marks, and UTF-16 without one
    chosen = encoding if encoding and marked == "utf-8" else marked
    try:
        text = body.decode(chosen)
        text.encode()
    except LookupError:
        raise invalid("encoding", f"the encoding '{encoding}' is unknown") from None
    except ValueError as error:
        if encoding or marked != "utf-8":
            row = body.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise invalid(f"row {row}", f"row {row} is not valid {chosen}") from None
        return _decode_western(body)
    return text, []


def _decode_western(body: bytes) -> tuple[str, list[str]]:
    text = body.decode("cp1252", errors="replace")
    doubt = _NOT_WESTERN.search(text)
    sample = doubt or re.search(r"[^\x00-\x7f]", text)
    start = sample.start() if sample else 0
    line_start = text.rfind("\n", 0, start) + 1
    before = re.split(f"[{_DELIMITERS}]", text[line_start:start])
    word = before[-1] + re.split(f"[{_DELIMITERS}\r\n]", text[start : start + 60])[0]
    where = f"row {text.count(chr(10), 0, start) + 1}, column {len(before)}"
    advice = "save it as UTF-8, or name its code page with the option `encoding`, such as cp1250"
    if doubt:
        raise invalid(
            where, f"{where}: the file is not Unicode, and in Windows-1252 this reads '{word}': {advice}"
        )
    return text, [
        f"The file was read as Windows-1252, in which {where} is '{word}'. If that is wrong, {advice}."
    ]


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield number, cells
    except csv.Error as error:
        if strict:
            raise invalid(
                f"row {number + 1}", f"row {number + 1} is not valid CSV; check its quotes ({error})"
            ) from None


def read_csv(body: bytes, encoding: str | None) -> tuple[Iterator[Row], str, list[str]]:
    """The rows, the delimiter that gives a header row, and warnings."""
    text, warnings = _decode(body, encoding)
    text = text.rstrip("\x1a\x00")  # old Windows tools end a file so
    for delimiter in _DELIMITERS:
        if any(is_header(cells) for _, cells in islice(_rows(text, delimiter, strict=False), TITLE_ROWS)):
            return _rows(text, delimiter, strict=True), delimiter, warnings
    raise invalid("row 1", NO_HEADER)
