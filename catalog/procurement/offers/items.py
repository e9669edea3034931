"""A model as an item to buy: its words, its class, and the offer that it is bought on."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from typing_extensions import TypedDict

from catalog.models.demo import MAKER
from catalog.procurement.amounts import amount_text
from catalog.procurement.offers.price_book import QuotedOffer
from catalog.records import ModelRecord
from selector.products.ratings import RATINGS, ROLES
from selector.report.answer import Candidate, halves

FICTIONAL = "FICTIONAL"
ON_REQUEST = "PRICE ON REQUEST"

_FAMILY_WORDS = {
    "dry_plate": "dry-plate",
    "spring_applied": "spring-applied",
    "tooth": "tooth",
    "wet_multi_plate": "wet multi-plate",
    "band": "band",
}
_CLUTCHES, _ELECTRICAL_CLUTCHES = "26111900", "26111909"
_CLUTCH_BRAKES, _ELECTRICAL_BRAKES = "26112104", "26112105"
DEFAULT_UNSPSC_CODES = (_CLUTCHES, _ELECTRICAL_CLUTCHES, _CLUTCH_BRAKES, _ELECTRICAL_BRAKES)


class Item(TypedDict):
    """Amounts are decimal text in `currency`, and null where the price is on request.

    `quantity` is `wanted_quantity`, raised to what the supplier sells. `to_confirm` names the
    ratings that the sizing needed and the maker does not publish.
    """

    model_id: int
    maker: str
    model: str
    description: str
    fictional: bool
    wanted_quantity: int
    quantity: int
    offer_id: int | None
    supplier_id: int | None
    supplier: str | None
    vendor_number: str | None
    part_number: str
    currency: str | None
    unit_price: str | None
    total: str | None
    lead_time_days: int | None
    price_valid_until: str | None
    unspsc: str
    eclass: str | None
    to_confirm: list[str]


def default_unspsc(record: ModelRecord) -> str:
    roles = record["ratings"]
    if "brake" in roles:
        return _CLUTCH_BRAKES if "clutch" in roles else _ELECTRICAL_BRAKES
    is_electrical = roles["clutch"]["family"] in ("dry_plate", "tooth")
    return _ELECTRICAL_CLUTCHES if is_electrical else _CLUTCHES


def description_of(record: ModelRecord, is_fictional: bool) -> str:
    """What must survive a cut to 40 characters comes first."""
    roles = [role for role in ROLES if role in record["ratings"]]
    family = _FAMILY_WORDS[record["ratings"][roles[0]]["family"]]
    words = f"{record['model']} {family} {'-'.join(roles)}, {record['maker']}"
    return f"{FICTIONAL}: {words}" if is_fictional else words


def item_of(
    model_id: int,
    record: ModelRecord,
    quantity: int,
    offer: QuotedOffer | None,
    to_confirm: Iterable[str] = (),
) -> Item:
    is_fictional = record["maker"] == MAKER or bool(offer and offer["fictional"])
    return {
        "model_id": model_id,
        "maker": record["maker"],
        "model": record["model"],
        "description": description_of(record, is_fictional),
        "fictional": is_fictional,
        "wanted_quantity": quantity,
        "quantity": offer["order_quantity"] if offer else quantity,
        "offer_id": offer["id"] if offer else None,
        "supplier_id": offer["supplier_id"] if offer else None,
        "supplier": offer["supplier"] if offer else None,
        "vendor_number": offer["vendor_number"] if offer else None,
        "part_number": offer["part_number"] if offer else record["model"],
        "currency": offer["currency"] if offer else None,
        "unit_price": offer["unit_price"] if offer else None,
        "total": offer["total"] if offer else None,
        "lead_time_days": offer["lead_time_days"] if offer else None,
        "price_valid_until": offer["valid_until"] if offer else None,
        "unspsc": (offer["unspsc"] if offer else None) or default_unspsc(record),
        "eclass": offer["eclass"] if offer else None,
        "to_confirm": list(to_confirm),
    }


def unpublished(candidate: Candidate) -> dict[int, list[str]]:
    """For each of the candidate's models, its ratings that leave a check open."""
    units = {str(role): unit for role, unit in halves(candidate).items()}
    found: dict[int, dict[str, None]] = {unit["id"]: {} for unit in units.values()}
    for role, unit in units.items():
        for name in (name for check in unit["checks"] for name in check.get("missing", ())):
            owner, _, rating = name.rpartition(".")
            if rating in RATINGS and (owner or role) in units:
                found[units[owner or role]["id"]][rating] = None
    return {model_id: list(names) for model_id, names in found.items()}


def flagged_description(item: Item) -> str:
    """For formats in which a missing price could be taken for 0."""
    return item["description"] if item["unit_price"] else f"{ON_REQUEST}: {item['description']}"


def confirmation_request(item: Item) -> str | None:
    if not item["to_confirm"]:
        return None
    labels = (RATINGS[name].label if name in RATINGS else name for name in item["to_confirm"])
    return f"Please confirm these ratings, which are not published: {'; '.join(labels)}."


def totals_of(items: Iterable[Item]) -> dict[str, str]:
    """By currency. Items on request are in none."""
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for item in items:
        if item["total"] and item["currency"]:
            sums[item["currency"]] += Decimal(item["total"])
    return {currency: amount_text(total) for currency, total in sums.items()}
