"""The purchasing systems that may punch out to us. One registration serves cXML and OCI."""

import hashlib
import hmac
import secrets
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Annotated, Any, NamedTuple, cast

from pydantic import AfterValidator, Field
from sqlalchemy import Connection, Select, and_, delete, insert, select, update
from typing_extensions import TypedDict

from catalog.access import throttle
from catalog.errors import CatalogError, ConflictError, NotFoundError
from catalog.procurement.currencies import Currency
from catalog.procurement.offers.ledger import Id
from catalog.procurement.offers.references import supplier_named
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.base import now
from catalog.tables.buying import buyers
from catalog.tables.procurement import suppliers
from selector.errors import Fault, quoted, refuse
from selector.quantities.fields import Name, Request

# Each one tried costs a slow hash.
MOST_CREDENTIALS = 5
# scrypt's n, r and p: 32 MB, and about a tenth of a second.
_COST = (2**15, 8, 1)
_LONGEST_OCI_UNIT = 3
_NEVER_EMPTY = ("name", "identity", "secret", "cxml_unit", "oci_unit")

UnitCode = Annotated[str, Field(pattern="^[A-Za-z0-9]{1,20}$")]


def _fits_oci(code: str) -> str:
    if len(code) > _LONGEST_OCI_UNIT:
        raise ValueError(f"OCI's field holds {_LONGEST_OCI_UNIT} characters, such as PCE or ST.")
    return code


OciUnitCode = Annotated[UnitCode, AfterValidator(_fits_oci)]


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
    cxml_unit: UnitCode = Field("EA", description="The code for a piece in cXML, such as EACH.")
    oci_unit: OciUnitCode = Field("PCE", description="The code for a piece in OCI: 3 characters.")
    supplier_id: Id | None = Field(None, description="Show and sell only this supplier's offers.")
    supplier: Name | None = Field(None, description="Its name, in place of `supplier_id`.")


class BuyerChange(Request):
    """A key that is left out is kept. Null lifts a limit, or clears the currency."""

    name: Name | None = None
    identity: Name | None = None
    secret: Name | None = Field(None, description="The old one stops working at once.")
    domain: Name | None = None
    from_identity: Name | None = None
    currency: Currency | None = None
    cxml_unit: UnitCode | None = None
    oci_unit: OciUnitCode | None = None
    supplier_id: Id | None = None
    supplier: Name | None = Field(None, description="Its name, in place of `supplier_id`.")


class Buyer(TypedDict):
    """With `supplier_id` it buys from that one alone. `supplier` is null if that was removed."""

    id: int
    name: str
    identity: str
    domain: str | None
    from_identity: str | None
    currency: str | None
    cxml_unit: str
    oci_unit: str
    supplier_id: int | None
    supplier: str | None
    created_at: datetime


class Credential(NamedTuple):
    """OCI has no domain."""

    identity: str
    secret: str
    domain: str | None = None


_SHOWN: Select[Any] = select(
    *(column for column in buyers.c if column.name in Buyer.__annotations__),
    suppliers.c.name.label("supplier"),
).outerjoin_from(buyers, suppliers, buyers.c.supplier_id == suppliers.c.id)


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
    values = _with_hash(new.model_dump()) | {"created_at": now()}
    with database.writing() as connection:
        values = _with_supplier(connection, values)
        _refuse_twin(connection, values)
        added = connection.execute(insert(buyers).values(values).returning(buyers.c.id))
        return get_buyer(connection, added.scalar_one())


def change_buyer(database: Storage, which: int | str, change: BuyerChange) -> Buyer:
    """By id or name. Its visits go on, and its lines can still be edited."""
    given = change.model_dump(exclude_unset=True)
    emptied = (name for name in _NEVER_EMPTY if given.get(name, "") is None)
    refuse(Fault(name, "This cannot be empty. Leave it out to keep it.") for name in emptied)
    values = _with_hash(given)
    with database.writing() as connection:
        old = get_buyer(connection, which)
        if values := _with_supplier(connection, values):
            _refuse_twin(connection, {**old, **values})
            connection.execute(update(buyers).where(buyers.c.id == old["id"]).values(values))
        return get_buyer(connection, old["id"])


def _with_hash(given: dict[str, Any]) -> dict[str, Any]:
    values = dict(given)
    if secret := values.pop("secret", None):
        values["secret_hash"] = _hash(secret, secrets.token_hex(16), _COST)
    return values


def _with_supplier(connection: Connection, given: dict[str, Any]) -> dict[str, Any]:
    if given.keys().isdisjoint(("supplier_id", "supplier")):
        return given
    values = dict(given)
    named = values.pop("supplier_id", None), values.pop("supplier", None)
    values["supplier_id"] = supplier_named(connection, *named)["id"] if any(named) else None
    return values


def _refuse_twin(connection: Connection, buyer: dict[str, Any]) -> None:
    same_login = and_(*(buyers.c[name] == buyer[name] for name in ("identity", "from_identity")))
    taken = select(buyers.c.name).where((buyers.c.name == buyer["name"]) | same_login)
    if holder := connection.scalar(taken.where(buyers.c.id != buyer.get("id", 0))):
        raise ConflictError(f"The buyer {quoted(holder)} has this name or identity.")


def get_buyer(connection: Connection, buyer_id: int | str) -> Buyer:
    """By id or name."""
    column = buyers.c.id if isinstance(buyer_id, int) else buyers.c.name
    if (row := connection.execute(_SHOWN.where(column == buyer_id)).first()) is None:
        shown = buyer_id if isinstance(buyer_id, int) else quoted(buyer_id)
        raise NotFoundError(f"There is no buyer {shown}.")
    return cast(Buyer, row._asdict())


def list_buyers(connection: Connection, paging: Paging) -> tuple[list[Buyer], int]:
    rows, total = page(connection, _SHOWN.order_by(buyers.c.id), paging)
    listed: list[Any] = [row._asdict() for row in rows]
    return listed, total


def remove_buyer(database: Storage, which: int | str) -> None:
    """By id or name. Its visits end at once."""
    with database.writing() as connection:
        connection.execute(delete(buyers).where(buyers.c.id == get_buyer(connection, which)["id"]))


def authenticate(
    database: Storage,
    client: str,
    credentials: Sequence[Credential],
    from_identities: Collection[str] = (),
) -> Buyer:
    """The buyer that any of the credentials proves. Failures count against `client`."""
    identities = [credential.identity for credential in credentials[:MOST_CREDENTIALS]]
    throttle.refuse_if_throttled(database, client, identities)
    for identity, secret, domain in credentials[:MOST_CREDENTIALS]:
        with database.reading() as connection:
            query = _SHOWN.add_columns(buyers.c.secret_hash).where(buyers.c.identity == identity)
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
            if row.supplier_id and row.supplier is None:
                raise ConflictError(
                    "This buyer is limited to a supplier that has been removed. "
                    "Ask the catalog's operator to change the registration."
                )
            return cast(Buyer, {name: getattr(row, name) for name in Buyer.__annotations__})
    throttle.record_failure(database, client, identities)
    raise WrongCredentialsError
