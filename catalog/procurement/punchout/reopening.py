"""Rebuilds a cart from the lines that a buyer's system sends back, to edit or inspect them."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, insert

from catalog.models import store
from catalog.procurement.offers.offers import NAMED_OFFERS
from catalog.procurement.offers.price_book import is_in_force, today
from catalog.procurement.punchout.buyers import Buyer
from catalog.procurement.punchout.references import Reference, read_reference
from catalog.procurement.punchout.sizings import find_sizings
from catalog.tables.buying import cart_lines, sizings
from catalog.tables.procurement import offers, suppliers
from selector.errors import quoted
from selector.report.answer import halves


class SentLine(NamedTuple):
    """`reference` is the id that we gave the line, where the buyer's system has kept it."""

    part_number: str
    reference: str
    vendor_number: str | None
    quantity: int


def refill_cart(
    connection: Connection, buyer: Buyer, visit_id: int, lines: Sequence[SentLine]
) -> tuple[list[str], list[str]]:
    """Says which lines could not be rebuilt, and which came back without their selection."""
    lost, unsized = [], []
    for line in lines:
        reference = _identified(connection, buyer, line)
        if reference is None or not store.load(connection, [reference.model_id]):
            lost.append(f"Part {quoted(line.part_number)} is not known to this catalog.")
            continue
        sizing_id = _sizing_id(connection, buyer, reference)
        if reference.sizing_key and sizing_id is None:
            unsized.append(f"The selection of part {quoted(line.part_number)} is no longer kept.")
        values = {"model_id": reference.model_id, "offer_id": reference.offer_id}
        connection.execute(
            insert(cart_lines).values(
                visit_id=visit_id, quantity=line.quantity, sizing_id=sizing_id, missing=[], **values
            )
        )
    return lost, unsized


def _identified(connection: Connection, buyer: Buyer, line: SentLine) -> Reference | None:
    """Where the id names no offer, the part number does, if it means only one."""
    given = read_reference(connection, line.reference)
    if line.reference and (given is None or given.offer_id):
        return given
    query = NAMED_OFFERS.where(offers.c.part_number == line.part_number, is_in_force(today()))
    known = {
        offers.c.model_id: given and given.model_id,
        offers.c.supplier_id: buyer["supplier_id"],
        suppliers.c.vendor_number: line.vendor_number,
    }
    query = query.where(*(column == value for column, value in known.items() if value))
    rows = connection.execute(query.order_by(offers.c.id)).all()
    if len({(row.model_id, row.supplier_id) for row in rows}) != 1:
        return given
    return Reference(rows[0].model_id, rows[0].id, given.sizing_key if given else None)


def _sizing_id(connection: Connection, buyer: Buyer, reference: Reference) -> int | None:
    """Only the buyer's own, and only for a model that it sized."""
    own = sizings.c.buyer_id == buyer["id"], sizings.c.key == reference.sizing_key
    for sizing in find_sizings(connection, *own):
        if any(unit["id"] == reference.model_id for unit in halves(sizing.candidate).values()):
            return sizing.id
    return None
