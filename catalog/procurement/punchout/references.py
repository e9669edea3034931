"""The id under which a buyer's system knows a line, and the offer that it means today."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from catalog.models.history import change_of
from catalog.procurement.offers.ledger import OFFER, Record
from catalog.tables.base import LARGEST_ID
from catalog.tables.history import changes

_FORM = re.compile(r"0*([0-9]{1,10})(?:-([0-9]{1,10})(?:-([0-9a-f]{1,64}))?)?")


class Reference(NamedTuple):
    """A model's id alone, as release 0.1.0 gave it, leaves the offer open.

    >>> [str(Reference(*parts)) for parts in ((7,), (7, 12), (7, None, "ab"))]
    ['7', '7-12', '7-0-ab']
    """

    model_id: int
    offer_id: int | None = None
    sizing_key: str | None = None

    def __str__(self) -> str:
        if self.sizing_key:
            return f"{self.model_id}-{self.offer_id or 0}-{self.sizing_key}"
        return f"{self.model_id}-{self.offer_id}" if self.offer_id else str(self.model_id)


def read_reference(connection: Connection, text: str) -> Reference | None:
    """None for one that we cannot have given. An offer that moved to another model is followed."""
    if (found := _FORM.fullmatch(text.strip().lower())) is None:
        return None
    model_id, offer_id = int(found[1]), int(found[2] or 0)
    if not (1 <= model_id <= LARGEST_ID and offer_id <= LARGEST_ID):
        return None
    if offer_id:
        past = _past(connection, offer_id)
        # After a restore from a backup, the offer's id may have gone to another model.
        if all(record["model_id"] != model_id for record in past):
            return None
        model_id = past[-1]["model_id"]
    return Reference(model_id, offer_id or None, found[3])


def _past(connection: Connection, offer_id: int) -> list[Record]:
    """Oldest first. The history also knows an offer that was removed."""
    query = select(changes).where(changes.c.kind == OFFER.name, changes.c.entity_id == offer_id)
    rows = connection.execute(query.order_by(changes.c.revision))
    return [record for row in rows if (record := change_of(row).new)]


def heirs(connection: Connection, offer_id: int, in_force: Sequence[Any]) -> list[Any]:
    """The offer itself, or else the same supplier's for the same part, as from a later list."""
    if itself := [row for row in in_force if row.id == offer_id]:
        return itself
    if not (past := _past(connection, offer_id)):
        return []
    part = past[-1]["supplier_id"], past[-1]["part_number"]
    same = [row for row in in_force if (row.supplier_id, row.part_number) == part]
    return [row for row in same if row.currency == past[-1]["currency"]] or same
