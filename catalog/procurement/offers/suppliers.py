"""Those who sell the models."""

from collections.abc import Container
from typing import Annotated, Any

from pydantic import AfterValidator, Field, StringConstraints
from sqlalchemy import Connection, select
from typing_extensions import TypedDict

from catalog.errors import ConflictError
from catalog.models import history
from catalog.models.history import Cause, Change
from catalog.procurement.offers import ledger
from catalog.procurement.offers.ledger import OFFER, SUPPLIER, Record
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.procurement import offers, suppliers
from selector.errors import quoted
from selector.quantities.fields import Name, Note, storable
from selector.quantities.numerals import plain_text

# SAP's limit. A number that was cut short would name another vendor.
LONGEST_VENDOR_NUMBER = 10

VendorNumber = Annotated[
    str,
    StringConstraints(strip_whitespace=True, max_length=LONGEST_VENDOR_NUMBER),
    AfterValidator(storable),
]


class SupplierBody(ledger.Body):
    """A supplier to write. In a PATCH, a key that is left out is kept."""

    name: Name | None = None
    vendor_number: VendorNumber | None = Field(None, description="Its number in your ERP system.")
    email: Name | None = None
    note: Note | None = None
    fictional: bool = Field(False, strict=True, description="Example data, labelled as such.")


class Supplier(TypedDict):
    """`revision` last changed the supplier, and is its ETag."""

    id: int
    name: str
    vendor_number: str | None
    email: str | None
    note: str | None
    fictional: bool
    revision: int


def name_key(name: str) -> str:
    return plain_text(name).casefold()


def suppliers_by_name(connection: Connection) -> dict[str, Supplier]:
    """By `name_key`, as names that differ only in case or spacing are one supplier."""
    rows: Any = connection.execute(select(suppliers).order_by(suppliers.c.name))
    return {name_key(row.name): row._asdict() for row in rows}


def new_record(name: str, fictional: bool = False) -> Record:
    return SUPPLIER.applied(SupplierBody(name=name, fictional=fictional), {})


def get_supplier(connection: Connection, supplier_id: int) -> Supplier:
    supplier: Supplier = SUPPLIER.row(connection, supplier_id)
    return supplier


def list_suppliers(connection: Connection, paging: Paging) -> tuple[list[Supplier], int]:
    rows, total = page(connection, select(suppliers).order_by(suppliers.c.name), paging)
    listed: list[Any] = [row._asdict() for row in rows]
    return listed, total


def create_supplier(database: Storage, body: SupplierBody, actor: str) -> Supplier:
    with database.writing() as connection:
        return _save(connection, history.next_id(connection, SUPPLIER.name), None, body, actor)


def change_supplier(
    database: Storage, supplier_id: int, body: SupplierBody, seen: Container[str], actor: str
) -> Supplier:
    with database.writing() as connection:
        old = SUPPLIER.as_seen(connection, supplier_id, seen)
        return _save(connection, supplier_id, old, body, actor)


def _save(
    connection: Connection, supplier_id: int, old: Record | None, body: SupplierBody, actor: str
) -> Supplier:
    new = SUPPLIER.applied(body, old or {"fictional": False})
    ledger.require(new, "name")
    holder = suppliers_by_name(connection).get(name_key(new["name"]))
    if holder and holder["id"] != supplier_id:
        raise ConflictError(f"{quoted(holder['name'])} already exists, as supplier {holder['id']}.")
    summary = f"Supplier {new['name']}"
    ledger.save_one(connection, SUPPLIER, Change(supplier_id, old, new), actor, summary)
    return get_supplier(connection, supplier_id)


def remove_supplier(
    database: Storage, supplier_id: int, seen: Container[str], actor: str, with_offers: bool
) -> None:
    with database.writing() as connection:
        old = SUPPLIER.as_seen(connection, supplier_id, seen)
        rows = connection.execute(select(offers).where(offers.c.supplier_id == supplier_id))
        its_offers = [Change(row["id"], OFFER.record_of(row), None) for row in rows.mappings()]
        if its_offers and not with_offers:
            raise ConflictError(
                f"{old['name']} has {len(its_offers)} offers. "
                "Remove them first, or remove the supplier with_offers."
            )
        changed = {OFFER: its_offers, SUPPLIER: [Change(supplier_id, old, None)]}
        ledger.save(connection, changed, Cause(actor, "remove", f"Supplier {old['name']}"))
