"""Offers: what one supplier asks for one model."""

import math
import re
from collections.abc import Container, Iterator
from datetime import date
from typing import Annotated, Any, NotRequired, cast

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema
from sqlalchemy import Connection, or_, select
from typing_extensions import TypedDict

from catalog.errors import ConflictError
from catalog.models import history
from catalog.models.demo import MAKER
from catalog.models.history import Change
from catalog.procurement.amounts import Price, Quantity
from catalog.procurement.currencies import Currency
from catalog.procurement.offers import ledger
from catalog.procurement.offers.ledger import OFFER, Id, Record
from catalog.procurement.offers.references import model_named, supplier_named
from catalog.procurement.offers.search import offers_matching
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.base import LARGEST_ID
from catalog.tables.models import makers, models
from catalog.tables.procurement import offers, suppliers
from selector.errors import Fault, InputError, refuse
from selector.quantities import units
from selector.quantities.fields import Name, Request

MOST_BREAKS = 20
LONGEST_LEAD_DAYS = 3650
UNSPSC_PATTERN = "^[0-9]{8}$"
ECLASS_PATTERN = "^[0-9]{2}(-?[0-9]{2}){3}$"

# No two offers agree in all of these.
IDENTITY = ("supplier_id", "model_id", "part_number", "currency", "valid_from")
# What an offer takes over from the one that it replaces, unless its list says otherwise.
TERMS = ("min_order", "order_multiple", "lead_time_days", "unspsc", "eclass")
# What the history's oldest records lack.
ADDED_FIELDS: Record = {"pack": None, "daily_price": False}
DEFAULTS: Record = {"prices": [], "min_order": 1, "order_multiple": 1, **ADDED_FIELDS}


def whole_days(days: float) -> int:
    if not 0 <= days <= LONGEST_LEAD_DAYS:
        raise ValueError(f"A lead time must be from 0 to {LONGEST_LEAD_DAYS} days.")
    return math.ceil(round(days, 6))


def _lead_days(given: object) -> int:
    return whole_days(units.LEAD_TIME.from_si(units.LEAD_TIME.parse(given)))


def _iso_day(given: object) -> object:
    if not (isinstance(given, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", given)):
        raise ValueError("Write the date as YYYY-MM-DD.")
    return given


Day = Annotated[date, BeforeValidator(_iso_day)]
LeadDays = Annotated[
    int,
    PlainValidator(_lead_days),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string"}]}),
]


class Pack(TypedDict):
    """How the supplier's BMEcat catalog counts this part, which its price updates do not repeat.

    An order unit holds `pieces`, or null where the catalog leaves that unclear. The supplier's
    prices are for `price_quantity` order units. An `inherited` pack was copied from another offer.
    """

    pieces: int | None
    price_quantity: str
    inherited: NotRequired[bool]


class BreakBody(Request):
    min_quantity: Quantity = 1
    price: Price = Field(description="For one piece, before tax.")


class OfferBody(ledger.Body):
    """An offer to write. In a PATCH, a key that is left out is kept."""

    supplier_id: Id | None = None
    supplier: Name | None = Field(None, description="Its name, in place of `supplier_id`.")
    model_id: Id | None = None
    maker: Name | None = None
    model: Name | None = Field(None, description="With `maker`, in place of `model_id`.")
    part_number: Name | None = Field(None, description="By default the model's name.")
    currency: Currency | None = None
    price: Price | None = Field(None, description="In place of `prices`, where there is one.")
    prices: list[BreakBody] = Field([], max_length=MOST_BREAKS, description="Empty: on request.")
    min_order: Quantity = 1
    order_multiple: Quantity = 1
    lead_time_days: LeadDays | None = Field(None, description="Days, or text such as '3 weeks'.")
    valid_from: Day | None = None
    valid_until: Day | None = Field(None, description="The last day on which it holds.")
    unspsc: Annotated[str, Field(pattern=UNSPSC_PATTERN)] | None = None
    eclass: Annotated[str, Field(pattern=ECLASS_PATTERN)] | None = None
    daily_price: bool = Field(False, strict=True, description="The price may change any day.")
    fictional: bool | None = Field(None, description="Ignored; the supplier and maker decide it.")
    pack: Pack | None = Field(None, description="Ignored; a full BMEcat catalog sets it.")


class PriceBreak(TypedDict):
    min_quantity: int
    price: str


class OfferRecord(TypedDict):
    """Prices are for one piece, before tax. An offer without any is on request."""

    id: int
    supplier_id: int
    model_id: int
    part_number: str
    currency: str | None
    prices: list[PriceBreak]
    min_order: int
    order_multiple: int
    lead_time_days: int | None
    valid_from: date | None
    valid_until: date | None
    unspsc: str | None
    eclass: str | None
    daily_price: bool
    pack: Pack | None
    revision: int


class Offer(OfferRecord):
    """`revision` last changed the offer, and is its ETag."""

    supplier: str
    maker: str
    model: str
    fictional: bool


class OfferSearch(Paging):
    supplier_id: int | None = Field(None, ge=1, le=LARGEST_ID)
    model_id: int | None = Field(None, ge=1, le=LARGEST_ID)
    q: Name | None = Field(
        None, description="Words of a maker, series, model, supplier or part number."
    )


NAMED_OFFERS = select(
    *(column for column in offers.c if column.name not in OFFER.derived),
    suppliers.c.name.label("supplier"),
    makers.c.name.label("maker"),
    models.c.name.label("model"),
    or_(suppliers.c.fictional, makers.c.name == MAKER).label("fictional"),
).select_from(offers.join(suppliers).join(models, offers.c.model_id == models.c.id).join(makers))


def get_offer(connection: Connection, offer_id: int) -> Offer:
    if (row := connection.execute(NAMED_OFFERS.where(offers.c.id == offer_id)).first()) is None:
        raise OFFER.missing(offer_id)
    return cast(Offer, row._asdict())


def find_offers(connection: Connection, search: OfferSearch) -> tuple[list[Offer], int]:
    query = NAMED_OFFERS.order_by(offers.c.model_id, offers.c.id)
    for name in ("supplier_id", "model_id"):
        if wanted := getattr(search, name):
            query = query.where(offers.c[name] == wanted)
    if search.q:
        query = query.where(offers_matching(connection, search.q))
    rows, total = page(connection, query, search)
    listed: list[Any] = [row._asdict() for row in rows]
    return listed, total


def contradictions(record: Record, maker: str, is_fictional: bool) -> Iterator[Fault]:
    """`maker` is the model's, and `is_fictional` is said of the supplier."""
    if record["prices"] and not record["currency"]:
        yield Fault("currency", "A price needs its currency.")
    quantities = [step["min_quantity"] for step in record["prices"]]
    if len(set(quantities)) < len(quantities):
        yield Fault("prices", "Two prices start at the same quantity.")
    if len(quantities) > MOST_BREAKS:
        yield Fault("prices", f"An offer has at most {MOST_BREAKS} quantity breaks.")
    if (record["valid_from"] or date.min) > (record["valid_until"] or date.max):
        yield Fault("valid_until", "The offer ends before it starts.")
    if is_fictional and maker != MAKER:
        yield Fault("supplier", f"A fictional supplier can offer only models by {MAKER}.")


def kept_pack(old: Record | None, new: Record) -> Pack | None:
    """A pack belongs to one part of one supplier."""
    is_same = old and all(old[name] == new[name] for name in ("supplier_id", "part_number"))
    return old["pack"] if old and is_same else None


def inherited(pack: Pack | None) -> Pack | None:
    return {**pack, "inherited": True} if pack else None


def create_offer(database: Storage, body: OfferBody, actor: str) -> Offer:
    with database.writing() as connection:
        return _save(connection, history.next_id(connection, OFFER.name), None, body, actor)


def change_offer(
    database: Storage, offer_id: int, body: OfferBody, seen: Container[str], actor: str
) -> Offer:
    with database.writing() as connection:
        return _save(connection, offer_id, OFFER.as_seen(connection, offer_id, seen), body, actor)


def remove_offer(database: Storage, offer_id: int, seen: Container[str], actor: str) -> None:
    with database.writing() as connection:
        change = Change(offer_id, OFFER.as_seen(connection, offer_id, seen), None)
        offer = get_offer(connection, offer_id)
        summary = f"Offer for {offer['maker']} {offer['model']}"
        ledger.save_one(connection, OFFER, change, actor, summary)


def _save(
    connection: Connection, offer_id: int, old: Record | None, body: OfferBody, actor: str
) -> Offer:
    new = OFFER.applied(body, old or DEFAULTS)
    supplier_id = body.supplier_id if body.supplier else new["supplier_id"]
    supplier = supplier_named(connection, supplier_id, body.supplier)
    model_id = body.model_id if body.model else new["model_id"]
    model = model_named(connection, model_id, body.maker, body.model)
    new |= {"supplier_id": supplier["id"], "model_id": model.id}
    new["part_number"] = new["part_number"] or model.model
    new["pack"] = kept_pack(old, new)
    if body.price and body.prices:
        raise InputError(Fault("price", "Give price or prices, not both."))
    if "price" in body.model_fields_set and not body.prices:
        new["prices"] = [{"min_quantity": 1, "price": body.price}] if body.price else []
    new["prices"] = sorted(new["prices"], key=lambda step: step["min_quantity"])
    refuse(contradictions(new, model.maker, supplier["fictional"]))
    same = (offers.c[name] == new[name] for name in IDENTITY)
    if twin := connection.scalar(select(offers.c.id).where(*same, offers.c.id != offer_id)):
        raise ConflictError(
            f"Offer {twin} has the same supplier, model, part number, currency and first day. "
            "Change that one."
        )
    summary = f"Offer for {model.maker} {model.model}"
    ledger.save_one(connection, OFFER, Change(offer_id, old, new), actor, summary)
    return get_offer(connection, offer_id)
