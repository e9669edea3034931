"""Adding and editing a model."""

from collections.abc import Callable

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.web.forms import model as fields
from api.web.forms.form import Form
from api.web.pages import page, see_other
from api.web.views import upkeep
from api.web.wording import reworded
from catalog.errors import ConflictError, StaleError
from catalog.models import editing, history, store
from catalog.models.documents import ModelBody, ModelDocument
from catalog.storage.paging import Paging
from selector.errors import Fault, InputError

routes = Blueprint("web_editing", __name__)
routes.register_blueprint(upkeep.routes)


def _form_page(form: Form, status: int = 200, **context: object) -> Response:
    return page(
        "model_form", status, form=form, fields=fields, **(request.view_args or {}), **context
    )


def _write(write: Callable[[ModelBody], ModelDocument]) -> Response:
    form = fields.LAYOUT.fill(request.form)
    try:
        saved = write(fields.body_of(form))
    except InputError as error:
        faults = reworded(fields.placed(error.faults))
        return _form_page(fields.LAYOUT.with_faults(form, faults), 422)
    except StaleError:
        return _overtaken(form)
    except ConflictError as error:
        return _form_page(fields.LAYOUT.with_faults(form, [Fault("model", str(error))]), 409)
    if doubts := saved.get("warnings"):
        said = reworded(Fault(**doubt) for doubt in doubts)
        return page("model_saved", model=saved, doubts=[doubt.message for doubt in said])
    return see_other("web_catalog.model", model_id=saved["id"])


def _overtaken(form: Form) -> Response:
    """Shows what the other editor did. Saving again is then a choice to overwrite it."""
    model_id = (request.view_args or {})["model_id"]
    with database().reading() as connection:
        revisions, _ = history.model_history(connection, model_id, Paging(limit=20, offset=0))
    seen = form.values.get("revision", 0, type=int)
    form.values["revision"] = str(revisions[0]["revision"])
    since = [entry for entry in revisions if entry["revision"] > seen] or revisions[:1]
    return _form_page(form, 409, overtaken_by=since)


@routes.get("/models/new")
@allow("editor")
def new() -> Response:
    return _form_page(Form())


@routes.post("/models/new")
@allow("editor")
def create() -> Response:
    return _write(lambda body: editing.create_model(database(), body, actor()))


@routes.get("/models/<id:model_id>/edit")
@allow("editor")
def edit(model_id: int) -> Response:
    with database().reading() as connection:
        return _form_page(fields.form_of(*store.load_one(connection, model_id)))


@routes.post("/models/<id:model_id>/edit")
@allow("editor")
def change(model_id: int) -> Response:
    seen = [request.form.get("revision", "")]
    return _write(
        lambda body: editing.change_model(database(), model_id, body, seen, actor(), replace=True)
    )
