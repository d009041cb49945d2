"""Field types and base classes that the models share."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

# Hard ceilings that keep the solver's 64-bit arithmetic exact. Operators set lower limits.
MAX_QUANTITY = 10**9
MAX_PIECES_PER_SHEET = 10**6
MAX_MAGNITUDE = 1e15

DemandMode = Literal["cover", "exact", "trim"]
Method = Literal["auto", "ilp", "greedy", "pilot", "beam"]
Status = Literal["queued", "running", "done", "failed", "cancelled"]
Outcome = Literal["optimal", "feasible", "infeasible", "unknown"]

ENDED: frozenset[Status] = frozenset({"done", "failed", "cancelled"})


def _whole_float_as_int(value: object) -> object:
    """.NET and spreadsheets write 7 as 7.0."""
    return int(value) if type(value) is float and value.is_integer() else value


def _number_as_text(value: object) -> object:
    return str(_whole_float_as_int(value)) if type(value) in (int, float) else value


_WHOLE = BeforeValidator(_whole_float_as_int)

Key = Annotated[str, Field(min_length=1, max_length=200)]
Id = Annotated[Key, BeforeValidator(_number_as_text, json_schema_input_type=Key | float)]
Quantity = Annotated[int, Field(strict=True, ge=0, le=MAX_QUANTITY), _WHOLE]
PositiveQuantity = Annotated[int, Field(strict=True, ge=1, le=MAX_QUANTITY), _WHOLE]
Pieces = Annotated[int, Field(strict=True, ge=0, le=MAX_PIECES_PER_SHEET), _WHOLE]
Seed = Annotated[int, Field(strict=True, ge=0, le=2**53), _WHOLE]
Magnitude = Annotated[float, Field(strict=True, ge=0, le=MAX_MAGNITUDE, allow_inf_nan=False)]


class Input(BaseModel):
    """What users send. A misspelt field is an error, because ignoring it would change the plan."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class Output(BaseModel):
    """What the service answers. Unknown fields are ignored, so old clients read newer services."""

    model_config = ConfigDict(use_attribute_docstrings=True, json_schema_serialization_defaults_required=True)
