"""Gives the selector its prices."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import cache, lru_cache, partial
from threading import Lock
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from sqlalchemy import Connection, select

from catalog.models import store
from catalog.procurement.offers.price_book import PriceBook, Terms, offers_in_force, today
from catalog.procurement.offers.rates import Rates, rate_text
from catalog.storage.transactions import Storage
from catalog.tables.history import catalog_state
from catalog.tables.procurement import price_state
from selector.errors import Fault, InputError
from selector.quantities import units
from selector.request.application import Application
from selector.screening.costs import Quotes

# A batch holds the arrays of all its different terms at once: about 24 bytes a model for each.
_MOST_HELD = 20_000_000
_KEPT_TERMS = 16
_STAMPS = select(price_state.c.stamp, select(catalog_state.c.ratings_stamp).scalar_subquery())


class _State(NamedTuple):
    """What a book was last found true for."""

    prices_stamp: str
    day: date
    ratings_stamp: str


class _Shelf(NamedTuple):
    """A book, with the quotes that were last worked out from it."""

    state: _State
    book: PriceBook
    quotes: Callable[[Terms], Quotes]

    @classmethod
    def of(cls, state: _State, book: PriceBook) -> "_Shelf":
        return cls(state, book, lru_cache(_KEPT_TERMS)(partial(_quotes, book)))


class BookQuoter:
    """A `Quoter` for one request, which may be a batch."""

    def __init__(self, shelf: _Shelf) -> None:
        self._shelf = shelf
        self._main_currency = shelf.book.main_currency
        self._held: dict[Terms, Quotes] = {}

    def __call__(self, application: Application) -> Quotes:
        book, lead_time = self._shelf.book, application.filter.max_lead_time
        if application.needs_prices:
            _refuse_dishonest(application, book, application.currency or self._main_currency)
        terms = Terms(
            application.pieces,
            application.currency or self._main_currency,
            None if lead_time is None else units.LEAD_TIME.from_si(lead_time),
        )
        if terms not in self._held:
            if len(self._held) * len(book.model_ids) > _MOST_HELD:
                message = "The batch has too many different quantities and lead times. Split it."
                raise InputError(Fault("quantity", message))
            self._held[terms] = self._shelf.quotes(terms)
        return self._held[terms]


def _refuse_dishonest(application: Application, book: PriceBook, currency: str | None) -> None:
    is_ranked = application.rank_by in ("price", "lifetime_cost")
    is_capped = application.filter.max_price is not None
    if not (is_ranked or is_capped):
        if not book.rows:
            message = "No offer is valid today, so no lead time is known."
            raise InputError(Fault("filter.max_lead_time", message))
        return
    if not book.currencies:
        field = "rank_by" if is_ranked else "filter.max_price"
        raise InputError(Fault(field, "No model has a price that is valid today."))
    offered, lacking = ", ".join(book.currencies), book.without_rate(currency)
    if application.currency is None and lacking:
        message = (
            f"Offers are in {offered}, and no exchange rate joins {currency} and {lacking[0]}. "
            "Add the rate, or name a currency to leave out what cannot be compared with it."
        )
    elif application.currency is None and is_capped and len(book.currencies) > 1:
        message = f"Offers are in {offered}. Say which currency filter.max_price is in."
    elif lacking == book.currencies:
        message = f"Offers are in {offered}, and no exchange rate leads to {currency}."
    else:
        return
    raise InputError(Fault("currency", message))


def _quotes(book: PriceBook, terms: Terms) -> Quotes:
    choice = book.choose(terms)
    quoted = cache(partial(book.quoted, choice, quantity=terms.quantity))

    def offer(model_id: int) -> dict[str, Any] | None:
        found = quoted(model_id)
        return dict(found) if found else None

    return Quotes(
        book.model_ids,
        choice.prices,
        choice.lead_times,
        terms.currency,
        offer if book.rows else lambda _: None,
        tuple(_assumptions(book, terms)),
    )


def _assumptions(book: PriceBook, terms: Terms) -> Iterator[str]:
    if not book.currencies:
        return
    yield (
        f"Prices are in {terms.currency}, before tax and freight, from each model's cheapest offer "
        f"that is valid today for a quantity of {terms.quantity}. Where a supplier sells no fewer "
        "than a larger quantity, that whole order is counted."
    )
    if terms.max_lead_days is not None:
        yield f"Only offers that deliver within {terms.max_lead_days:g} days count."
    for code in book.currencies:
        if rate := book.rates.between(code, terms.currency):
            yield f"Offers in {code} are converted at {rate_text(rate)}."
    if lacking := book.without_rate(terms.currency):
        yield (
            f"Offers in {', '.join(lacking)} are left out of every comparison of prices, as no "
            f"exchange rate leads to {terms.currency}."
        )
    if book.has_fictional:
        yield "Any price of a fictional model or supplier is invented."


_EMPTY = _Shelf.of(_State("", date.min, ""), PriceBook([], Rates([])))
_shelves: WeakKeyDictionary[Storage, dict[int | None, _Shelf]] = WeakKeyDictionary()
_building = Lock()


def quoter_for(
    database: Storage, connection: Connection, supplier_id: int | None = None
) -> BookQuoter:
    """The prices that `connection` sees, of all suppliers or of one.

    Their arrays are rebuilt when they change, and daily.
    """
    stamp, ratings_stamp = connection.execute(_STAMPS).one()
    if not stamp:
        return BookQuoter(_EMPTY)
    state = _State(stamp, today(), ratings_stamp)
    with _building:
        shelves = _shelves.setdefault(database, {})
        shelf = shelves.get(supplier_id)
        if shelf and _still_holds(shelf, state, connection, supplier_id):
            shelf = shelf._replace(state=state)
        else:
            shelf = _Shelf.of(state, PriceBook.load(connection, None, supplier_id))
        shelves[supplier_id] = shelf
    return BookQuoter(shelf)


def _still_holds(
    shelf: _Shelf, state: _State, connection: Connection, supplier_id: int | None
) -> bool:
    """An edit of ratings leaves the book as it is. A new name or a retirement may not."""
    if shelf.state == state or shelf.state[:2] != state[:2]:
        return shelf.state == state
    if (edited := store.changed_since(connection, shelf.state.ratings_stamp)) is None:
        return False
    held = [row for model_id in edited for row in shelf.book.rows_of(model_id)]
    return held == list(offers_in_force(connection, state.day, edited, supplier_id))
