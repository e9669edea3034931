"""The active models as a BMEcat 2005.1 catalog, with ratings as features and prices as tiers."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import IO, Any

from lxml import etree
from sqlalchemy import Connection, select

from catalog.models import store
from catalog.models.demo import MAKER
from catalog.procurement.offers.items import default_unspsc, description_of
from catalog.procurement.offers.lead_times import working_days
from catalog.procurement.offers.offers import NAMED_OFFERS
from catalog.procurement.offers.price_book import is_in_force, least_order, today
from catalog.procurement.offers.suppliers import Supplier, get_supplier, suppliers_by_name
from catalog.procurement.xml_files import Element, add, add_known
from catalog.records import ModelRecord
from catalog.storage.bulk import in_lots
from catalog.tables.base import now
from catalog.tables.history import catalog_state
from catalog.tables.models import models
from catalog.tables.procurement import offers
from selector.products.ratings import RATINGS

NAMESPACE = "http://www.bmecat.org/bmecat/2005.1"
GENERATOR = "Clutchwright"
# The party of the models that no supplier offers.
OWN_PARTY = "clutchwright"
# Starts the number of a product whose own is too long, or is not unique.
STAND_IN_PREFIX = "CW-"

_LONGEST_PID = 32
_UNLISTED = """
    AFN AMD AOA ARS AZN BAM BGN BRL BYN CDF CZK ERN GEL GHS KGS KZT MDL MGA MKD MMK MRU MXN MZN NAD
    NIO PEN PLN RON RSD RUB SDG SLE SRD SSP STN TJS TMT TRY UAH UGX UYU UZS VES XAF XCD XCG XOF XPF
    ZMW ZWG
"""
# The schema's closed list of currencies is older than these.
UNLISTED_CURRENCIES = frozenset(_UNLISTED.split())


def write_bmecat(connection: Connection, out: IO[bytes], supplier_id: int | None = None) -> None:
    """All active models, or only those that one supplier offers. Lapsed offers are left out."""
    only = get_supplier(connection, supplier_id) if supplier_id else None
    query = NAMED_OFFERS.where(is_in_force(today()) | (offers.c.valid_from > today()))
    if only:
        query = query.where(offers.c.supplier_id == only["id"])
    products: dict[int, dict[tuple[int, str], list[Any]]] = defaultdict(dict)
    for row in connection.execute(query.order_by(offers.c.valid_from.nulls_first(), offers.c.id)):
        products[row.model_id].setdefault((row.supplier_id, row.part_number), []).append(row)
    uses = Counter(part for parts in products.values() for _, part in parts)
    active = connection.scalars(
        select(models.c.id).where(models.c.status == "active").order_by(models.c.id)
    ).all()
    with etree.xmlfile(out, encoding="UTF-8") as file:
        file.write_declaration()
        # The parts are built without a namespace, and take the root's as they are written.
        with file.element("BMECAT", xmlns=NAMESPACE, version="2005.1"):
            file.write("\n", _header(connection, only), pretty_print=True)
            with file.element("T_NEW_CATALOG"):
                for lot in in_lots(id_ for id_ in active if not only or id_ in products):
                    for id_, record in store.load(connection, lot).items():
                        for rows in products[id_].values() or [[]]:
                            pid = _pid(id_, rows, uses)
                            file.write(_product(pid, record, rows, not only), "\n")


def _party_id(supplier_id: int) -> str:
    return f"supplier-{supplier_id}"


def _header(connection: Connection, only: Supplier | None) -> Element:
    revision = connection.execute(select(catalog_state.c.revision)).scalar_one()
    header = etree.Element("HEADER")
    add(header, "GENERATOR_INFO", GENERATOR)
    catalog = add(header, "CATALOG")
    add(catalog, "LANGUAGE", "eng")
    add(catalog, "CATALOG_ID", "clutchwright")
    add(catalog, "CATALOG_VERSION", f"{revision // 1000 % 1000}.{revision % 1000:03}")
    add(catalog, "CATALOG_NAME", f"Clutches and brakes, revision {revision}")
    add(catalog, "GENERATION_DATE", now().isoformat())
    supplier = add(header, "SUPPLIER")
    add(supplier, "SUPPLIER_ID", _party_id(only["id"]) if only else OWN_PARTY)
    add(supplier, "SUPPLIER_NAME", only["name"][:50] if only else "Clutchwright catalog")
    if not only and (known := suppliers_by_name(connection)):
        parties = add(header, "PARTIES")
        for seller in known.values():
            party = add(parties, "PARTY")
            add(party, "PARTY_ID", _party_id(seller["id"]))
            add(party, "PARTY_ROLE", "supplier")
            add(add(party, "ADDRESS"), "NAME", seller["name"][:50])
    return header


def _pid(model_id: int, rows: Sequence[Any], uses: Counter[str]) -> str:
    if not rows:
        return f"{STAND_IN_PREFIX}{model_id}"
    part: str = rows[0].part_number
    is_fit = len(part) <= _LONGEST_PID and uses[part] == 1 and not part.startswith(STAND_IN_PREFIX)
    return part if is_fit else f"{STAND_IN_PREFIX}{model_id}-{rows[0].id}"


def _product(pid: str, record: ModelRecord, rows: Sequence[Any], names_party: bool) -> Element:
    """`rows` are one supplier's offers under one part number. The earliest gives the terms."""
    offer = rows[0] if rows else None
    product = etree.Element("PRODUCT")
    add(product, "SUPPLIER_PID", pid)
    if names_party:
        add(product, "SUPPLIER_IDREF", _party_id(offer.supplier_id) if offer else OWN_PARTY)
    _add_details(add(product, "PRODUCT_DETAILS"), pid, record, rows)
    unspsc = (offer and offer.unspsc) or default_unspsc(record)
    for system, code in (("UNSPSC", unspsc), ("ECLASS", offer and offer.eclass)):
        if code:
            classification = add(product, "PRODUCT_FEATURES")
            add(classification, "REFERENCE_FEATURE_SYSTEM_NAME", system)
            add(classification, "REFERENCE_FEATURE_GROUP_ID", code)
    features = add(product, "PRODUCT_FEATURES")
    for name, value, unit in _features(record):
        feature = add(features, "FEATURE")
        add(feature, "FNAME", name[:60])
        add(feature, "FVALUE", value)
        add_known(feature, "FUNIT", unit)
    order = add(product, "PRODUCT_ORDER_DETAILS")
    add(order, "ORDER_UNIT", "C62")
    add(order, "CONTENT_UNIT", "C62")
    add(order, "PRICE_QUANTITY", 1)
    if offer:
        add(order, "QUANTITY_MIN", least_order(offer.min_order, offer.prices))
        add(order, "QUANTITY_INTERVAL", offer.order_multiple)
    for row in rows or [None]:
        _add_prices(add(product, "PRODUCT_PRICE_DETAILS"), row)
    return product


def _add_details(details: Element, pid: str, record: ModelRecord, rows: Sequence[Any]) -> None:
    offer = rows[0] if rows else None
    description = description_of(record, offer.fictional if offer else record["maker"] == MAKER)
    add(details, "DESCRIPTION_SHORT", description[:150])
    halves = record["ratings"].values()
    sources = dict.fromkeys(f"Source: {half['source']}" for half in halves if "source" in half)
    notes = dict.fromkeys(half["note"] for half in halves if "note" in half)
    add(details, "DESCRIPTION_LONG", "\n".join([description, *notes, *sources]))
    if offer and offer.part_number != pid:
        add(details, "SUPPLIER_ALT_PID", offer.part_number[:50])
    add(details, "MANUFACTURER_PID", record["model"][:50])
    add(details, "MANUFACTURER_NAME", record["maker"][:50])
    if offer and offer.lead_time_days is not None:
        # BMEcat counts working days.
        add(details, "DELIVERY_TIME", working_days(offer.lead_time_days))
    unlisted = (
        f"{step['price']} {row.currency} from {step['min_quantity']}"
        for row in rows
        if row.currency in UNLISTED_CURRENCIES
        for step in row.prices
    )
    add_known(details, "REMARKS", "; ".join(unlisted))


def _features(record: ModelRecord) -> Iterator[tuple[str, str, str]]:
    """A combined unit's features start with their role. A curve has one for each point."""
    for role, values in record["ratings"].items():
        prefix = f"{role.capitalize()}: " if len(record["ratings"]) > 1 else ""
        yield f"{prefix}Family", values["family"], ""
        for name, rating in RATINGS.items():
            label, unit = prefix + rating.label, rating.quantity.unit
            if isinstance(value := values.get(name), list):
                yield from ((f"{label} at {s:.10g} r/min", f"{v:.10g}", unit) for s, v in value)
            elif value is not None:
                yield label, f"{value:.10g}", unit


def _add_prices(period: Element, offer: Any) -> None:
    add_known(period, "VALID_START_DATE", offer and offer.valid_from)
    add_known(period, "VALID_END_DATE", offer and offer.valid_until)
    add_known(period, "DAILY_PRICE", "true" if offer and offer.daily_price else None)
    if not (offer and offer.prices) or offer.currency in UNLISTED_CURRENCIES:
        add(period, "PRODUCT_PRICE", price_type="on_request")
        return
    for step in offer.prices:
        price = add(period, "PRODUCT_PRICE", price_type="net_customer")
        add(price, "PRICE_AMOUNT", step["price"])
        add(price, "PRICE_CURRENCY", offer.currency)
        add(price, "LOWER_BOUND", step["min_quantity"])
