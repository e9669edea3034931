"""The purchasing systems that may punch out to us. One registration serves cXML and OCI."""

import hashlib
import hmac
import secrets
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Annotated, Any, NamedTuple, cast

from pydantic import Field
from sqlalchemy import Connection, Select, delete, insert, select
from typing_extensions import TypedDict

from catalog.access import throttle
from catalog.errors import CatalogError, ConflictError, NotFoundError
from catalog.procurement.currencies import Currency
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.base import now
from catalog.tables.buying import buyers
from selector.errors import quoted
from selector.quantities.fields import Name, Request

# Each one tried costs a slow hash.
MOST_CREDENTIALS = 5
# scrypt's n, r and p: 32 MB, and about a tenth of a second.
_COST = (2**15, 8, 1)

UnitCode = Annotated[str, Field(pattern="^[A-Za-z0-9]{1,3}$")]


class WrongCredentialsError(CatalogError):
    def __init__(self) -> None:
        super().__init__("The identity or the secret is wrong.")


class NewBuyer(Request):
    name: Name
    identity: Name = Field(description="cXML: the Sender's Identity. OCI: USERNAME.")
    secret: Name = Field(description="cXML: SharedSecret. OCI: PASSWORD. Only its hash is kept.")
    domain: Name | None = Field(None, description="The Sender's domain; by default any.")
    from_identity: Name | None = Field(
        None, description="The From Identity, where a network sends for several buyers."
    )
    currency: Currency | None = Field(None, description="For comparing offers, and the total.")
    cxml_unit: UnitCode = Field("EA", description="The code for a piece in cXML.")
    oci_unit: UnitCode = Field("PCE", description="The code for a piece in OCI.")


class Buyer(TypedDict):
    id: int
    name: str
    identity: str
    domain: str | None
    from_identity: str | None
    currency: str | None
    cxml_unit: str
    oci_unit: str
    created_at: datetime


class Credential(NamedTuple):
    """OCI has no domain."""

    identity: str
    secret: str
    domain: str | None = None


_SHOWN: Select[Any] = select(*(buyers.c[name] for name in Buyer.__annotations__))


def _hash(secret: str, salt: str, cost: Sequence[int]) -> str:
    n, r, p = cost
    digest = hashlib.scrypt(
        secret.encode(errors="replace"), salt=salt.encode(), n=n, r=r, p=p, maxmem=256 * n * r
    )
    return f"scrypt:{n}:{r}:{p}:{salt}:{digest.hex()}"


def _is_right(secret: str, stored: str) -> bool:
    _, *cost, salt, _ = stored.split(":")
    return hmac.compare_digest(_hash(secret, salt, [int(part) for part in cost]), stored)


def add_buyer(database: Storage, new: NewBuyer) -> Buyer:
    values = new.model_dump(exclude={"secret"})
    values |= {"secret_hash": _hash(new.secret, secrets.token_hex(16), _COST), "created_at": now()}
    same_login = (buyers.c.identity == new.identity) & (buyers.c.from_identity == new.from_identity)
    with database.writing() as connection:
        taken = select(buyers.c.name).where((buyers.c.name == new.name) | same_login)
        if holder := connection.scalar(taken):
            raise ConflictError(f"The buyer {quoted(holder)} has this name or identity.")
        added = connection.execute(insert(buyers).values(values).returning(buyers.c.id))
        return get_buyer(connection, added.scalar_one())


def get_buyer(connection: Connection, buyer_id: int) -> Buyer:
    if (row := connection.execute(_SHOWN.where(buyers.c.id == buyer_id)).first()) is None:
        raise NotFoundError(f"There is no buyer {buyer_id}.")
    return cast(Buyer, row._asdict())


def list_buyers(connection: Connection, paging: Paging) -> tuple[list[Buyer], int]:
    rows, total = page(connection, _SHOWN.order_by(buyers.c.id), paging)
    listed: list[Any] = [row._asdict() for row in rows]
    return listed, total


def remove_buyer(database: Storage, which: int | str) -> None:
    """By id or name. Its visits end at once."""
    column = buyers.c.id if isinstance(which, int) else buyers.c.name
    with database.writing() as connection:
        if connection.execute(delete(buyers).where(column == which)).rowcount == 0:
            raise NotFoundError(f"There is no buyer {quoted(which)}.")


def authenticate(
    database: Storage,
    client: str,
    credentials: Sequence[Credential],
    from_identities: Collection[str] = (),
) -> Buyer:
    """The buyer that any of the credentials proves. Failures count against `client`."""
    throttle.refuse_if_throttled(database, client)
    for identity, secret, domain in credentials[:MOST_CREDENTIALS]:
        with database.reading() as connection:
            query = select(buyers).where(buyers.c.identity == identity)
            rows = connection.execute(query.order_by(buyers.c.from_identity.nulls_last())).all()
        fitting = (
            row
            for row in rows
            if row.from_identity in (None, *from_identities)
            and (None in (domain, row.domain) or row.domain.casefold() == str(domain).casefold())
        )
        if (row := next(fitting, None)) is None:
            # Takes as long as a wrong secret, so that the time gives no identity away.
            _hash(secret, "", _COST)
        elif _is_right(secret, row.secret_hash):
            return cast(Buyer, {name: getattr(row, name) for name in Buyer.__annotations__})
    throttle.record_failure(database, client)
    raise WrongCredentialsError
