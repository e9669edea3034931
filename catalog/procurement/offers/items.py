"""A model as an item to buy: its words, its class, and the offer that it is bought on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from catalog.models.demo import MAKER
from catalog.procurement.amounts import amount_text
from catalog.procurement.offers.caveats import Caveats, unsized
from catalog.procurement.offers.price_book import QuotedOffer
from catalog.records import ModelRecord
from selector.products.ratings import ROLES

FICTIONAL = "FICTIONAL"
ON_REQUEST = "PRICE ON REQUEST"

# ISO 4217 gives these no minor unit.
WHOLE_CURRENCIES = frozenset(
    "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF".split()  # noqa: SIM905
)

_CLUTCHES, _ELECTRICAL_CLUTCHES = "26111900", "26111909"
_CLUTCH_BRAKES, _ELECTRICAL_BRAKES = "26112104", "26112105"
DEFAULT_UNSPSC_CODES = (_CLUTCHES, _ELECTRICAL_CLUTCHES, _CLUTCH_BRAKES, _ELECTRICAL_BRAKES)


class Item(Caveats):
    """Amounts are decimal text in `currency`, and null where the price is on request.

    `quantity` is `wanted_quantity`, raised to what the supplier sells.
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


def default_unspsc(record: ModelRecord) -> str:
    roles = record["ratings"]
    if "brake" in roles:
        return _CLUTCH_BRAKES if "clutch" in roles else _ELECTRICAL_BRAKES
    is_electrical = roles["clutch"]["family"] in ("dry_plate", "tooth", "powder", "hysteresis")
    return _ELECTRICAL_CLUTCHES if is_electrical else _CLUTCHES


def kind_of(record: ModelRecord) -> str:
    """Such as `dry-plate clutch`."""
    roles = [role for role in ROLES if role in record["ratings"]]
    family = record["ratings"][roles[0]]["family"]
    return f"{family_words(family)} {'-'.join(roles)}"


def family_words(family: str) -> str:
    return "wet multi-plate" if family == "wet_multi_plate" else family.replace("_", "-")


def description_of(record: ModelRecord, is_fictional: bool) -> str:
    """What must survive a cut to 40 characters comes first."""
    words = f"{record['model']} {kind_of(record)}, {record['maker']}"
    return f"{FICTIONAL}: {words}" if is_fictional else words


def motor_remark(record: ModelRecord) -> str | None:
    """For a model that cannot be bought alone."""
    motors = (values.get("built_into") for values in record["ratings"].values())
    if (motor := next(filter(None, motors), None)) is None:
        return None
    return f"{record['model']} comes only with its motor ({motor}), and cannot be bought alone."


def item_of(
    model_id: int,
    record: ModelRecord,
    quantity: int,
    offer: QuotedOffer | None,
    caveats: Caveats | None = None,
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
        **(caveats or unsized()),
    }


def offer_remarks(item: Item, offers: Iterable[Any]) -> Iterator[str]:
    """What the user should know of its terms. `offers` are those that it was chosen from."""
    if item["quantity"] != item["wanted_quantity"]:
        yield f"Raised from {item['wanted_quantity']} to the least that the supplier sells."
    if item["unit_price"] and any(it.id == item["offer_id"] and it.daily_price for it in offers):
        yield "This is a daily price, and is not firm."


def flagged_description(item: Item) -> str:
    """For formats in which a missing price could be taken for 0."""
    return item["description"] if item["unit_price"] else f"{ON_REQUEST}: {item['description']}"


def money_text(amount: str, currency: str | None) -> str:
    """Without a fraction of zeros, in a currency that has no smaller unit.

    >>> [money_text(*it) for it in (("1200.00", "JPY"), ("12.50", "JPY"), ("1200.00", "EUR"))]
    ['1200', '12.5', '1200.00']
    """
    return f"{Decimal(amount).normalize():f}" if currency in WHOLE_CURRENCIES else amount


def totals_of(items: Iterable[Item]) -> dict[str, str]:
    """By currency. Items on request are in none."""
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for item in items:
        if item["total"] and item["currency"]:
            sums[item["currency"]] += Decimal(item["total"])
    return {currency: amount_text(total) for currency, total in sums.items()}
