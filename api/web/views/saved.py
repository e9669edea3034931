"""Saved selections, and their re-check."""

from flask import Blueprint, request
from werkzeug.exceptions import Conflict
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.web import candidates, supposing
from api.web.forms.application import LAYOUT
from api.web.forms.form import Form
from api.web.pages import page, see_other
from api.web.paging import asked_page
from api.web.question import answered
from api.web.sheet.content import input_pairs
from api.web.views.selecting import form_address
from catalog import selections
from selector.errors import Fault, InputError
from selector.quantities.fields import Name, Request, read

routes = Blueprint("web_saved", __name__)


class _Naming(Request):
    name: Name | None = None


@routes.post("/selections")
@allow("editor")
def save() -> Response:
    """The application is in the address, as on the page that the form was on."""
    key = request.args.get("pick")
    found = supposing.keeping(answered(LAYOUT.fill(request.args)), key)
    candidate, answer = found.picked(key), found.answer
    if candidate["verdict"] == "fail":
        raise Conflict("That model fails this application, so it cannot be saved as the choice.")
    try:
        name = read(_Naming, {"name": request.form.get("name", "").strip() or None}).name
        if request.form.get("revision") != str(answer["catalog_revision"]):
            message = (
                "The catalog changed since you saw the results. These are today's: save again."
            )
            raise InputError(Fault("name", message))
    except InputError as error:
        form = Form(request.form, error.faults, focus="name")
        return page("save_again", 422, form=form, candidate=candidate, answer=answer)
    if candidate not in answer["candidates"]:
        # A choice is a place in this list, and a smaller unverified model can be past its end.
        answer["candidates"].append(candidate)
    choice = answer["candidates"].index(candidate) + 1
    saved = selections.save_selection(database(), found.application, answer, actor(), name, choice)
    return see_other(".show", selection_id=saved["id"])


@routes.get("/selections")
@allow("viewer")
def listing() -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = selections.list_selections(connection, paging)
    return page("saved_list", listed=listed, total=total, paging=paging)


@routes.get("/selections/recheck")
@allow("viewer")
def recheck() -> Response:
    paging = asked_page()
    with database().reading() as connection:
        lapses = list(selections.recheck(connection))
    listed = lapses[paging.offset : paging.offset + paging.limit]
    return page("saved_list", listed=listed, total=len(lapses), paging=paging, is_recheck=True)


@routes.get("/selections/<id:selection_id>")
@allow("viewer")
def show(selection_id: int) -> Response:
    with database().reading() as connection:
        saved = selections.get_selection(connection, selection_id)
        lapse = next(selections.recheck(connection, selection_id), None)
    return page(
        "saved",
        saved=saved,
        lapse=lapse,
        candidate=candidates.chosen(saved["answer"], saved["choice"]),
        series=candidates.listed(saved["answer"]),
        inputs=input_pairs(saved["request"]),
        again=form_address(saved["request"]),
    )
