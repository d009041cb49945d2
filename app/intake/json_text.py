"""Bytes to JSON values, in whatever encoding PowerShell, .NET or an editor saved them."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from app.errors import MOST_FAULTS, invalid, refuse_any
from app.schemas import Fault

_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


class _ObjectWithRepeats(dict[str, Any]):
    repeated: str


def pointer(path: Iterable[str | int]) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def looks_like_json(body: bytes) -> bool:
    return body[:4096].decode(json.detect_encoding(body), errors="ignore").lstrip().startswith("{")


def _decode(body: bytes, charset: str | None) -> str:
    encoding = json.detect_encoding(body)
    try:
        return body.decode(charset if charset and encoding == "utf-8" else encoding)
    except LookupError:
        raise invalid("", f"the charset '{charset}' is unknown") from None
    except UnicodeError as error:
        line = body.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise invalid(
            "",
            f"line {line} is not valid {charset or encoding}: "
            "save the JSON as UTF-8, or name its charset in Content-Type",
        ) from None


def _repeated_keys(value: Any, path: tuple[str | int, ...] = ()) -> Iterator[Fault]:
    if isinstance(value, _ObjectWithRepeats):
        where = pointer(path)
        yield Fault(
            pointer=pointer((*path, value.repeated)),
            detail=f"'{value.repeated}' is given twice in {where or 'the body'}",
        )
    if isinstance(value, dict | list):
        for step, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _repeated_keys(child, (*path, step))


def read_json(body: bytes, charset: str | None = None) -> Any:
    text = _decode(body, charset)
    repeats: list[_ObjectWithRepeats] = []
    empty: dict[str, Any] = {}  # one for all: each would take twenty times its three bytes

    def build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        built = dict(pairs) if pairs else empty
        if len(built) < len(pairs) and len(repeats) < MOST_FAULTS:  # the last value would silently win
            repeats.append(built := _ObjectWithRepeats(pairs))
            built.repeated = Counter(name for name, _ in pairs).most_common(1)[0][0]
        return built

    try:
        value = json.loads(text, object_pairs_hook=build_object)
        if _SURROGATE_ESCAPE.search(text):
            json.dumps([value, repeats], ensure_ascii=False).encode()
        if repeats:
            refuse_any(_repeated_keys(value))
            # All that were marked lay in values which a later repeat has replaced.
            raise invalid("", f"'{repeats[0].repeated[:200]}' is given twice in one object")
    except json.JSONDecodeError as error:
        cause = f"{error.msg} at line {error.lineno}, column {error.colno}" if text.strip() else "it is empty"
        raise invalid("", f"the body is not JSON: {cause}") from None
    except RecursionError:
        raise invalid("", "the JSON is nested too deeply (CUTMERGE_MAX_NESTING)") from None
    except UnicodeEncodeError:
        raise invalid(
            "", "the JSON holds half of a surrogate pair (\\ud800 to \\udfff), which is not text"
        ) from None
    except ValueError:
        raise invalid("", "the JSON holds a number with thousands of digits") from None
    return value
