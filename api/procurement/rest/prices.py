"""Suppliers, offers, exchange rates and price lists."""

from collections.abc import Mapping
from typing import Any

from flask import Response
from pydantic import Field

from api.access import actor
from api.context import database
from api.documents import read_json
from api.etags import IF_MATCH, seen, tagged
from api.operations import API, Page, Routes, created, page_of
from api.rest.files import DryRun
from api.uploads import LARGEST_UPLOAD, UPLOAD_FIELDS, form_options, upload
from catalog.files.options import ImportOptions
from catalog.models.demo import MAKER
from catalog.procurement.offers import offers, rates, suppliers
from catalog.procurement.offers.offers import Offer
from catalog.procurement.offers.rates import ExchangeRate
from catalog.procurement.offers.suppliers import Supplier
from catalog.procurement.price_lists.demo_prices import SUPPLIER as DEMO_SUPPLIER
from catalog.procurement.price_lists.importer import import_prices
from catalog.procurement.price_lists.reader import (
    PriceDefaults,
    price_list_options,
    read_price_list,
)
from catalog.procurement.price_lists.reports import PriceReport
from catalog.storage.paging import Paging
from selector.quantities.fields import Request

routes = Routes("prices", __name__)

SUPPLIERS, OFFERS, RATES = f"{API}/suppliers", f"{API}/offers", f"{API}/exchange-rates"
SUPPLIER = f"{SUPPLIERS}/<id:supplier_id>"
OFFER = f"{OFFERS}/<id:offer_id>"
RATE = f"{RATES}/<id:rate_id>"

_NEW_SUPPLIER = {"Fictional": {"name": "Fictional Spares", "fictional": True}}
_NEW_OFFER = {
    "Fictional, with a quantity break": {
        "supplier": DEMO_SUPPLIER,
        "maker": MAKER,
        "model": "DEMO-C-10",
        "part_number": "FICT-C-10-EXPRESS",
        "currency": "EUR",
        "prices": [{"price": "159.00"}, {"min_quantity": 10, "price": "143.10"}],
        "lead_time_days": 2,
    }
}
_NEW_RATE = {"An invented rate": {"base": "EUR", "quote": "CHF", "rate": "0.95"}}
_FORM = UPLOAD_FIELDS | {
    name: {"type": "string", "description": field.description}
    for name, field in (PriceDefaults.model_fields | ImportOptions.model_fields).items()
    if name not in ("defaults", "model_pattern")
}
_FORM["mapping"]["description"] = 'JSON, such as {"Netto": "price [EUR]", "Colour": "ignore"}.'


class SupplierRemoval(Request):
    with_offers: bool = Field(False, description="Remove its offers too.")


def _created(thing: Mapping[str, Any], kind: str) -> Response:
    return created(tagged(thing), f".read_{kind}", **{f"{kind}_id": thing["id"]})


@routes.operation("GET", SUPPLIERS, "viewer")
def list_suppliers(query: Paging) -> Page[Supplier]:
    """The suppliers, by name."""
    with database().reading() as connection:
        return page_of(*suppliers.list_suppliers(connection, query), query)


@routes.operation("POST", SUPPLIERS, "editor", status=201, answer=Supplier, examples=_NEW_SUPPLIER)
def create_supplier(body: suppliers.SupplierBody) -> Response:
    """Add a supplier. Only `name` is required."""
    return _created(suppliers.create_supplier(database(), body, actor()), "supplier")


@routes.operation("GET", SUPPLIER, "viewer", answer=Supplier)
def read_supplier(supplier_id: int) -> Response:
    """Read a supplier."""
    with database().reading() as connection:
        return tagged(suppliers.get_supplier(connection, supplier_id))


@routes.operation("PATCH", SUPPLIER, "editor", answer=Supplier, headers=IF_MATCH)
def change_supplier(supplier_id: int, body: suppliers.SupplierBody) -> Response:
    """Change some of a supplier, keeping the rest."""
    return tagged(suppliers.change_supplier(database(), supplier_id, body, seen(), actor()))


@routes.operation("DELETE", SUPPLIER, "editor", status=204, headers=IF_MATCH)
def remove_supplier(supplier_id: int, query: SupplierRemoval) -> None:
    """Remove a supplier. Requisitions keep their copy of it."""
    suppliers.remove_supplier(database(), supplier_id, seen(), actor(), query.with_offers)


@routes.operation("GET", OFFERS, "viewer")
def list_offers(query: offers.OfferSearch) -> Page[Offer]:
    """The offers, by model, whether or not they hold today."""
    with database().reading() as connection:
        return page_of(*offers.find_offers(connection, query), query)


@routes.operation("POST", OFFERS, "editor", status=201, answer=Offer, examples=_NEW_OFFER)
def create_offer(body: offers.OfferBody) -> Response:
    """Add an offer. It needs a supplier and a model; without a price it is on request."""
    return _created(offers.create_offer(database(), body, actor()), "offer")


@routes.operation("GET", OFFER, "viewer", answer=Offer)
def read_offer(offer_id: int) -> Response:
    """Read an offer."""
    with database().reading() as connection:
        return tagged(offers.get_offer(connection, offer_id))


@routes.operation("PATCH", OFFER, "editor", answer=Offer, headers=IF_MATCH)
def change_offer(offer_id: int, body: offers.OfferBody) -> Response:
    """Change some of an offer, keeping the rest. `prices` are replaced as a whole."""
    return tagged(offers.change_offer(database(), offer_id, body, seen(), actor()))


@routes.operation("DELETE", OFFER, "editor", status=204, headers=IF_MATCH)
def remove_offer(offer_id: int) -> None:
    """Remove an offer. Requisitions keep their prices."""
    offers.remove_offer(database(), offer_id, seen(), actor())


@routes.operation("POST", f"{OFFERS}/imports", "editor", form=_FORM, largest_body=LARGEST_UPLOAD)
def import_price_list(query: DryRun) -> PriceReport:
    """Import a price list: CSV, TSV, XLSX, JSON, BMEcat or pasted text.

    All or nothing. Lines that match no model are skipped, and listed among the warnings.
    `POST /imports/{revision}/undo` takes it back.
    """
    data, name = upload()
    given: dict[str, Any] = dict(form_options(_FORM))
    if "mapping" in given:
        given["mapping"] = read_json(given["mapping"], "mapping")
    price_list = read_price_list(data, name, price_list_options(given))
    return import_prices(database(), *price_list, actor(), name or "Pasted prices", query.dry_run)


@routes.operation("GET", RATES, "viewer")
def list_rates(query: Paging) -> Page[ExchangeRate]:
    """The exchange rates. Without one, offers in two currencies are never compared."""
    with database().reading() as connection:
        return page_of(*rates.list_rates(connection, query), query)


@routes.operation("POST", RATES, "editor", status=201, answer=ExchangeRate, examples=_NEW_RATE)
def create_rate(body: rates.RateBody) -> Response:
    """Add an exchange rate. It serves both directions."""
    return _created(rates.create_rate(database(), body, actor()), "rate")


@routes.operation("GET", RATE, "viewer", answer=ExchangeRate)
def read_rate(rate_id: int) -> Response:
    """Read an exchange rate."""
    with database().reading() as connection:
        return tagged(rates.get_rate(connection, rate_id))


@routes.operation("PATCH", RATE, "editor", answer=ExchangeRate, headers=IF_MATCH)
def change_rate(rate_id: int, body: rates.RateBody) -> Response:
    """Change an exchange rate."""
    return tagged(rates.change_rate(database(), rate_id, body, seen(), actor()))


@routes.operation("DELETE", RATE, "editor", status=204, headers=IF_MATCH)
def remove_rate(rate_id: int) -> None:
    """Remove an exchange rate."""
    rates.remove_rate(database(), rate_id, seen(), actor())
