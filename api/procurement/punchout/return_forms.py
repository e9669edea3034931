"""The form by which a buyer's browser carries the cart home."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from sqlalchemy import Connection

from api.procurement.punchout.cxml_documents import order_message
from api.procurement.punchout.oci_fields import item_fields
from catalog.procurement.offers.items import Item
from catalog.procurement.punchout.buyers import Buyer
from catalog.procurement.punchout.carts import single_total
from catalog.procurement.punchout.visits import Visit


@dataclass(frozen=True)
class ReturnForm:
    action: str | None
    fields: Sequence[tuple[str, str]]
    target: str = "_self"
    charset: str = "UTF-8"

    @property
    def policy_source(self) -> str:
        """The whole scheme: browsers hold the buyer's own redirects to the policy as well."""
        scheme = urlsplit(self.action or "").scheme
        return {"http": "http: https:", "https": "https:", "sapevent": "sapevent:"}.get(scheme, "")


def oci_form(
    buyer: Buyer, return_url: str | None, echo: dict[str, Any], items: Sequence[Item]
) -> ReturnForm:
    fields = [*map(tuple, echo["fields"]), *item_fields(items, buyer["oci_unit"], echo["charset"])]
    return ReturnForm(return_url, fields, echo["target"], echo["charset"])


def return_form(connection: Connection, visit: Visit, items: Sequence[Item]) -> ReturnForm:
    if visit.protocol == "oci":
        return oci_form(visit.buyer, visit.return_url, visit.echo, items)
    total = single_total(connection, items, visit.buyer["currency"])
    return ReturnForm(visit.return_url, [("cxml-urlencoded", order_message(visit, items, total))])
