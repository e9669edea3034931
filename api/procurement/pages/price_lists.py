"""Importing a price list, after a dry run."""

from hashlib import sha256
from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.procurement.pages.forms import page, posted, refused
from api.uploads import LARGEST_UPLOAD
from api.web.carried_file import LARGEST_CARRYING_FORM, given_file, packed
from api.web.forms.form import Form
from catalog.files.limits import MOST_BYTES
from catalog.procurement.price_lists.importer import import_prices
from catalog.procurement.price_lists.reader import price_list_options, read_price_list
from catalog.procurement.price_lists.reports import PriceLeap
from selector.errors import InputError

routes = Blueprint("web_price_lists", __name__)

# The form may bring the file that it carries, and another to take its place.
_LARGEST_FORM = LARGEST_CARRYING_FORM + LARGEST_UPLOAD


@routes.get("/offers/import")
@allow("editor")
def form() -> Response:
    return page("price_list", kept=None, report=None)


def _options() -> dict[str, Any]:
    given = posted("supplier", "maker", "currency", "territory", "decimal", "encoding", "sheet")
    lines = filter(str.strip, request.form.get("mapping", "").splitlines())
    mapping = {h.strip(): column for h, _, column in (line.rpartition("=") for line in lines)}
    return given | {"mapping": mapping}


class _Confirmation:
    """A tick holds for the leaps that were shown beside it, and for no others."""

    count, mark = 0, ""

    def __call__(self, leaps: list[PriceLeap]) -> bool:
        self.count, self.mark = len(leaps), sha256(ascii(leaps).encode()).hexdigest()
        return not leaps or request.form.get("confirmed") == self.mark


@routes.post("/offers/import")
@allow("editor", largest_body=_LARGEST_FORM)
def run() -> Response:
    kept, confirmation = None, _Confirmation()
    try:
        data, name = file = given_file()
        if len(data) <= MOST_BYTES and (carried := packed(file)):
            kept = {"name": name, "data": carried}
        price_list = read_price_list(data, name, price_list_options(_options()))
        is_dry_run = request.form.get("action") != "import"
        summary = name or "Pasted prices"
        report = import_prices(
            database(), *price_list, actor(), summary, is_dry_run, approve=confirmation
        )
    except InputError as error:
        return page("price_list", refused(error), kept=kept, report=None)
    if not report["dry_run"]:
        return page("price_list", kept=None, report=report)
    leaps = {"leap_count": confirmation.count, "leap_mark": confirmation.mark}
    shown = page(
        "price_list",
        Form(request.form),
        kept=kept,
        report=report,
        is_unconfirmed=not is_dry_run,
        **leaps,
    )
    shown.status_code = 200 if is_dry_run else 422
    return shown
