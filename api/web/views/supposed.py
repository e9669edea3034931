"""Saves the ratings that a designer supposed for a model, with their source."""

from typing import Any

from flask import Blueprint, redirect, request
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.web import supposing
from api.web.forms.application import LAYOUT
from api.web.forms.form import Form
from api.web.pages import address, page
from api.web.question import answered
from catalog.models.editing import save_supposed
from selector.errors import Fault, InputError
from selector.quantities.fields import read
from selector.request.application import Application

routes = Blueprint("web_supposed", __name__)


@routes.post("/supposed")
@allow("editor")
def save() -> Response:
    """The application is in the address, as on the page that the form was on."""
    form, key = LAYOUT.fill(request.args), request.args.get("pick")
    found = supposing.keeping(answered(form), key)
    candidate, answer = found.picked(key), found.answer
    own = supposing.suppositions(form, candidate)
    one = next((each for each in own if str(each.number) == request.form.get("entry")), None)
    if one is None:
        raise NotFound("The address supposes no ratings for that model.")
    application = read(Application, found.application)
    context: dict[str, Any] = {"candidate": candidate, "answer": answer, "supposition": one}
    try:
        if request.form.get("revision") != str(answer["catalog_revision"]):
            message = (
                "The catalog changed since you saw the results. Check the model, and save again."
            )
            raise InputError(Fault("source", message))
        figures, source = application.supposed[one.number], request.form.get("source", "").strip()
        saved = save_supposed(database(), figures, application.roles, source, actor())
    except InputError as error:
        return page("supposed_saved", 422, form=Form(request.form, error.faults), **context)
    results = address("web_select.select", one.without) + "#working"
    if warnings := saved.get("warnings"):
        return page("supposed_saved", warnings=warnings, results=results, **context)
    return redirect(results, 303)
