"""What one buyer can buy, and on which offer."""

from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import Connection

from catalog.models import store
from catalog.procurement.offers.caveats import Caveats
from catalog.procurement.offers.items import Item, item_of, motor_remark
from catalog.procurement.offers.price_book import PriceBook, Terms
from catalog.procurement.punchout.buyers import Buyer
from catalog.procurement.punchout.references import Reference, heirs


class Assortment:
    """Some models with today's offers: only those of the buyer's supplier, where it has one."""

    def __init__(self, connection: Connection, buyer: Buyer, model_ids: Collection[int]) -> None:
        self._connection, self._buyer = connection, buyer
        self.records = store.load(connection, model_ids)
        self._book = PriceBook.load(connection, self.records.keys(), buyer["supplier_id"])

    def obstacle(self, model_id: int) -> str | None:
        """Why the model cannot go in a cart."""
        if (record := self.records.get(model_id)) is None:
            return f"Model {model_id} is not in the catalog."
        if record["status"] != "active":
            return f"{record['model']} is discontinued."
        if remark := motor_remark(record):
            return remark
        if self._buyer["supplier_id"] and not self._book.rows_of(model_id):
            return f"{self._buyer['supplier'] or 'Your supplier'} does not offer {record['model']}."
        return None

    def offers(self, model_id: int, offer_id: int | None = None) -> Sequence[Any]:
        """All the model's, or those that stand for one offer today."""
        rows = self._book.rows_of(model_id)
        return heirs(self._connection, offer_id, rows) if offer_id else rows

    def item(
        self, model_id: int, quantity: int, among: Sequence[Any], caveats: Caveats | None = None
    ) -> Item:
        """On the cheapest of some of its `offers`."""
        own = PriceBook(among, self._book.rates)
        offer = own.best(model_id, Terms(quantity, self._buyer["currency"] or own.main_currency))
        return item_of(model_id, self.records[model_id], quantity, offer, caveats)


def validated(
    connection: Connection, buyer: Buyer, reference: Reference, quantity: int
) -> Item | None:
    """A line at today's price. It never changes to another supplier or part."""
    model_id, offer_id, _ = reference
    assortment = Assortment(connection, buyer, [model_id])
    offers = assortment.offers(model_id, offer_id)
    if assortment.obstacle(model_id) or (offer_id and not offers):
        return None
    return assortment.item(model_id, quantity, offers)
