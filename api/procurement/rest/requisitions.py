"""Making requisitions, and exporting them."""

from typing import Literal

from flask import Response, request
from pydantic_core import to_json

from api.access import actor
from api.context import database
from api.operations import API, MEDIA_TYPES, Page, Routes, created, download, json_response, page_of
from catalog.models.demo import MAKER
from catalog.procurement.requisitions import requisitions, ubl
from catalog.procurement.requisitions.requisitions import KEY_HEADER, Requisition
from catalog.procurement.requisitions.sheets import Layout, requisition_sheet
from catalog.storage.paging import Paging

routes = Routes("requisitions", __name__)

REQUISITIONS = f"{API}/requisitions"
REQUISITION = f"{REQUISITIONS}/<id:requisition_id>"

_KEY = {KEY_HEADER: "Your own unique text for this requisition, of up to 255 ASCII characters."}
_EXAMPLES = {
    "Fictional spares": {
        "name": "Spares for line 2",
        "lines": [
            {"maker": MAKER, "model": "DEMO-C-10", "quantity": 12},
            {"maker": MAKER, "model": "DEMO-B-10"},
        ],
    }
}


def stored_requisition(requisition_id: int) -> Requisition:
    """Its links are whole addresses, since they leave in documents."""
    with database().reading() as connection:
        api_url = request.url_root.rstrip("/") + API
        return requisitions.get_requisition(connection, requisition_id, api_url)


@routes.operation(
    "POST", REQUISITIONS, "editor", status=201, answer=Requisition, examples=_EXAMPLES, headers=_KEY
)
def create_requisition(body: requisitions.RequisitionBody) -> Response:
    """Make a requisition, with today's prices frozen.

    The same key and body give the first requisition again, with `Idempotent-Replayed: true`. The
    same key with another body gives 409. Without a key, every call makes a new requisition.
    """
    key = request.headers.get(KEY_HEADER)
    requisition_id, is_new = requisitions.create_requisition(database(), body, actor(), key)
    stored = json_response(stored_requisition(requisition_id))
    response = created(stored, ".read_requisition", requisition_id=requisition_id)
    if not is_new:
        response.headers["Idempotent-Replayed"] = "true"
    return response


@routes.operation("GET", REQUISITIONS, "viewer")
def list_requisitions(query: Paging) -> Page[requisitions.RequisitionSummary]:
    """Requisitions, newest first."""
    with database().reading() as connection:
        return page_of(*requisitions.list_requisitions(connection, query), query)


@routes.operation("GET", REQUISITION, "viewer")
def read_requisition(requisition_id: int) -> Requisition:
    """A requisition, exactly as it was made."""
    return stored_requisition(requisition_id)


@routes.operation("GET", f"{REQUISITION}/lines.json", "viewer", answer=Requisition)
def export_requisition_json(requisition_id: int) -> Response:
    """A requisition as a JSON file."""
    document = to_json(stored_requisition(requisition_id), indent=2)
    return download(document, f"requisition-{requisition_id}.json")


@routes.operation(
    "GET",
    f"{REQUISITION}/<any(lines, erpnext, odoo):layout>.<any(csv, xlsx):extension>",
    "viewer",
    media=[MEDIA_TYPES["csv"], MEDIA_TYPES["xlsx"]],
)
def export_requisition(
    requisition_id: int, layout: Layout, extension: Literal["csv", "xlsx"]
) -> Response:
    """A requisition's lines as a table: with all columns, or as ERPNext or Odoo import them."""
    table = requisition_sheet(stored_requisition(requisition_id), layout, extension)
    return download(table, f"requisition-{requisition_id}-{layout}.{extension}")


@routes.operation("GET", f"{REQUISITION}/rfq/<id:number>.xml", "viewer", media=[MEDIA_TYPES["xml"]])
def export_request_for_quotation(requisition_id: int, number: int) -> Response:
    """The UBL 2.1 RequestForQuotation for one of `requests_for_quotation`."""
    requisition = stored_requisition(requisition_id)
    document = ubl.request_for_quotation(requisition, number)
    return download(document, ubl.file_name(requisition, number))


@routes.operation("GET", f"{REQUISITION}/rfq.zip", "viewer", media=[MEDIA_TYPES["zip"]])
def export_requests_for_quotation(requisition_id: int) -> Response:
    """A UBL 2.1 RequestForQuotation for each supplier."""
    archive = ubl.all_requests(stored_requisition(requisition_id))
    return download(archive, f"rfq-{requisition_id}.zip")
