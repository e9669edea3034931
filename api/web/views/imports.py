"""Importing a maker's table: a preview to confirm, then all of it or nothing."""

import hashlib
from dataclasses import replace
from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.uploads import Upload
from api.web.carried_file import LARGEST_CARRYING_FORM, given_file, packed
from api.web.forms import reading
from api.web.forms.form import Form
from api.web.forms.reading import IMPORT_LAYOUT, with_file_faults
from api.web.import_trial import import_file, try_out
from api.web.pages import page, see_other
from api.web.paging import asked_page
from catalog.datasheets.headers import READABLE
from catalog.datasheets.text_columns import TEXT_COLUMNS
from catalog.errors import ConflictError
from catalog.files.options import IGNORE, ImportOptions
from catalog.models import history
from catalog.models.undo import undo
from selector.errors import InputError, refuse
from selector.quantities.fields import read

routes = Blueprint("web_imports", __name__)

# Without units, so that picking one keeps the unit in the file's own header.
_COLUMN_CHOICES = (IGNORE, *TEXT_COLUMNS, *READABLE)


def _mapping() -> dict[str, str]:
    pairs = zip(request.form.getlist("header"), request.form.getlist("column"), strict=False)
    return {header: column for header, column in pairs if column.strip()}


def _fingerprint(file: Upload, options: ImportOptions) -> str:
    data = file.data.encode(errors="replace") if isinstance(file.data, str) else file.data
    return hashlib.sha256(options.model_dump_json().encode() + data).hexdigest()


def _form_page(form: Form, status: int = 200, **context: Any) -> Response:
    return page("import", status, form=form, fields=reading, choices=_COLUMN_CHOICES, **context)


@routes.get("/import")
@allow("editor")
def form() -> Response:
    return _form_page(Form())


@routes.post("/import")
@allow("editor", LARGEST_CARRYING_FORM)
def submit() -> Response:
    """Only what has been previewed, with the same settings, is imported."""
    filled, mapping = IMPORT_LAYOUT.fill(request.form), _mapping()
    context: dict[str, Any] = {"mapping": mapping}
    try:
        file = given_file()
        context |= {"carried": packed(file), "carried_name": file.name}
        refuse(filled.faults)
        options = read(ImportOptions, IMPORT_LAYOUT.request(filled) | {"mapping": mapping})
        fingerprint = _fingerprint(file, options)
        is_confirmed = request.form.get("action") == "import"
        if is_confirmed and request.form.get("previewed") == fingerprint:
            return page("imported", report=import_file(file, options, dry_run=False))
        trial = try_out(file, options)
    except InputError as error:
        return _form_page(with_file_faults(IMPORT_LAYOUT, filled, error), 422, **context)
    filled = replace(filled, faults=[f for f in trial.faults if f.field in IMPORT_LAYOUT.inputs])
    return _form_page(
        filled, trial=trial, previewed=fingerprint, was_changed=is_confirmed, **context
    )


def _past_imports(status: int = 200, refusal: str = "") -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = history.list_revisions(connection, paging, "import")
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
