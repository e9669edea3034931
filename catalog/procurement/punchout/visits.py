"""A buyer's visit. Its key travels in the address, as a frame may have no cookies."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal
from urllib.parse import urlsplit

from sqlalchemy import Connection, delete, insert, select, update

from catalog.access.tokens import hashed, new_secret
from catalog.errors import CatalogError
from catalog.procurement.punchout.buyers import Buyer, get_buyer
from catalog.procurement.punchout.reopening import SentLine, refill_cart
from catalog.storage.transactions import Storage
from catalog.tables.base import now
from catalog.tables.buying import visits
from selector.errors import Fault, InputError

START_LIFETIME = timedelta(minutes=10)
VISIT_LIFETIME = timedelta(hours=4)
LONGEST_URL = 4000

Protocol = Literal["cxml", "oci"]
Operation = Literal["create", "edit", "inspect"]


class VisitOverError(CatalogError):
    def __init__(self) -> None:
        super().__init__(
            "This link has expired. Go back to your purchasing system, and open the catalog again."
        )


@dataclass(frozen=True)
class Visit:
    """`echo` is what the protocol sends back. Without a `return_url` there is no cart."""

    id: int
    buyer: Buyer
    protocol: Protocol
    return_url: str | None
    echo: dict[str, Any]

    @property
    def operation(self) -> Operation:
        operation: Operation = self.echo.get("operation", "create")
        return operation

    @property
    def may_shop(self) -> bool:
        return self.return_url is not None and self.operation != "inspect"


def checked_return_url(url: str | None, field: str) -> str:
    """Only the buyer's browser ever goes there."""
    url = (url or "").strip()
    with suppress(ValueError):
        parts = urlsplit(url)
        is_web = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        is_sap = parts.scheme == "sapevent" and parts.path
        if (is_web or is_sap) and len(url) <= LONGEST_URL and url.isprintable():
            return url
    raise InputError(Fault(field, "Give an address that starts with https:, http: or SAPEVENT:."))


def open_visit(
    database: Storage,
    buyer: Buyer,
    protocol: Protocol,
    return_url: str | None,
    echo: dict[str, Any],
    lines: Sequence[SentLine] = (),
) -> str:
    """The secret of its start link. The cart starts with `lines`."""
    secret = new_secret()
    with database.writing() as connection:
        get_buyer(connection, buyer["id"])
        connection.execute(delete(visits).where(visits.c.created_at <= now() - VISIT_LIFETIME))
        added = insert(visits).values(
            buyer_id=buyer["id"],
            protocol=protocol,
            return_url=return_url,
            echo=echo,
            start_hash=hashed(secret),
            created_at=now(),
        )
        visit_id = connection.execute(added.returning(visits.c.id)).scalar_one()
        if lines:
            lost, unsized = refill_cart(connection, buyer, visit_id, lines)
            echo = echo | {"lost": lost, "unsized": unsized}
            connection.execute(update(visits).where(visits.c.id == visit_id).values(echo=echo))
    return secret


def enter_visit(database: Storage, start_secret: str) -> str:
    """The visit's key. A start link that is opened again gives a new key, and ends the old one."""
    key = new_secret()
    is_fresh = (visits.c.start_hash == hashed(start_secret)) & (
        visits.c.created_at > now() - START_LIFETIME
    )
    with database.reading() as connection:
        visit_id = connection.scalar(select(visits.c.id).where(is_fresh))
    if visit_id is None:
        raise VisitOverError
    with database.writing() as connection:
        connection.execute(update(visits).where(is_fresh).values(key_hash=hashed(key)))
    return key


def live_visit(connection: Connection, key: str) -> Visit:
    query = select(visits).where(
        visits.c.key_hash == hashed(key), visits.c.created_at > now() - VISIT_LIFETIME
    )
    if (row := connection.execute(query).first()) is None:
        raise VisitOverError
    buyer = get_buyer(connection, row.buyer_id)
    return Visit(row.id, buyer, row.protocol, row.return_url, row.echo)
