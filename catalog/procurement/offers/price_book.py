"""One day's offers as arrays, and the offer that counts for each model."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from sqlalchemy import Connection, func, or_, select
from typing_extensions import TypedDict

from catalog.procurement.amounts import amount_text
from catalog.procurement.offers.offers import NAMED_OFFERS, PriceBreak
from catalog.procurement.offers.rates import Rates, load_rates
from catalog.tables.base import now
from catalog.tables.models import models
from catalog.tables.procurement import offers, suppliers
from selector.arrays import Floats, Indices, Mask


class Terms(NamedTuple):
    """What is wanted of each model. Prices are compared in `currency`."""

    quantity: int
    currency: str | None
    max_lead_days: float | None = None


class QuotedOffer(TypedDict):
    """An offer for one quantity, in the supplier's own currency.

    `order_quantity` is the wanted quantity, raised to what the supplier sells.
    """

    id: int
    supplier_id: int
    supplier: str
    vendor_number: str | None
    part_number: str
    currency: str | None
    order_quantity: int
    unit_price: str | None
    total: str | None
    lead_time_days: int | None
    valid_until: str | None
    unspsc: str | None
    eclass: str | None
    fictional: bool


@dataclass(frozen=True)
class Choice:
    """For each of the book's models: the offer's place or -1, and what it comes to.

    `prices` spreads the whole order over the wanted quantity, in the terms' currency.
    """

    places: Indices
    prices: Floats
    lead_times: Floats


def today() -> date:
    return now().date()


def is_in_force(day: date) -> Any:
    """Valid on the day, and not replaced by a later list of the supplier's for the same part."""
    later = offers.alias("later")
    is_replaced = select(later.c.id).where(
        *(later.c[name] == offers.c[name] for name in ("model_id", "part_number")),
        # Written as a difference, so that SQLite takes the index on the model and not this one.
        later.c.supplier_id - offers.c.supplier_id == 0,
        or_(
            later.c.currency == offers.c.currency,
            later.c.currency.is_(None),
            offers.c.currency.is_(None),
        ),
        later.c.valid_from > func.coalesce(offers.c.valid_from, date.min),
        later.c.valid_from <= day,
        func.coalesce(later.c.valid_until, day) >= day,
    )
    return (
        (func.coalesce(offers.c.valid_from, day) <= day)
        & (func.coalesce(offers.c.valid_until, day) >= day)
        & ~is_replaced.exists()
    )


def offers_in_force(
    connection: Connection,
    day: date,
    model_ids: Collection[int] | None = None,
    supplier_id: int | None = None,
) -> Sequence[Any]:
    """Those for active models, by model."""
    query = NAMED_OFFERS.add_columns(suppliers.c.vendor_number)
    query = query.where(is_in_force(day), models.c.status == "active")
    if model_ids is not None:
        query = query.where(offers.c.model_id.in_(model_ids))
    if supplier_id is not None:
        # Written as a difference, so that SQLite takes the index on the model and not this one.
        query = query.where(offers.c.supplier_id - supplier_id == 0)
    return connection.execute(query.order_by(offers.c.model_id, offers.c.id)).all()


def least_order(min_order: int, prices: Sequence[PriceBreak]) -> int:
    """Below the first break there is no price, so that is a minimum order too."""
    return max(min_order, prices[0]["min_quantity"]) if prices else min_order


def quote(offer: Any, quantity: int) -> QuotedOffer:
    """One of `offers_in_force` for a quantity, with exact amounts."""
    wanted = max(quantity, least_order(offer.min_order, offer.prices))
    ordered = -(-wanted // offer.order_multiple) * offer.order_multiple
    reached = [step["price"] for step in offer.prices if step["min_quantity"] <= ordered]
    return {
        "id": offer.id,
        "supplier_id": offer.supplier_id,
        "supplier": offer.supplier,
        "vendor_number": offer.vendor_number,
        "part_number": offer.part_number,
        "currency": offer.currency if reached else None,
        "order_quantity": ordered,
        "unit_price": reached[-1] if reached else None,
        "total": amount_text(Decimal(reached[-1]) * ordered) if reached else None,
        "lead_time_days": offer.lead_time_days,
        "valid_until": offer.valid_until and offer.valid_until.isoformat(),
        "unspsc": offer.unspsc,
        "eclass": offer.eclass,
        "fictional": offer.fictional,
    }


def _integers(values: Iterable[int]) -> Indices:
    return np.fromiter(values, np.intp)


class PriceBook:
    """Floats only choose among offers here. Every amount that is shown comes from `quote`."""

    def __init__(self, rows: Sequence[Any], rates: Rates) -> None:
        self.rows, self.rates = rows, rates
        columns: dict[str, Sequence[Any]] = dict.fromkeys(offers.c.keys(), ())
        if rows:
            columns = dict(zip(rows[0]._fields, zip(*rows, strict=True), strict=True))
        self.has_fictional = any(columns.get("fictional", ()))
        self.model_ids, self._firsts, self._model_of = np.unique(
            _integers(columns["model_id"]), return_index=True, return_inverse=True
        )
        breaks = columns["prices"]
        priced = zip(columns["currency"], breaks, strict=True)
        currencies = [code if steps else None for code, steps in priced]
        uses = Counter(filter(None, currencies))
        # From the most used down.
        self.currencies: list[str] = sorted(uses, key=lambda code: (-uses[code], code))
        ranks = {code: rank for rank, code in enumerate([*self.currencies, None])}
        self._currency_ranks = _integers(map(ranks.__getitem__, currencies))
        self._least = _integers(map(least_order, columns["min_order"], breaks))
        self._multiples = _integers(columns["order_multiple"])
        self._lead_days = np.array(columns["lead_time_days"], dtype=float)
        # An offer on request has one break, without a price.
        steps = [step for own in breaks for step in own or [{"min_quantity": 1, "price": "nan"}]]
        counts = _integers(len(own) or 1 for own in breaks)
        self._first_breaks = np.cumsum(counts) - counts
        self._offer_of = np.repeat(np.arange(len(rows)), counts)
        self._break_quantities = _integers(step["min_quantity"] for step in steps)
        self._break_prices = np.array([step["price"] for step in steps], dtype=float)

    @classmethod
    def load(
        cls,
        connection: Connection,
        model_ids: Collection[int] | None = None,
        supplier_id: int | None = None,
    ) -> "PriceBook":
        rows = offers_in_force(connection, today(), model_ids, supplier_id)
        return cls(rows, load_rates(connection))

    def without_rate(self, currency: str | None) -> list[str]:
        """The offers' currencies that cannot be compared with this one."""
        others = (code for code in self.currencies if code != currency)
        return [code for code in others if not self.rates.between(code, currency)]

    @property
    def main_currency(self) -> str | None:
        """The most used of those into which the most can be converted."""
        return min(self.currencies, key=lambda code: len(self.without_rate(code)), default=None)

    def choose(self, terms: Terms) -> Choice:
        """The cheapest order for each model, and of equals the quickest.

        An offer that cannot be converted counts only where no other can, and then without a price.
        """
        if not self.rows:
            return Choice(self.model_ids, self._lead_days, self._lead_days)
        ordered = -(-np.maximum(terms.quantity, self._least) // self._multiples) * self._multiples
        is_reached = self._break_quantities <= ordered[self._offer_of]
        reached = np.add.reduceat(is_reached, self._first_breaks, dtype=np.intp)
        own = self._break_prices[self._first_breaks + reached - 1] * ordered / terms.quantity
        factors = [self.rates.convert(Decimal(1), c, terms.currency) for c in self.currencies]
        prices = own * np.array([*factors, None], dtype=float)[self._currency_ranks]
        is_best = np.ones(len(self.rows), dtype=bool)
        if terms.max_lead_days is not None:
            is_best = self._lead_days <= terms.max_lead_days
        if len(self.rows) > len(self.model_ids):
            is_foreign = np.isnan(prices)
            among_foreign = (np.where(is_foreign, key, 0) for key in (self._currency_ranks, own))
            for key in (prices.round(6), *among_foreign, self._lead_days):
                is_best = self._lowest(key, is_best)
        places = np.where(is_best, np.arange(len(self.rows)), len(self.rows))
        places = np.minimum.reduceat(places, self._firsts)
        places[places == len(self.rows)] = -1
        prices, days = (np.append(values, np.nan)[places] for values in (prices, self._lead_days))
        return Choice(places, prices, days)

    def _lowest(self, key: Floats, among: Mask) -> Mask:
        """Of each model's offers in `among`, those with the lowest key. NaN is the highest."""
        keys = np.where(among, np.fmin(key, np.inf), np.inf)
        is_lowest: Mask = keys == np.minimum.reduceat(keys, self._firsts)[self._model_of]
        return among & is_lowest

    def quoted(self, choice: Choice, model_id: int, quantity: int) -> QuotedOffer | None:
        at = int(self.model_ids.searchsorted(model_id))
        if at == len(self.model_ids) or self.model_ids[at] != model_id or choice.places[at] < 0:
            return None
        return quote(self.rows[choice.places[at]], quantity)

    def best(self, model_id: int, terms: Terms) -> QuotedOffer | None:
        return self.quoted(self.choose(terms), model_id, terms.quantity)

    def rows_of(self, model_id: int) -> Sequence[Any]:
        at = int(self.model_ids.searchsorted(model_id))
        if at == len(self.model_ids) or self.model_ids[at] != model_id:
            return []
        return self.rows[slice(*self._model_of.searchsorted([at, at + 1]))]
