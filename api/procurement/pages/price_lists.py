"""Importing a price list, after a dry run."""

import base64
from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.procurement.pages.forms import page, posted, refused
from api.uploads import LARGEST_UPLOAD, Upload, upload
from api.web.forms.form import Form
from catalog.procurement.price_import import import_prices
from catalog.procurement.price_lists import price_list_options, read_price_list
from selector.errors import Fault, InputError
from selector.fields import LONGEST_NAME

routes = Blueprint("web_price_lists", __name__)

# A browser forgets the chosen file, so the page carries it from the dry run to the import.
_LARGEST_KEPT = 10_000_000


@routes.get("/offers/import")
@allow("editor")
def form() -> Response:
    return page("price_list", kept=None, report=None)


def _upload() -> Upload:
    file, kept = request.files.get("file"), request.form.get("kept_data")
    if not kept or (file and file.filename) or request.form.get("text", "").strip():
        return upload()
    name = "".join(filter(str.isprintable, request.form.get("kept_name", "")))[:LONGEST_NAME]
    try:
        return Upload(base64.b64decode(kept, validate=True), name)
    except ValueError:
        raise InputError(Fault("file", "Choose the file again.")) from None


def _options() -> dict[str, Any]:
    given = posted("supplier", "maker", "currency", "decimal", "encoding", "sheet")
    lines = filter(str.strip, request.form.get("mapping", "").splitlines())
    mapping = {h.strip(): column for h, _, column in (line.rpartition("=") for line in lines)}
    return given | {"mapping": mapping}


@routes.post("/offers/import")
@allow("editor", largest_body=LARGEST_UPLOAD + 2 * _LARGEST_KEPT)
def run() -> Response:
    kept = None
    try:
        data, name = _upload()
        if isinstance(data, bytes) and len(data) <= _LARGEST_KEPT:
            kept = {"name": name, "data": base64.b64encode(data).decode()}
        price_list = read_price_list(data, name, price_list_options(_options()))
        is_dry_run = request.form.get("action") != "import"
        summary = name or "Pasted prices"
        report = import_prices(database(), *price_list, actor(), summary, is_dry_run)
    except InputError as error:
        return page("price_list", refused(error), kept=kept, report=None)
    if not is_dry_run:
        return page("price_list", kept=None, report=report)
    return page("price_list", Form(request.form), kept=kept, report=report)
