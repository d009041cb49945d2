"""Takes the transport's wrapping off a body: gzip, and form uploads."""

import gzip
import io
import re
import zlib
from dataclasses import dataclass, field
from email.message import Message

from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError

from app.errors import TooLarge, UnsupportedEncoding, invalid

_FORM_PARTS = "the form must hold one file, optionally a stock list named `stocks`, and no other field"


def too_large(limit: int, what: str = "the body") -> TooLarge:
    return TooLarge(f"{what} is larger than the limit of {limit} bytes (CUTMERGE_MAX_BODY_BYTES)")


def content_parameter(content_type: str, name: str) -> str | None:
    header = Message()
    header["content-type"] = content_type
    value = header.get_param(name)
    return value if isinstance(value, str) else None


def decompress(body: bytes, content_encoding: str, limit: int) -> bytes:
    encoding = content_encoding.strip().lower()
    if encoding in ("", "identity"):
        return body
    if encoding not in ("gzip", "x-gzip"):
        raise UnsupportedEncoding(f"Content-Encoding '{content_encoding}' is not supported; use gzip or none")
    unpacked = bytearray()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(body)) as stream:
            while len(unpacked) <= limit and (piece := stream.read(2**20)):
                unpacked += piece
    except (OSError, EOFError, zlib.error) as error:
        raise invalid("", f"the body is not valid gzip: {error}") from None
    if len(unpacked) > limit:
        raise too_large(limit, "the unpacked body")
    return bytes(unpacked)


@dataclass
class _Part:
    headers: bytearray = field(default_factory=bytearray)
    data: bytearray = field(default_factory=bytearray)

    @property
    def is_stocks(self) -> bool:
        return bool(re.search(rb'; *name="?stocks"? *[;\n]', self.headers))


def _form_parts(body: bytes, boundary: str) -> list[_Part]:
    parts: list[_Part] = []

    def begin_part() -> None:
        if len(parts) == 2:
            raise invalid("file", _FORM_PARTS)
        parts.append(_Part())

    try:
        parser = MultipartParser(
            boundary,
            {
                "on_part_begin": begin_part,
                "on_header_value": lambda data, start, end: parts[-1].headers.extend(data[start:end]),
                "on_header_end": lambda: parts[-1].headers.extend(b"\n"),
                "on_part_data": lambda data, start, end: parts[-1].data.extend(data[start:end]),
            },
        )
        parser.write(body)
        parser.finalize()
    except (FormParserError, ValueError) as error:
        raise invalid("", f"the form upload is malformed: {error}") from None
    return parts


def uploaded_files(body: bytes, content_type: str, any_name: bool = True) -> tuple[bytes, bytes | None]:
    """The table of a form upload and its stock list, or else the body itself.

    With `any_name`, a form's only part is the table even if it is named `stocks`.
    """
    if not content_type.lower().startswith("multipart/form-data"):
        return body, None
    parts = _form_parts(body, content_parameter(content_type, "boundary") or "")
    if len(parts) == 1 and (any_name or not parts[0].is_stocks):
        return bytes(parts[0].data), None
    if sorted(part.is_stocks for part in parts) != [False, True]:
        raise invalid("file", _FORM_PARTS)
    table, stocks = sorted(parts, key=lambda part: part.is_stocks)
    return bytes(table.data), bytes(stocks.data) or None  # a browser sends the field with no file chosen
