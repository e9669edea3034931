"""Who is calling, and whether they may. Every route declares its access, or is refused."""

import hmac
from collections.abc import Callable
from typing import Any, Literal, TypeVar

from flask import Response, after_this_request, current_app, g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, Unauthorized

from api.context import database, settings
from catalog.access import throttle, tokens
from catalog.access.tokens import AccessRole, User
from catalog.models import history

# `public` needs nobody; `open` needs nobody unless the installation is private.
Access = Literal["public", "open"] | AccessRole
View = TypeVar("View", bound=Callable[..., Any])

BROWSER_COOKIE = "clutchwright"
CSRF_FIELD = "csrf_token"
SAFE_METHODS = ("GET", "HEAD", "OPTIONS")
LARGEST_BODY = 1_000_000


def allow(access: Access, largest_body: int = LARGEST_BODY) -> Callable[[View], View]:
    """Declare who may call a view, and how many bytes they may send."""

    def declare(view: View) -> View:
        vars(view).update(access=access, largest_body=largest_body)
        return view

    return declare


def access_of(endpoint: str) -> Access | None:
    if endpoint.rpartition(".")[2] == "static":
        return "public"
    return getattr(current_app.view_functions[endpoint], "access", None)


def current_user() -> User | None:
    user: User | None = g.get("user")
    return user


def actor() -> str:
    """The name for the history, in a view that needs a role."""
    return str(g.user.name)


def is_buyer() -> bool:
    """A buyer on a punch-out visit reads ratings and prices, and has no role."""
    return "clutchwright.visit" in request.environ


def sees_prices() -> bool:
    return current_user() is not None or is_buyer()


def only_supplier() -> int | None:
    """The supplier to which a visiting buyer is limited, whose prices alone it sees."""
    supplier_id: int | None = request.environ.get("clutchwright.supplier_id")
    return supplier_id


def csrf_token(browser_secret: str) -> str:
    """Only a page served to the browser that holds the secret can know this."""
    return tokens.hashed(f"csrf {browser_secret}")


def has_csrf_token(browser_secret: str) -> bool:
    given = request.headers.get("X-CSRF-Token") or request.form.get(CSRF_FIELD, "")
    return hmac.compare_digest(given.encode(errors="replace"), csrf_token(browser_secret).encode())


def guard() -> None:
    """Runs before every request."""
    if request.endpoint is None:
        return
    view = current_app.view_functions[request.endpoint]
    request.max_content_length = getattr(view, "largest_body", LARGEST_BODY)
    access = access_of(request.endpoint)
    if access is None:
        raise Forbidden("This route declares no access.")
    if is_buyer():
        _hide_staff_names()
    if access == "public":
        return
    needed = (
        access if access != "open" else "viewer" if settings().private and not is_buyer() else None
    )
    g.user = user = _token_user() or _browser_user(is_needed=needed is not None)
    if needed and user is None:
        raise _unauthorized(f"This needs the {needed} role: send a token, or sign in.")
    if needed and user and not user.may(needed):
        raise Forbidden(f"This needs the {needed} role, and {user.name} has the {user.role} role.")


def _hide_staff_names() -> None:
    before = history.hides_actors.set(True)

    @after_this_request
    def show_again(response: Response) -> Response:
        history.hides_actors.reset(before)
        return response


def _unauthorized(detail: str) -> Unauthorized:
    return Unauthorized(detail, www_authenticate=WWWAuthenticate("Bearer"))


def _token_user() -> User | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return None
    with database().reading() as connection:
        user = tokens.user_of_token(connection, secret.strip())
    if user is None:
        throttle.record_wrong_token(database(), request.remote_addr or "")
        raise _unauthorized("The token is unknown or revoked.")
    return user


def browser_user() -> User | None:
    """Whoever the cookie belongs to, for pages that need nobody but show who is signed in."""
    if not (secret := request.cookies.get(BROWSER_COOKIE)):
        return None
    with database().reading() as connection:
        return tokens.user_of_browser(connection, secret)


def _browser_user(is_needed: bool) -> User | None:
    user = browser_user()
    if (
        user
        and request.method not in SAFE_METHODS
        and not has_csrf_token(request.cookies[BROWSER_COOKIE])
    ):
        if is_needed:
            raise Forbidden("The form is out of date or came from another site. Reload the page.")
        return None
    return user
