"""Exchange rates that the operator gave. Each serves both directions, and none is chained."""

from collections.abc import Container, Iterable, Iterator
from decimal import Decimal
from typing import Any

from pydantic import Field
from sqlalchemy import Connection, select
from typing_extensions import TypedDict

from catalog.errors import ConflictError, NotFoundError
from catalog.models import history
from catalog.models.history import Change
from catalog.procurement.amounts import RateValue
from catalog.procurement.currencies import Currency
from catalog.procurement.offers import ledger
from catalog.procurement.offers.ledger import RATE, Record
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.procurement import exchange_rates
from selector.errors import Fault, InputError

_ALL = select(exchange_rates).order_by(exchange_rates.c.base, exchange_rates.c.quote)


class RateBody(ledger.Body):
    """A rate to write. In a PATCH, a key that is left out is kept."""

    base: Currency | None = None
    quote: Currency | None = None
    rate: RateValue | None = Field(None, description="What one of `base` is worth in `quote`.")


class ExchangeRate(TypedDict):
    """One of `base` is worth `rate` of `quote`. `revision` is the ETag."""

    id: int
    base: str
    quote: str
    rate: str
    revision: int


def rate_text(rate: ExchangeRate) -> str:
    return f"1 {rate['base']} = {rate['rate']} {rate['quote']}"


class Rates:
    def __init__(self, rates: Iterable[ExchangeRate]) -> None:
        self._by_pair = {frozenset((rate["base"], rate["quote"])): rate for rate in rates}

    def __iter__(self) -> Iterator[ExchangeRate]:
        return iter(self._by_pair.values())

    def between(self, one: str | None, other: str | None) -> ExchangeRate | None:
        return self._by_pair.get(frozenset((one or "", other or "")))

    def convert(self, amount: Decimal, source: str | None, target: str | None) -> Decimal | None:
        """None where no rate joins the two."""
        if source == target:
            return amount
        if (rate := self.between(source, target)) is None:
            return None
        value = Decimal(rate["rate"])
        return amount * value if rate["base"] == source else amount / value


def load_rates(connection: Connection) -> Rates:
    rows: list[Any] = [row._asdict() for row in connection.execute(_ALL)]
    return Rates(rows)


def get_rate(connection: Connection, rate_id: int) -> ExchangeRate:
    rate: ExchangeRate = RATE.row(connection, rate_id)
    return rate


def list_rates(connection: Connection, paging: Paging) -> tuple[list[ExchangeRate], int]:
    rows, total = page(connection, _ALL, paging)
    listed: list[Any] = [row._asdict() for row in rows]
    return listed, total


def create_rate(
    database: Storage, body: RateBody, actor: str, replace: bool = False
) -> ExchangeRate:
    """With `replace`, it takes the place of the pair's stored rate, in either direction."""
    with database.writing() as connection:
        stored = load_rates(connection).between(body.base, body.quote)
        if stored and replace:
            ledger.require({"rate": body.rate}, "rate")
            return _save(connection, stored["id"], RATE.record_of(stored), body, actor)
        return _save(connection, history.next_id(connection, RATE.name), None, body, actor)


def change_rate(
    database: Storage, rate_id: int, body: RateBody, seen: Container[str], actor: str
) -> ExchangeRate:
    with database.writing() as connection:
        return _save(connection, rate_id, RATE.as_seen(connection, rate_id, seen), body, actor)


def _save(
    connection: Connection, rate_id: int, old: Record | None, body: RateBody, actor: str
) -> ExchangeRate:
    new = RATE.applied(body, old or {})
    ledger.require(new, *RATE.fields)
    if new["base"] == new["quote"]:
        raise InputError(Fault("quote", "Give two different currencies."))
    holder = load_rates(connection).between(new["base"], new["quote"])
    if holder and holder["id"] != rate_id:
        raise ConflictError(
            f"Exchange rate {holder['id']} already joins these currencies: {rate_text(holder)}."
        )
    ledger.save_one(connection, RATE, Change(rate_id, old, new), actor, _summary(new))
    return get_rate(connection, rate_id)


def remove_rate(database: Storage, rate_id: int, seen: Container[str], actor: str) -> None:
    with database.writing() as connection:
        old = RATE.as_seen(connection, rate_id, seen)
        ledger.save_one(connection, RATE, Change(rate_id, old, None), actor, _summary(old))


def rate_between(connection: Connection, one: str, other: str) -> ExchangeRate:
    if (rate := load_rates(connection).between(one.upper(), other.upper())) is None:
        raise NotFoundError(f"There is no exchange rate between {one} and {other}.")
    return rate


def _summary(record: Record) -> str:
    return f"Exchange rate {record['base']}/{record['quote']}"
