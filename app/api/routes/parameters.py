"""Parameters that several routes take."""

from typing import Annotated

from fastapi import Header, Path, Query

JobId = Annotated[str, Path(alias="id", description="The job's id.")]
PoolId = Annotated[str, Path(alias="id", description="The pool's id.")]
Wait = Annotated[
    float,
    Query(
        ge=0,
        le=60,
        description="Answer as soon as the job has ended, or after this many seconds. Default: at once.",
        openapi_examples={"wait": {"summary": "Wait for the result", "value": 10}},
    ),
]
IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        max_length=255,
        description="Makes a retry safe: the same key and body give the same id; another body gives 409.",
    ),
]
