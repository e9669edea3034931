"""Signing a browser in with a token or the one-time link, and out again."""

import re

from flask import Blueprint, redirect, request
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response

from api import access
from api.access import BROWSER_COOKIE, allow
from api.context import database
from api.web.forms.form import Form
from api.web.pages import page
from catalog.access import throttle, tokens
from selector.errors import Fault

routes = Blueprint("web_sign_in", __name__)

# Ties the form to this browser, so that no other site can sign it in to a stranger's token.
_FORM_COOKIE = "clutchwright_sign_in"
_PATH_ON_THIS_SITE = re.compile(r"/(?!/)[\w.~%&=+/*?-]*", re.ASCII)


@routes.before_request
def _not_for_buyers() -> None:
    if access.is_buyer():
        raise NotFound


def _set_cookie(response: Response, name: str, value: str, seconds: int | None) -> Response:
    path = request.script_root or "/"
    response.set_cookie(
        name, value, seconds, path=path, secure=request.is_secure, httponly=True, samesite="Lax"
    )
    return response


def _form(status: int = 200, fault: str = "") -> Response:
    secret = request.cookies.get(_FORM_COOKIE) or tokens.new_secret()
    filled = Form(faults=[Fault("token", fault)] if fault else [], focus="token")
    response = page("sign_in", status, form=filled, form_token=access.csrf_token(secret))
    return _set_cookie(response, _FORM_COOKIE, secret, None)


def _onward() -> Response:
    wanted = request.args.get("next", "")
    is_here = _PATH_ON_THIS_SITE.fullmatch(wanted) and ".." not in wanted.partition("?")[0]
    return redirect(request.script_root + (wanted if is_here else "/"), 303)


def _admit(secret: str | None, refusal: str) -> Response:
    if secret is None:
        throttle.record_wrong_token(database(), request.remote_addr or "")
        return _form(403, refusal)
    if earlier := request.cookies.get(BROWSER_COOKIE):
        tokens.sign_out(database(), earlier)
    seconds = int(tokens.BROWSER_LIFETIME.total_seconds())
    return _set_cookie(_onward(), BROWSER_COOKIE, secret, seconds)


@routes.get("/sign-in")
@allow("public")
def form() -> Response:
    return _form()


@routes.post("/sign-in")
@allow("public")
def by_token() -> Response:
    secret = request.cookies.get(_FORM_COOKIE)
    if not (secret and access.has_csrf_token(secret)):
        return _form(403, "The form was out of date, or cookies are off. Enter the token again.")
    token = request.form.get("token", "").strip()
    return _admit(tokens.sign_in(database(), token), "The token is unknown or revoked.")


@routes.get("/sign-in/<secret>")
@allow("public")
def by_link(secret: str) -> Response:
    refusal = "That link is used up or out of date. Sign in with a token."
    return _admit(tokens.sign_in_by_link(database(), secret), refusal)


@routes.post("/sign-out")
@allow("viewer")
def sign_out() -> Response:
    tokens.sign_out(database(), request.cookies.get(BROWSER_COOKIE, ""))
    return _set_cookie(_onward(), BROWSER_COOKIE, "", 0)
