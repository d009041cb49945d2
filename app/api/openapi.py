"""The OpenAPI document. Routes read their own bodies, so the bodies' schemas are added here."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from app.api.auth import SECURITY_SCHEMES
from app.schemas import JobEvent, JobRequest, PatternBatch, Pool, ProblemDetails

DESCRIPTION = """\
Merges a pool of cutting patterns into a cheaper cutting plan.

To try it, open **POST /v1/jobs**, press *Try it out*, then *Execute*. The example's plan comes back
in `result`, and `/v1/jobs/{id}/report` shows it as a page.

Bodies may be sent with `Content-Encoding: gzip`. Errors are `application/problem+json`.
"""

_EXTRA_MODELS: list[tuple[type[BaseModel], JsonSchemaMode]] = [
    (JobRequest, "validation"),
    (Pool, "validation"),
    (PatternBatch, "validation"),
    (JobEvent, "serialization"),
    (ProblemDetails, "serialization"),
]


def json_body(model: type[BaseModel], example: Any) -> dict[str, Any]:
    content = {"schema": {"$ref": f"#/components/schemas/{model.__name__}"}, "example": example}
    return {"requestBody": {"required": True, "content": {"application/json": content}}}


def _link_to_new_job(paths: dict[str, Any]) -> None:
    names = [op["operationId"] for path, ops in paths.items() if "/jobs/{id}" in path for op in ops.values()]
    links = {name: {"operationId": name, "parameters": {"id": "$response.body#/id"}} for name in names}
    paths["/v1/jobs"]["post"]["responses"]["202"]["links"] = links


def build_document(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(title=app.title, version=app.version, description=DESCRIPTION, routes=app.routes)
    extra = models_json_schema(_EXTRA_MODELS, ref_template="#/components/schemas/{model}")[1]["$defs"]
    schemas = dict(sorted((document["components"]["schemas"] | extra).items()))
    document["components"] = {"schemas": schemas, "securitySchemes": SECURITY_SCHEMES}
    for operations in document["paths"].values():
        for operation in operations.values():
            if "401" in operation["responses"]:
                operation["security"] = [{"bearer": []}, {"basic": []}, {}]
            for parameter in operation.get("parameters", ()):
                if "examples" in parameter:  # Swagger UI would fill in the default instead
                    del parameter["schema"]["default"]
    _link_to_new_job(document["paths"])
    return document
