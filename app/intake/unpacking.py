"""Takes the transport's wrapping off a body: gzip, and form uploads."""

import gzip
import io
import zlib
from email.message import Message

from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError

from app.errors import TooLarge, UnsupportedEncoding, invalid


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


def uploaded_file(body: bytes, content_type: str) -> bytes:
    """The one file of a form upload, or else the body itself."""
    if not content_type.lower().startswith("multipart/form-data"):
        return body
    parts: list[bytearray] = []
    try:
        parser = MultipartParser(
            content_parameter(content_type, "boundary") or "",
            {
                "on_part_begin": lambda: parts.append(bytearray()),
                "on_part_data": lambda data, start, end: parts[-1].extend(data[start:end]),
            },
        )
        parser.write(body)
        parser.finalize()
    except (FormParserError, ValueError) as error:
        raise invalid("", f"the form upload is malformed: {error}") from None
    if len(parts) != 1:
        raise invalid("file", f"the form must hold one file and no other field, not {len(parts)} parts")
    return bytes(parts[0])
