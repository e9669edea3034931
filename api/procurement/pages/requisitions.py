"""Making and reading requisitions."""

import uuid
from typing import Any

from flask import Blueprint, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.procurement.pages.forms import REFUSALS, page, posted, refused, whole
from api.procurement.rest.requisitions import stored_requisition
from api.web.forms.form import Form
from api.web.pages import see_other
from api.web.paging import asked_page
from catalog import selections
from catalog.procurement.offers.ledger import Id
from catalog.procurement.requisitions import requisitions
from catalog.procurement.requisitions.requisitions import MOST_LINES
from catalog.storage.paging import Paging
from selector.quantities.fields import Request, read

routes = Blueprint("web_requisitions", __name__)

_LATEST_SELECTIONS = 20
_SPARE_MODEL_ROWS = 3


class _Ticked(Request):
    selection_id: list[Id]


def _ticked(values: MultiDict[str, str]) -> list[int]:
    given = [whole(text) for text in values.getlist("selection_id")[:MOST_LINES]]
    return read(_Ticked, {"selection_id": given}).selection_id


@routes.get("/requisitions")
@allow("viewer")
def listing() -> Response:
    paging = asked_page()
    with database().reading() as connection:
        listed, total = requisitions.list_requisitions(connection, paging)
    return page("requisitions", requisitions=listed, total=total, paging=paging)


@routes.get("/requisitions/<id:requisition_id>")
@allow("viewer")
def show(requisition_id: int) -> Response:
    return page("requisition", requisition=stored_requisition(requisition_id))


@routes.get("/requisitions/new")
@allow("editor")
def new(form: Form | None = None) -> Response:
    form = form or Form(MultiDict(request.args))
    with database().reading() as connection:
        if request.method == "GET":
            form.values.setdefault("buyer", requisitions.last_buyer(connection) or "")
        offered: dict[int, selections.SavedSummary] = {
            id_: selections.get_selection(connection, id_) for id_ in _ticked(form.values)
        }
        latest, _ = selections.list_selections(connection, Paging(limit=_LATEST_SELECTIONS))
    offered |= {saved["id"]: saved for saved in latest if saved["choice"]}
    used = max((row + 1 for row in range(MOST_LINES) if form.value(f"model-{row}")), default=0)
    rows = min(used + _SPARE_MODEL_ROWS, MOST_LINES)
    return page("new_requisition", form, offered=offered, model_rows=rows, key=uuid.uuid4())


def _posted_lines() -> list[dict[str, Any]]:
    lines: list[dict[str, Any]] = [
        {"selection_id": id_, "quantity": whole(request.form.get(f"selection-quantity-{id_}"))}
        for id_ in _ticked(request.form)
    ]
    for row in range(MOST_LINES):
        maker, model, quantity = posted(f"maker-{row}", f"model-{row}", f"quantity-{row}").values()
        if maker or model:
            lines.append({"maker": maker, "model": model, "quantity": whole(quantity)})
    return lines


@routes.post("/requisitions/new")
@allow("editor")
def create() -> Response:
    if "more" in request.form:
        return new(Form(request.form))
    try:
        given = posted("name", "buyer", "note", "needed_by", "currency")
        body = read(requisitions.RequisitionBody, given | {"lines": _posted_lines()})
        key = request.form.get("key")
        requisition_id, _ = requisitions.create_requisition(database(), body, actor(), key)
    except REFUSALS as error:
        return new(refused(error))
    return see_other(".show", requisition_id=requisition_id)
