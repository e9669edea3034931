"""Registering the purchasing systems that punch out to us."""

from flask import Response

from api.context import database
from api.operations import API, Page, Routes, created, json_response, page_of
from catalog.procurement.punchout import buyers
from catalog.storage.paging import Paging

routes = Routes("buyers", __name__)

BUYERS = f"{API}/buyers"
BUYER = f"{BUYERS}/<id:buyer_id>"

_EXAMPLES = {
    "Fictional": {"name": "Fictional Works", "identity": "fictional-works", "secret": "change this"}
}


@routes.operation("POST", BUYERS, "admin", status=201, answer=buyers.Buyer, examples=_EXAMPLES)
def add_buyer(body: buyers.NewBuyer) -> Response:
    """Register a buyer, for cXML and OCI alike."""
    buyer = buyers.add_buyer(database(), body)
    return created(json_response(buyer), ".read_buyer", buyer_id=buyer["id"])


@routes.operation("GET", BUYERS, "admin")
def list_buyers(query: Paging) -> Page[buyers.Buyer]:
    """The registered buyers."""
    with database().reading() as connection:
        return page_of(*buyers.list_buyers(connection, query), query)


@routes.operation("GET", BUYER, "admin")
def read_buyer(buyer_id: int) -> buyers.Buyer:
    """Read a buyer. Its secret is never shown."""
    with database().reading() as connection:
        return buyers.get_buyer(connection, buyer_id)


@routes.operation("PATCH", BUYER, "admin", examples={"New secret": {"secret": "another secret"}})
def change_buyer(buyer_id: int, body: buyers.BuyerChange) -> buyers.Buyer:
    """Change a buyer's secret, supplier or other settings. Its visits go on."""
    return buyers.change_buyer(database(), buyer_id, body)


@routes.operation("DELETE", BUYER, "admin", status=204)
def remove_buyer(buyer_id: int) -> None:
    """Remove a buyer, with its visits and the calculation sheets of its lines."""
    buyers.remove_buyer(database(), buyer_id)
