"""The change feed: everything that the revisions after a given one did, oldest first."""

from datetime import datetime
from typing import Any, Literal, NamedTuple

from pydantic import Field
from sqlalchemy import Connection, Row, case, select
from typing_extensions import TypedDict

from catalog.models import history
from catalog.models.documents import ModelDocument, document
from catalog.procurement.offers.ledger import OFFER, RATE, SUPPLIER
from catalog.procurement.offers.offers import ADDED_FIELDS, OfferRecord
from catalog.procurement.offers.rates import ExchangeRate
from catalog.procurement.offers.suppliers import Supplier
from catalog.storage.paging import Paging, page
from catalog.tables.base import LARGEST_ID
from catalog.tables.history import catalog_state, changes, revisions
from selector.errors import Fault, InputError

_PRICE_KINDS = (SUPPLIER.name, OFFER.name, RATE.name)
# Within a revision, an offer comes after the supplier that it needs, and goes before it.
_STEP = case((changes.c.kind != OFFER.name, 1), (changes.c.new.is_(None), 0), else_=2)


class FeedQuery(Paging):
    since: int = Field(0, ge=0, le=LARGEST_ID, description="The last revision that you have.")


class FeedEntry(TypedDict):
    """`record` is the whole thing after the change, or null once it is removed."""

    revision: int
    at: datetime
    kind: Literal["model", "supplier", "offer", "exchange_rate"]
    id: int
    change: Literal["created", "updated", "retired", "removed"]
    record: ModelDocument | OfferRecord | Supplier | ExchangeRate | None


class Feed(NamedTuple):
    entries: list[FeedEntry]
    total: int
    revision: int


def read_feed(connection: Connection, query: FeedQuery, with_prices: bool) -> Feed:
    """New revisions only add to the end, so that the pages of one `since` never shift."""
    current = connection.execute(select(catalog_state.c.revision)).scalar_one()
    if query.since > current:
        message = (
            f"The catalog is only at revision {current}. If it was restored from a backup, "
            "start again from since=0."
        )
        raise InputError(Fault("since", message))
    if history.is_lost(connection, query.since):
        message = (
            f"What followed revision {query.since} was lost with a damaged database. "
            "Empty your copy, and start again from since=0."
        )
        raise InputError(Fault("since", message))
    kinds = (history.MODEL, *_PRICE_KINDS) if with_prices else (history.MODEL,)
    wanted = (
        select(changes, revisions.c.at)
        .join(revisions)
        .where(changes.c.revision > query.since, changes.c.kind.in_(kinds))
        .order_by(changes.c.revision, _STEP, changes.c.kind, changes.c.entity_id)
    )
    rows, total = page(connection, wanted, query)
    return Feed([_entry(row) for row in rows], total, current)


def _entry(row: Row[Any]) -> FeedEntry:
    id_, old, new = history.change_of(row)
    change: Any = "updated" if old and new else "created" if new else "removed"
    record: Any = new and {"id": id_, **new, "revision": row.revision}
    if new and row.kind == OFFER.name:
        record = ADDED_FIELDS | record
    if new and row.kind == history.MODEL:
        record = document(id_, new, row.revision)
        if old and (old["status"], new["status"]) == ("active", "discontinued"):
            change = "retired"
    return {
        "revision": row.revision,
        "at": row.at,
        "kind": row.kind,
        "id": id_,
        "change": change,
        "record": record,
    }
