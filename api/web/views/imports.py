"""Importing a maker's table: a preview to confirm, then all of it or nothing."""

import hashlib
import json
from dataclasses import replace
from typing import Any

from flask import Blueprint, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.uploads import Upload
from api.web.carried_file import LARGEST_CARRYING_FORM, given_file, packed
from api.web.forms import column_meanings, reading
from api.web.forms.form import Form
from api.web.forms.inputs import Input
from api.web.forms.reading import IMPORT_LAYOUT, with_file_faults
from api.web.import_document import grids_of, pictures_of, table_choices
from api.web.import_trial import try_out
from api.web.pages import content_policy, page, see_other
from api.web.paging import asked_page
from catalog.errors import ConflictError
from catalog.files.options import ImportOptions
from catalog.models import history
from catalog.models.loading.file_import import understand_grids
from catalog.models.loading.remembered import Memory, forget
from catalog.models.undo import undo
from selector.errors import InputError, refuse
from selector.quantities.fields import read

routes = Blueprint("web_imports", __name__)

PAGES = Input("pages", "Pages of a PDF", example="e.g. 9,13-17")
MODEL_PATTERN = Input("model_pattern", "Model pattern", example="e.g. FX{size}-B")

_LAYOUT = replace(
    IMPORT_LAYOUT,
    inputs={**IMPORT_LAYOUT.inputs, **{each.name: each for each in (PAGES, MODEL_PATTERN)}},
    others=(*IMPORT_LAYOUT.others, *column_meanings.FIELDS),
)


def _fingerprint(file: Upload, options: ImportOptions, recalled: dict[str, str]) -> str:
    data = file.data.encode(errors="replace") if isinstance(file.data, str) else file.data
    settings = json.dumps([options.model_dump(), recalled], sort_keys=True)
    return hashlib.sha256(settings.encode() + data).hexdigest()


def _form_page(form: Form, status: int = 200, **context: Any) -> Response:
    context |= {"defaults": (*reading.DEFAULTS, MODEL_PATTERN, PAGES), "reading": reading.READING}
    response = page("import", status, form=form, choices=column_meanings.CHOICES, **context)
    # The pictures of a PDF stand in the page itself, as no server keeps the file.
    policy = content_policy().replace("img-src 'self'", "img-src 'self' data:")
    response.headers["Content-Security-Policy"] = policy
    return response


@routes.get("/import")
@allow("editor")
def form() -> Response:
    return _form_page(Form())


@routes.post("/import")
@allow("editor", LARGEST_CARRYING_FORM)
def submit() -> Response:
    """Only what has been previewed, with the same settings, is imported."""
    filled = _LAYOUT.fill(_without_stale_choices(request.form))
    is_confirmed = request.form.get("action") == "import"
    context: dict[str, Any] = {}
    try:
        file = given_file()
        context |= {"carried": packed(file), "carried_name": file.name}
        refuse(filled.faults)
        mapping = column_meanings.chosen_mapping(request.form)
        options = read(ImportOptions, _LAYOUT.request(filled) | {"mapping": mapping})
        grids = grids_of(file, options)
        if is_confirmed:
            found = understand_grids(database(), grids, file.name, options)
            fingerprint = _fingerprint(file, options, found.reading.remembered_used)
            if request.form.get("previewed") == fingerprint:
                has_more = bool(options.sheet and len(grids) > 1)
                report = found.run(database(), actor())
                return page("imported", report=report, form=filled, has_more=has_more, **context)
        trial = try_out(grids, file.name, options)
        context |= {
            "tables": table_choices(grids, trial),
            "pictures": pictures_of(file, grids, trial),
        }
    except InputError as error:
        return _form_page(with_file_faults(_LAYOUT, filled, error), 422, **context)
    filled = replace(filled, faults=[f for f in trial.faults if f.field in _LAYOUT.inputs])
    fingerprint = _fingerprint(file, trial.options, trial.recalled)
    return _form_page(
        filled, trial=trial, previewed=fingerprint, was_changed=is_confirmed, **context
    )


def _without_stale_choices(given: MultiDict[str, str]) -> MultiDict[str, str]:
    """A table that was picked in one file says nothing of another that takes its place."""
    values = MultiDict(given)
    old, new = given.get("carried_name"), request.files.get("file")
    if old and new and new.filename != old:
        values.poplist("sheet")
        values.poplist("pages")
    return values


def _past_imports(status: int = 200, refusal: str = "") -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = history.list_revisions(connection, paging, ("import", "prices"))
    return page("imports", status, listed=listed, total=total, paging=paging, refusal=refusal)


@routes.get("/imports")
@allow("viewer")
def listing() -> Response:
    return _past_imports()


@routes.post("/imports/<id:revision>/undo")
@allow("editor")
def take_back(revision: int) -> Response:
    try:
        undo(database(), revision, actor())
    except ConflictError as error:
        return _past_imports(409, str(error))
    return see_other(".listing")


@routes.get("/imports/remembered")
@allow("viewer")
def remembered() -> Response:
    paging = asked_page()
    with database().reading() as connection:
        entries = Memory(connection).listed()
    listed = entries[paging.offset : paging.offset + paging.limit]
    return page("remembered", listed=listed, total=len(entries), paging=paging)


@routes.post("/imports/remembered/<id:id_>/forget")
@allow("editor")
def forget_column(id_: int) -> Response:
    forget(database(), id_)
    return see_other(".remembered")
