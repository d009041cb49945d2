"""The OpenAPI document. Routes read their own bodies, so the bodies' schemas are added here."""

import json
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from app.api.auth import SECURITY_SCHEMES
from app.api.example import JOBS
from app.schemas import JobEvent, JobRequest, PatternBatch, Pool, ProblemDetails

DESCRIPTION = """\
Plans the cutting of panels, bars and rolls from their sizes, from a pool of patterns, or from both.

To try it, open **POST /v1/jobs**, press *Try it out*, choose an example, then *Execute*. Its plan
comes back in `result`, and `/v1/jobs/{id}/report` shows it as a page.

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
    shown = {"examples": JOBS} if model is JobRequest else {"example": example}
    content = {"schema": {"$ref": f"#/components/schemas/{model.__name__}"}, **shown}
    return {"requestBody": {"required": True, "content": {"application/json": content}}}


def _link_to_new_job(paths: dict[str, Any]) -> None:
    names = [op["operationId"] for path, ops in paths.items() if "/jobs/{id}" in path for op in ops.values()]
    links = {name: {"operationId": name, "parameters": {"id": "$response.body#/id"}} for name in names}
    paths["/v1/jobs"]["post"]["responses"]["202"]["links"] = links


def _describe_events(paths: dict[str, Any]) -> None:
    """Tools hold each event of a stream to the response's schema."""
    event = {"$ref": "#/components/schemas/JobEvent"}
    data = {"type": "string", "contentMediaType": "application/json", "contentSchema": event}
    content = paths["/v1/jobs/{id}/events"]["get"]["responses"]["200"]["content"]
    content["text/event-stream"] = {
        "schema": {"type": "object", "properties": {"id": {"type": "string"}, "data": data}}
    }


def _move_defaults_to_descriptions(schema: dict[str, Any]) -> None:
    """Generators take a field with a default to be always there, and so make callers write every one."""
    for name, field in schema["properties"].items():
        if name not in schema.get("required", ()):
            default = field.pop("default", None)
            if default not in (None, [], {}):
                field["description"] += f" Default: `{json.dumps(default)}`."


def build_document(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(title=app.title, version=app.version, description=DESCRIPTION, routes=app.routes)
    extra = models_json_schema(_EXTRA_MODELS, ref_template="#/components/schemas/{model}")[1]["$defs"]
    schemas = dict(sorted((document["components"]["schemas"] | extra).items()))
    # A model that differs between requests and answers has a schema for each, and needs no third.
    schemas = {name: schema for name, schema in schemas.items() if f"{name}-Output" not in schemas}
    for schema in schemas.values():
        _move_defaults_to_descriptions(schema)
    document["components"] = {"schemas": schemas, "securitySchemes": SECURITY_SCHEMES}
    for operations in document["paths"].values():
        for operation in operations.values():
            if "401" in operation["responses"]:
                operation["security"] = [{"bearer": []}, {"basic": []}, {}]
            for parameter in operation.get("parameters", ()):
                if "examples" in parameter:  # Swagger UI would fill in the default instead
                    del parameter["schema"]["default"]
    _link_to_new_job(document["paths"])
    _describe_events(document["paths"])
    return document
