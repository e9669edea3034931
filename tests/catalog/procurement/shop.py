"""Puts invented offers on the fictional range, and reads the official schemas in place."""

from datetime import UTC, datetime, timedelta
from functools import cache

import pytest
from lxml import etree

from catalog.models.demo import MAKER
from catalog.procurement.offers import offers, rates, suppliers
from catalog.procurement.price_lists.importer import import_prices
from catalog.procurement.price_lists.reader import price_list_options, read_price_list
from selector.quantities.fields import read
from tests.support.processes import ROOT

STANDARDS = ROOT.parent / "shared" / "standards"

# Passed by every dry-plate clutch of the fictional range from DEMO-C-10 up.
APPLICATION = {
    "function": "clutch",
    "speed": "1000 rpm",
    "load": {"inertia": 0.002, "torque": 3},
    "safety_factor": 2,
    "duty": {"rate": "1/min"},
    "filter": {"maker": [MAKER], "series": ["C"]},
}


def day(offset):
    return (datetime.now(UTC).date() + timedelta(offset)).isoformat()


def offer(database, model, price=None, supplier="Fictional A", **details):
    with database.reading() as connection:
        is_known = supplier.casefold() in suppliers.suppliers_by_name(connection)
    if not is_known:
        suppliers.create_supplier(database, suppliers.SupplierBody(name=supplier), "test")
    body = {"supplier": supplier, "model": model, "currency": "EUR", **details}
    if isinstance(price, dict):
        body["prices"] = [{"min_quantity": n, "price": each} for n, each in price.items()]
    elif price:
        body["price"] = price
    return offers.create_offer(database, read(offers.OfferBody, body), "test")


def rate(database, base, quote, value):
    body = rates.RateBody(base=base, quote=quote, rate=value)
    return rates.create_rate(database, body, "test", replace=True)


def import_list(database, data, dry_run=False, **options):
    data = data.encode() if isinstance(data, str) else data
    price_list = read_price_list(data, "list", price_list_options(options))
    return import_prices(database, *price_list, "test", "list", dry_run)


def stored_offers(database):
    with database.reading() as connection:
        return offers.find_offers(connection, offers.OfferSearch())[0]


def breaks(stored):
    return {step["min_quantity"]: step["price"] for step in stored["prices"]}


def standard(path):
    if not STANDARDS.is_dir():
        pytest.skip(f"The official schemas and samples are not at {STANDARDS}")
    return STANDARDS / path


@cache
def _validator(path):
    file = str(standard(path))
    return etree.DTD(file) if path.endswith(".dtd") else etree.XMLSchema(etree.parse(file))


def valid(document, *schemas):
    root = etree.fromstring(document, etree.XMLParser(resolve_entities=False, no_network=True))
    for schema in schemas:
        _validator(schema).assertValid(root)
    return root


def texts(element, path):
    """By local names, at any depth."""
    steps = "/".join(f"{{*}}{name}" for name in path.split("/"))
    return [found.text for found in element.iterfind(f".//{steps}")]
