"""The application factory."""

from collections.abc import Iterable
from pathlib import PurePosixPath
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, request
from werkzeug.middleware.proxy_fix import ProxyFix

from api import access, docs_page, procurement, rest, web
from api.observation import observe
from api.operations import IdConverter
from api.problems import answer_with_problem
from api.serving import lanes
from api.serving.form_limits import LimitedRequest
from api.serving.hosts import refuse_foreign_host
from api.settings import Settings
from catalog.database import Database
from selector.quantities.fields import build_requests

# For answers that are not pages. A page sets its own policy.
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
# Python would ask the Windows registry, where other programs often make a script text/plain.
_STATIC_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
}


def create_app(database: Database | None = None, settings: Settings | None = None) -> Flask:
    """The service as a WSGI application. Both arguments default to the environment's."""
    settings = settings or Settings.from_environment()
    app = Flask(__name__, static_folder=None)
    app.request_class = LimitedRequest
    app.extensions.update(database=database or Database.open(), settings=settings)
    # Each route's own limit on its body covers its form fields.
    app.config["MAX_FORM_MEMORY_SIZE"] = None
    app.url_map.converters["id"] = IdConverter
    app.url_map.merge_slashes = False
    observe(app)
    app.before_request(refuse_foreign_host)
    app.before_request(access.guard)
    lanes.install(app)
    app.after_request(_add_headers)
    app.after_request(_type_static_file)
    app.register_error_handler(Exception, answer_with_problem)
    for part in (rest, docs_page, web, procurement):
        part.install(app)
    build_requests()
    served: WSGIApplication = app.wsgi_app
    if settings.url_prefix:
        served = _under_prefix(served, settings.url_prefix)
    if count := settings.proxies:
        served = ProxyFix(served, x_for=count, x_proto=1, x_host=1, x_prefix=1)
    app.wsgi_app = served  # type: ignore[method-assign, assignment]
    return app


def _add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _type_static_file(response: Response) -> Response:
    is_file = (request.endpoint or "").endswith(".static") and response.status_code < 300
    if is_file and (known := _STATIC_TYPES.get(PurePosixPath(request.path).suffix)):
        response.mimetype = known
    return response


def _under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve under `prefix`, whether or not the proxy has cut it from the path."""

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        environ["SCRIPT_NAME"] = prefix
        return application(environ, start_response)

    return serve
