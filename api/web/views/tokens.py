"""Listing, issuing and revoking tokens."""

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import allow
from api.context import database
from api.web.forms.form import Form
from api.web.pages import page, see_other
from api.web.paging import asked_page
from catalog.access import tokens
from catalog.errors import ConflictError
from selector.errors import Fault, InputError
from selector.quantities.fields import read

routes = Blueprint("web_tokens", __name__)


def _listing(form: Form, issued: tokens.IssuedToken | None = None) -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = tokens.list_tokens(connection, paging)
    status = 422 if form.faults else 200
    return page(
        "tokens", status, form=form, issued=issued, tokens=listed, total=total, paging=paging
    )


@routes.get("/tokens")
@allow("admin")
def listing() -> Response:
    return _listing(Form())


@routes.post("/tokens")
@allow("admin")
def create() -> Response:
    given = {name: value for name in ("name", "role") if (value := request.form.get(name))}
    try:
        return _listing(Form(), tokens.create_token(database(), read(tokens.NewToken, given)))
    except InputError as error:
        return _listing(Form(request.form, error.faults))
    except ConflictError as error:
        return _listing(Form(request.form, [Fault("name", str(error))]))


@routes.post("/tokens/<id:token_id>/revoke")
@allow("admin")
def revoke(token_id: int) -> Response:
    tokens.revoke_token(database(), token_id)
    return see_other(".listing")
