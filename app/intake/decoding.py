"""The text of a file whose encoding is named, marked, or UTF-8."""

import json

from app.errors import invalid


def known_text(body: bytes, encoding: str | None, line_word: str) -> tuple[str, str] | None:
    """The text and its encoding, or None where the code page must be guessed.

    `line_word` is what an error calls a line of this kind of file.
    """
    marked = json.detect_encoding(body)  # reads byte-order marks, and UTF-16 without one
    chosen = encoding if encoding and marked == "utf-8" else marked
    try:
        text = body.decode(chosen)
        text.encode()
    except LookupError:
        raise invalid("encoding", f"the encoding '{encoding}' is unknown") from None
    except ValueError as error:
        if not encoding and marked == "utf-8":
            return None
        line = body.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise invalid(f"{line_word} {line}", f"{line_word} {line} is not valid {chosen}") from None
    return text, chosen
