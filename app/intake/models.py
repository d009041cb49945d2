"""JSON values to models, with each fault told in the user's own ids."""

import difflib
import json
from collections.abc import Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from app.errors import refuse_any
from app.intake.json_text import pointer
from app.schemas import Element, Fault, IncumbentRun, JobRequest, Pattern, Pool, Stock

Model = TypeVar("Model", bound=BaseModel)

# For each list: what its items are called, the field that names one, and their model.
_LISTS: dict[str | int, tuple[str, str, type[BaseModel]]] = {
    "elements": ("element", "id", Element),
    "stocks": ("stock", "id", Stock),
    "patterns": ("pattern", "id", Pattern),
    "incumbent": ("the incumbent's run of pattern", "pattern", IncumbentRun),
}
_PLAIN_WORDS = {
    "missing": "is required",
    "int_type": "must be a whole number",
    "float_type": "must be a number",
    "model_type": "must be a JSON object",
    "dict_type": "must be a JSON object",
    "string_type": "must be text",
}


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 60 else text[:57] + "..."


def _owner(data: Any, path: Sequence[str | int], model: type[BaseModel]) -> tuple[str, int, type[BaseModel]]:
    """The list item that a path leads into: its name, the steps that lead to it, and its model."""
    for depth, step in enumerate(path[:-1]):
        data = data[step]
        if step == "pool":
            model = Pool
        index = path[depth + 1]
        if step in _LISTS and isinstance(index, int):
            noun, field, model = _LISTS[step]
            name = data[index].get(field) if isinstance(data[index], dict) else None
            label = f"{noun} '{str(name)[:200]}'" if isinstance(name, str | int) else f"{step}[{index}]"
            return label, depth + 2, model
    return "", 0, model


def _fault(data: Any, error: ErrorDetails, root: type[BaseModel]) -> Fault:
    path = error["loc"]
    owner, depth, model = _owner(data, path, root)
    field = ".".join(str(step)[:200] for step in path[depth:])
    if error["type"] == "extra_forbidden":
        guesses = difflib.get_close_matches(str(path[-1]).lower(), model.model_fields, 1)
        cause = "is not a known field" + "".join(f" (did you mean '{guess}'?)" for guess in guesses)
        if model is Pool and path[-1] in JobRequest.model_fields:
            cause = "belongs to a job request, not to its pool"
    else:
        cause = _PLAIN_WORDS.get(error["type"]) or "must" + error["msg"].partition("should")[2]
        if error["type"] != "missing":
            cause += f", not {_shown(error['input'])}"
    subject = ": ".join(filter(None, (owner, field))) or "the body"
    return Fault(pointer=pointer(path), detail=f"{subject} {cause}")


def read_model(model: type[Model], data: Any) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        refuse_any(_fault(data, details, model) for details in error.errors(include_url=False))
        raise
