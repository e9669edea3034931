"""The OpenAPI document, from the declared operations and pydantic's schemas of their types."""

import inspect
import re
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

from flask import Flask, Response
from pydantic import TypeAdapter

from api.openapi_schemas import Schema, fit_for_clients
from api.operations import Operation
from api.problems import PROBLEM_JSON, ProblemDocument
from catalog.tables.base import LARGEST_ID

_REFERENCE = "#/components/schemas/{model}"
_PATH_PARAMETER = re.compile(r"<(?:(\w+)(?:\((.*?)\))?:)?(\w+)>")
_DESCRIPTION = (
    "Ranks clutches and brakes for an application, and keeps the catalog behind that. A quantity "
    "is text with a unit, or a number in its default unit. Errors are RFC 9457 problem documents."
)
_FILE = {"schema": {"type": "string", "format": "binary"}}


def openapi_document(app: Flask) -> Schema:
    views = {name: view for name, view in app.view_functions.items() if hasattr(view, "operation")}
    types: dict[Any, Any] = {"problem": ProblemDocument}
    for name, view in views.items():
        types |= {(name, part): kind for part, kind in _types(**vars(view)) if kind}
    found, definitions = TypeAdapter.json_schemas(
        [(key, "validation", TypeAdapter(kind)) for key, kind in types.items()],
        ref_template=_REFERENCE,
    )
    schemas = {key: schema for (key, _), schema in found.items()}
    paths: dict[str, Schema] = {}
    for name, view in views.items():
        operation: Operation = vars(view)["operation"]
        summary, _, description = (inspect.getdoc(view) or "").partition("\n\n")
        tag, _, operation_id = name.rpartition(".")
        described = {
            "operationId": operation_id,
            "tags": [tag.replace("_", " ").capitalize()],
            "summary": summary.rstrip("."),
            "description": description,
            "x-access": operation.access,
            "security": {"public": [], "open": [{}, {"token": []}]}.get(
                operation.access, [{"token": []}]
            ),
            "parameters": list(_parameters(operation, vars(view)["hints"].get("query"))),
            "responses": _responses(operation, schemas.get((name, "answer")), schemas["problem"]),
        }
        if content := _request_content(operation, schemas.get((name, "body"))):
            described["requestBody"] = {"required": True, "content": content}
        path = _PATH_PARAMETER.sub(r"{\3}", operation.path)
        paths.setdefault(path, {})[operation.method.lower()] = described
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Clutchwright",
            "version": version("clutchwright"),
            "description": _DESCRIPTION,
        },
        "paths": paths,
        "components": {
            "schemas": fit_for_clients(definitions["$defs"]),
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _types(operation: Operation, hints: Schema, **_: Any) -> Iterator[tuple[str, Any]]:
    returned = hints.get("return")
    yield "body", hints.get("body")
    yield "answer", operation.answer or (None if returned in (Response, type(None)) else returned)


def _parameters(operation: Operation, query: Any) -> Iterator[Schema]:
    for converter, choices, name in _PATH_PARAMETER.findall(operation.path):
        schema: Schema = {"type": "string"}
        if converter == "id":
            schema = {"type": "integer", "minimum": 1, "maximum": LARGEST_ID, "examples": [1]}
        elif converter == "any":
            schema["enum"] = [choice.strip(" '\"") for choice in choices.split(",")]
        yield {"name": name, "in": "path", "required": True, "schema": schema}
    for name, description in operation.headers.items():
        header = {"name": name, "in": "header", "required": name.startswith("If-")}
        yield header | {"description": description, "schema": {"type": "string"}}
    fields = query.model_json_schema() if query else {}
    for name, schema in fields.get("properties", {}).items():
        schema.pop("title", None)
        # A query has no null: such a parameter is left out.
        options = [option for option in schema.pop("anyOf", [{}]) if option != {"type": "null"}]
        schema = {key: value for key, value in schema.items() if value is not None}
        schema = options[0] | schema if len(options) == 1 else schema | {"anyOf": options}
        parameter = {"name": name, "in": "query", "required": name in fields.get("required", ())}
        yield parameter | {"description": schema.pop("description", ""), "schema": schema}


def _request_content(operation: Operation, body: Schema | None) -> Schema:
    if operation.form:
        return {"multipart/form-data": {"schema": {"type": "object", "properties": operation.form}}}
    examples = {title: {"value": value} for title, value in operation.examples.items()}
    return {"application/json": {"schema": body, "examples": examples}} if body else {}


def _responses(operation: Operation, answer: Schema | None, problem: Schema) -> Schema:
    content: Schema = {media: {} for media in operation.media}
    if not answer and not all(media.startswith("text/") for media in content):
        # Generators read an answer as the first type that they know, and know few types of file.
        content = {"application/octet-stream": _FILE} | content
    if answer:
        content["application/json"] = {"schema": answer}
    problems = {PROBLEM_JSON: {"schema": problem}}
    return {
        str(operation.status): {"description": "Done."} | ({"content": content} if content else {}),
        "4XX": {"description": "Refused; nothing was changed.", "content": problems},
        "503": {"description": "The database is busy or away.", "content": problems},
    }
