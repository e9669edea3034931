"""The cXML that we write. It is valid against versions 1.2.014 and 1.2.071."""

import uuid
from collections.abc import Sequence

from lxml import etree

from catalog.procurement.offers.items import Item, confirmation_request, flagged_description
from catalog.procurement.punchout.carts import Total
from catalog.procurement.punchout.visits import Visit
from catalog.procurement.xml_files import Element, add, add_known
from catalog.tables.base import now

_VERSION = "1.2.014"
_PROLOGUE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    f'<!DOCTYPE cXML SYSTEM "http://xml.cxml.org/schemas/cXML/{_VERSION}/cXML.dtd">\n'
)
_ENGLISH = {"{http://www.w3.org/XML/1998/namespace}lang": "en"}
# Money needs a currency even where nothing has a price, and the buyer has named none.
_LAST_RESORT_CURRENCY = "USD"
_STATUS_TEXTS = {
    200: "OK",
    400: "Bad Request",
    401: "Unauthorized",
    406: "Not Acceptable",
    429: "Too Many Requests",
    450: "Not Implemented",
    499: "Document Size Error",
    500: "Internal Server Error",
    560: "Temporary Server Error",
}


def _envelope() -> Element:
    attributes = {"payloadID": f"{uuid.uuid4()}@clutchwright", "timestamp": now().isoformat()}
    return etree.Element("cXML", attributes | {"version": _VERSION} | _ENGLISH)


def _text(root: Element) -> str:
    """ASCII with character references, which no browser or gateway can recode wrongly."""
    return _PROLOGUE + etree.tostring(root, encoding="ascii", xml_declaration=False).decode()


def _response(code: int, detail: str | None = None) -> tuple[Element, Element]:
    root = _envelope()
    response = add(root, "Response")
    status = add(response, "Status", detail, code=str(code), **_ENGLISH)
    status.set("text", _STATUS_TEXTS[code])
    return root, response


def refusal(code: int, detail: str) -> str:
    return _text(_response(code, "".join(filter(str.isprintable, detail)))[0])


def profile_response(url: str) -> str:
    root, response = _response(200)
    profile = add(response, "ProfileResponse", effectiveDate=now().isoformat())
    add(add(profile, "Transaction", requestName="ProfileRequest"), "URL", url)
    setup = add(profile, "Transaction", requestName="PunchOutSetupRequest")
    add(setup, "URL", url)
    add(setup, "Option", "create", name="operationAllowed")
    return _text(root)


def setup_response(start_url: str) -> str:
    root, response = _response(200)
    add(add(add(response, "PunchOutSetupResponse"), "StartPage"), "URL", start_url)
    return _text(root)


def order_message(visit: Visit, items: Sequence[Item], total: Total) -> str:
    """It answers the setup request, so From and To change places."""
    root, echo = _envelope(), visit.echo
    header = add(root, "Header")
    for party, credentials in ("From", echo["to"]), ("To", echo["from"]), ("Sender", echo["to"]):
        element = add(header, party)
        for domain, identity in credentials:
            add(add(element, "Credential", domain=domain), "Identity", identity)
    add(element, "UserAgent", "Clutchwright")
    message = add(add(root, "Message", deploymentMode=echo["mode"]), "PunchOutOrderMessage")
    add(message, "BuyerCookie", echo["cookie"])
    summary = add(message, "PunchOutOrderMessageHeader", operationAllowed="create")
    if any(item["unit_price"] is None for item in items):
        summary.set("quoteStatus", "pending")
    currency = total.currency or _LAST_RESORT_CURRENCY
    add(add(summary, "Total"), "Money", total.amount, currency=currency)
    for number, item in enumerate(items, start=1):
        line = add(message, "ItemIn", quantity=str(item["quantity"]), lineNumber=str(number))
        _add_item(line, item, currency, visit.buyer["cxml_unit"])
    return _text(root)


def _add_item(line: Element, item: Item, cart_currency: str, unit: str) -> None:
    identity = add(line, "ItemID")
    add(identity, "SupplierPartID", item["part_number"][:100])
    add(identity, "SupplierPartAuxiliaryID", item["model_id"])
    detail = add(line, "ItemDetail")
    currency = item["currency"] or cart_currency
    add(add(detail, "UnitPrice"), "Money", item["unit_price"] or "0.00", currency=currency)
    words = flagged_description(item)
    short_name = add(add(detail, "Description", **_ENGLISH), "ShortName", words[:50])
    short_name.tail = ". ".join(filter(None, (words, confirmation_request(item))))[:255]
    add(detail, "UnitOfMeasure", unit)
    add(detail, "Classification", item["unspsc"], domain="UNSPSC")
    add_known(detail, "Classification", item["eclass"], domain="ECLASS")
    add(detail, "ManufacturerPartID", item["model"][:100])
    add(detail, "ManufacturerName", item["maker"])
    add_known(detail, "LeadTime", item["lead_time_days"])
    add_known(detail, "Extrinsic", item["supplier"], name="Supplier")
    add_known(detail, "Extrinsic", None if item["unit_price"] else "true", name="PriceOnRequest")
    add_known(detail, "Extrinsic", confirmation_request(item), name="RatingsToConfirm")
    add_known(line, "SupplierID", item["vendor_number"], domain="VendorID")
