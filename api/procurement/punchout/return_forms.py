"""The form by which a buyer's browser carries the cart home."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from sqlalchemy import Connection

from api.procurement.punchout.cxml_documents import cart_field, order_message
from api.procurement.punchout.oci_fields import item_fields
from api.procurement.punchout.visiting import sheet_url
from catalog.procurement.offers.items import Item
from catalog.procurement.punchout.buyers import Buyer
from catalog.procurement.punchout.carts import CartItem, single_total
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
    buyer: Buyer,
    return_url: str | None,
    echo: dict[str, Any],
    items: Sequence[Item],
    sheet_urls: Sequence[str | None] = (),
) -> ReturnForm:
    """The address goes without its query, whose parameters are among the echoed fields."""
    own = item_fields(items, buyer["oci_unit"], echo["charset"], sheet_urls)
    action = return_url and re.sub(r"^([^?#]*)\?[^#]*", r"\1", return_url)
    return ReturnForm(action, [*map(tuple, echo["fields"]), *own], echo["target"], echo["charset"])


def return_form(connection: Connection, visit: Visit, items: Sequence[CartItem]) -> ReturnForm:
    if visit.protocol == "oci":
        sheets = [sheet_url(it["sizing"].key) if it["sizing"] else None for it in items]
        return oci_form(visit.buyer, visit.return_url, visit.echo, items, sheets)
    total = single_total(connection, items, visit.buyer["currency"])
    return ReturnForm(visit.return_url, [cart_field(order_message(visit, items, total))])


def unchanged_form(connection: Connection, visit: Visit) -> ReturnForm:
    """Ends a cXML visit, and leaves the buyer's lines as they are."""
    total = single_total(connection, [], visit.buyer["currency"])
    message = order_message(visit, [], total, is_unchanged=True)
    return ReturnForm(visit.return_url, [cart_field(message)])
