"""Serves the ordinary pages to a buyer, under an address that holds the visit's key."""

import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Blueprint, Response, redirect, render_template, request
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response as Redirect

from api.access import allow
from api.context import database
from api.problems import Problem, problem_of
from catalog.database import Database
from catalog.procurement.punchout import visits
from catalog.procurement.punchout.buyers import WrongCredentialsError
from catalog.procurement.punchout.visits import Visit, VisitOverError

routes = Blueprint("punchout", __name__)

VISIT = "clutchwright.visit"
_SUPPLIER = "clutchwright.supplier_id"
_FAILURE = "clutchwright.visit_failure"
_VISIT_PATH = re.compile(r"/punchout/visit/([^/]*)")
_UNAVAILABLE = "/punchout/unavailable"
# Any buyer's system may frame these pages, which have no control to trick anyone into using.
FRAMED_POLICY = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'"


def with_visits(application: WSGIApplication, held: Database) -> WSGIApplication:
    """Moves a live visit's key into SCRIPT_NAME, so that every link on its pages keeps it."""

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if found := _VISIT_PATH.match(path):
            # Other sites frame these pages, so they must never act for someone who is signed in.
            environ.pop("HTTP_COOKIE", None)
            environ.pop("HTTP_AUTHORIZATION", None)
            try:
                with held.reading() as connection:
                    visit = visits.live_visit(connection, found[1])
            except Exception as error:
                environ.update({_FAILURE: error, "PATH_INFO": _UNAVAILABLE})
            else:
                environ.update({VISIT: visit, _SUPPLIER: visit.buyer["supplier_id"]})
                environ["SCRIPT_NAME"] = environ.get("SCRIPT_NAME", "") + found[0]
                environ["PATH_INFO"] = path[found.end() :] or "/"
        return application(environ, start_response)

    return serve


def current_visit() -> Visit | None:
    visit: Visit | None = request.environ.get(VISIT)
    return visit


def sheet_url(sizing_key: str) -> str:
    """Outside the visit, which it outlives and whose key it must not give away."""
    root = _VISIT_PATH.sub("", request.script_root)
    return f"{request.host_url.rstrip('/')}{root}/punchout/sheet?key={sizing_key}"


def buyers_problem(error: Exception) -> Problem:
    if isinstance(error, WrongCredentialsError):
        return Problem(401, str(error))
    return Problem(410, str(error)) if isinstance(error, VisitOverError) else problem_of(error)


def problem_page(error: Exception) -> Response:
    """Unlike the ordinary error page, it shows in the buyer's frame and needs no database."""
    problem = buyers_problem(error)
    headers = problem.headers | {"Content-Security-Policy": FRAMED_POLICY}
    page = render_template("procurement/refusal.html", problem=problem)
    return Response(page, problem.status, headers)


routes.register_error_handler(Exception, problem_page)


def enter(start_secret: str, path: str = "/") -> Redirect:
    key = visits.enter_visit(database(), start_secret)
    return redirect(f"{request.script_root}/punchout/visit/{key}{path}", 303)


@routes.get("/punchout/start/<secret>")
@allow("public")
def start(secret: str) -> Redirect:
    return enter(secret)


@routes.get("/punchout/reopen/<secret>")
@allow("public")
def reopen(secret: str) -> Redirect:
    return enter(secret, "/punchout/cart")


@routes.route(_UNAVAILABLE, methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
@allow("public")
def unavailable() -> Response:
    raise request.environ.get(_FAILURE) or NotFound
