"""Keeps validation from describing millions of faults, at a kilobyte each.

Pydantic goes through all that it is given. So large lists and maps are tried a portion at a time,
and cut off after the twentieth fault. What is left has the same first faults in the same places, and
a body with no fault loses nothing.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from pydantic import ValidationError

from app.errors import MOST_FAULTS
from app.intake.shapes import Shape

_PORTION = 500  # members and items


class Sieve:
    def __init__(self) -> None:
        self._faults = 0

    def sift(self, shape: Shape, value: Any) -> Any:
        """Good portions come back as models, so that they are validated only once. `value` is not changed."""
        if shape.weight(value, _PORTION) <= _PORTION:
            return value
        return self._sift_model(shape, value) if shape.model else self._sift_items(shape, value)

    def _sift_model(self, shape: Shape, members: dict[str, Any]) -> dict[str, Any]:
        known = shape.annotation.model_fields
        kept = {name: members[name] for name in known if name in members}
        for name, inner in shape.fields.items():
            if name in kept:
                kept[name] = self.sift(inner, kept[name])
        unknown = (member for member in members.items() if member[0] not in known)
        return kept | dict(islice(unknown, MOST_FAULTS))

    def _sift_items(self, shape: Shape, items: Any) -> Any:
        kept: Any = shape.json_type()
        keep = kept.extend if shape.json_type is list else kept.update
        for entries in self._portions(shape, items):
            portion = [item for _, item in entries] if shape.json_type is list else dict(entries)
            try:
                keep(shape.adapter.validate_python(portion))
            except ValidationError as error:
                keep(portion)
                self._faults += error.error_count()
            if self._faults >= MOST_FAULTS:
                break
        return kept

    def _portions(self, shape: Shape, items: Any) -> Iterator[list[tuple[Any, Any]]]:
        portion: list[tuple[Any, Any]] = []
        total = 0
        for place, item in items.items() if isinstance(items, dict) else enumerate(items):
            weight = shape.item.weight(item, _PORTION) if shape.item else 1
            if shape.item and weight > _PORTION:
                counted = self._faults
                item = self.sift(shape.item, item)
                self._faults = counted  # its faults are counted with its portion
            portion.append((place, item))
            total += weight
            if total >= _PORTION:
                yield portion
                portion, total = [], 0
        yield portion
