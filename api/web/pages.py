"""What every page shares: its security policy, its template helpers, and the error page."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from typing import Any
from urllib.parse import quote, urlencode

from flask import Blueprint, Flask, Response, g, redirect, render_template, request, url_for
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response as Redirect

from api import access
from api.problems import Problem
from api.web import display
from catalog.access.tokens import AccessRole, User
from catalog.models.demo import MAKER as FICTIONAL_MAKER

_files = Blueprint("web", __name__, "static", "/static", "templates")


def install(app: Flask) -> None:
    app.register_blueprint(_files)
    app.after_request(_protect_page)
    app.url_defaults(_keep_units)
    app.extensions["error_page"] = _error_page
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        FICTIONAL_MAKER=FICTIONAL_MAKER,
        address=address,
        csrf_token=_csrf_token,
        is_buyer=access.is_buyer,
        may=may,
        sees_prices=access.sees_prices,
        shown=display.chosen,
        signed_in=signed_in,
        this_page=this_page,
        way_back=way_back,
    )
    app.jinja_env.filters.update(moment=moment, words=display.words, percent=display.signed_percent)


def content_policy() -> str:
    """A buyer's system shows the pages in a frame, and takes the cart at `g.form_targets`."""
    is_buyer = access.is_buyer()
    directives = {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'", *(g.get("form_targets", ()) if is_buyer else ())],
        "frame-ancestors": [] if is_buyer else ["'none'"],
    }
    return "; ".join(" ".join([name, *sources]) for name, sources in directives.items() if sources)


def _protect_page(response: Response) -> Response:
    if response.mimetype == "text/html":
        response.headers.setdefault("Content-Security-Policy", content_policy())
    return response


def _keep_units(endpoint: str, values: dict[str, Any]) -> None:
    """The choice of units follows the reader from page to page in the address alone."""
    if endpoint.startswith(("web_", "calculation_sheets.")) and display.chosen().is_us:
        values.setdefault("units", "us")


def page(template: str, status: int = 200, **context: Any) -> Response:
    return Response(render_template(f"web/{template}.html", **context), status)


def see_other(endpoint: str, **values: Any) -> Redirect:
    return redirect(url_for(endpoint, **values), 303)


def signed_in() -> User | None:
    """Also on the pages that need nobody, for which the guard has not looked."""
    if access.is_buyer():
        return None
    if "user" not in g:
        g.user = access.browser_user()
    return access.current_user()


def may(role: AccessRole) -> bool:
    user = signed_in()
    return user is not None and user.may(role)


def _csrf_token() -> str:
    secret = request.cookies.get(access.BROWSER_COOKIE)
    return access.csrf_token(secret) if secret else ""


def address(endpoint: str, query: Iterable[tuple[str, object]], **values: Any) -> str:
    """`url_for` for a query whose names the user chose, which must not pass for its arguments."""
    text = urlencode([pair for pair in query if pair[1] is not None], safe="/*")
    return url_for(endpoint, units=None, **values) + (f"?{text}" if text else "")


def this_page(endpoint: str | None = None, **changes: object) -> str:
    """This address, or another page's with this query. A change to None drops that name."""
    kept = [(name, value) for name, value in request.args.items(multi=True) if name not in changes]
    values = {} if endpoint else request.view_args or {}
    return address(endpoint or str(request.endpoint), [*kept, *changes.items()], **values)


def without_blanks() -> Redirect | None:
    """A form sends its empty fields too. Leaving them out gives an address fit to share."""
    given: MultiDict[str, str] = request.args
    filled = [(name, value) for name, value in given.items(multi=True) if value.strip()]
    if len(filled) == sum(map(len, given.listvalues())):
        return None
    return redirect(address(str(request.endpoint), filled, **(request.view_args or {})), 303)


def way_back() -> str | None:
    """This page's address within the site, to return to after signing in."""
    if request.method != "GET" or request.blueprint == "web_sign_in":
        return None
    query = quote(request.query_string, safe="%&=+/*")
    return quote(request.path) + (f"?{query}" if query else "")


def moment(at: datetime) -> str:
    return f"{at:%Y-%m-%d %H:%M} UTC"


def _error_page(problem: Problem) -> Redirect:
    if problem.status == 401 and not access.is_buyer():
        return see_other("web_sign_in.form", next=way_back())
    # Finding out who is signed in needs the database, which may be what failed.
    if problem.status < 500:
        with suppress(SQLAlchemyError):
            signed_in()
    g.setdefault("user", None)
    response = page("error", problem.status, problem=problem)
    response.headers.update(problem.headers)
    return response
