"""The OpenAPI document, and a page for it that needs no network."""

from importlib.util import find_spec
from pathlib import Path

from flask import Blueprint, Flask, Response, current_app, render_template, request

from api.access import allow
from api.openapi import openapi_document
from api.operations import API, json_response

# Swagger UI sets styles inline, and draws its icons from data addresses.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "frame-ancestors 'none'; base-uri 'none'"
)

routes = Blueprint("docs", __name__, "static", "/docs/static", "templates")


@routes.get(f"{API}/openapi.json")
@allow("public")
def document() -> Response:
    if "openapi" not in current_app.extensions:
        current_app.extensions["openapi"] = openapi_document(current_app)
    servers = {"servers": [{"url": request.script_root or "/"}]}
    return json_response(current_app.extensions["openapi"] | servers)


@routes.get(f"{API}/docs")
@routes.get("/docs")
@allow("public")
def page() -> Response:
    return Response(render_template("api_docs.html"), headers={"Content-Security-Policy": _POLICY})


def install(app: Flask) -> None:
    package = find_spec("flask_openapi_swagger")
    assert package
    files = Path(str(package.origin)).parent / "templates" / "swagger"
    app.register_blueprint(Blueprint("swagger", __name__, files, "/docs/swagger"))
    app.register_blueprint(routes)
