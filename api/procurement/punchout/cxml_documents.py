"""The cXML that we write. It is valid against versions 1.2.014 and 1.2.071."""

import base64
import textwrap
import uuid
from collections.abc import Sequence

from lxml import etree

from api.procurement.punchout.visiting import sheet_url
from catalog.procurement.offers.caveats import confirmation_request
from catalog.procurement.offers.items import Item, flagged_description, money_text
from catalog.procurement.punchout.carts import CartItem, Total
from catalog.procurement.punchout.references import Reference
from catalog.procurement.punchout.visits import Visit
from catalog.procurement.xml_files import Element, add, add_known, parse_xml
from catalog.tables.base import now

_VERSION = "1.2.014"
_PROLOGUE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    f'<!DOCTYPE cXML SYSTEM "http://xml.cxml.org/schemas/cXML/{_VERSION}/cXML.dtd">\n'
)
_ENGLISH = {"{http://www.w3.org/XML/1998/namespace}lang": "en"}
# Money needs a currency even where nothing has a price, and the buyer has named none.
_LAST_RESORT_CURRENCY = "USD"
_LONGEST_SHORT_NAME = 50
_LONGEST_DESCRIPTION = 255
_MORE = " More conditions apply."
_STATUS_TEXTS = {
    200: "OK",
    204: "No Content",
    400: "Bad Request",
    401: "Unauthorized",
    406: "Not Acceptable",
    409: "Conflict",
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


def _add_status(parent: Element, code: int, detail: str | None = None) -> None:
    add(parent, "Status", detail, code=str(code), **_ENGLISH).set("text", _STATUS_TEXTS[code])


def _response(code: int, detail: str | None = None) -> tuple[Element, Element]:
    root = _envelope()
    response = add(root, "Response")
    _add_status(response, code, detail)
    return root, response


def ping_response() -> str:
    return _text(_response(200, "Post a ProfileRequest or a PunchOutSetupRequest here.")[0])


def refusal(code: int, detail: str) -> str:
    return _text(_response(code, "".join(filter(str.isprintable, detail)))[0])


def profile_response(url: str) -> str:
    root, response = _response(200)
    profile = add(response, "ProfileResponse", effectiveDate=now().isoformat())
    add(add(profile, "Transaction", requestName="ProfileRequest"), "URL", url)
    setup = add(profile, "Transaction", requestName="PunchOutSetupRequest")
    add(setup, "URL", url)
    add(setup, "Option", "edit", name="operationAllowed")
    return _text(root)


def setup_response(start_url: str) -> str:
    root, response = _response(200)
    add(add(add(response, "PunchOutSetupResponse"), "StartPage"), "URL", start_url)
    return _text(root)


def cart_field(message: Element) -> tuple[str, str]:
    """The form field. A name outside ASCII, in the buyer's cookie, has no character reference."""
    names = (name for it in message.iter() for name in (it.tag, *it.attrib, *it.nsmap))
    if all(str(name).isascii() for name in names):
        return "cxml-urlencoded", _text(message)
    document = _PROLOGUE + etree.tostring(message, encoding="unicode")
    return "cxml-base64", base64.b64encode(document.encode()).decode()


def order_message(
    visit: Visit, items: Sequence[CartItem], total: Total, is_unchanged: bool = False
) -> Element:
    """It answers the setup request, so From and To change places.

    After an edit, a message without items deletes the buyer's lines, unless its status is 204.
    """
    root, echo = _envelope(), visit.echo
    header = add(root, "Header")
    for party, credentials in ("From", echo["to"]), ("To", echo["from"]), ("Sender", echo["to"]):
        element = add(header, party)
        for domain, identity in credentials:
            add(add(element, "Credential", domain=domain), "Identity", identity)
    add(element, "UserAgent", "Clutchwright")
    wrapper = add(root, "Message", deploymentMode=echo["mode"])
    if is_unchanged:
        _add_status(wrapper, 204)
    message = add(wrapper, "PunchOutOrderMessage")
    cookie = add(message, "BuyerCookie", echo["cookie"])
    if whole := echo.get("cookie_xml"):
        cookie.extend(parse_xml(whole))
    summary = add(message, "PunchOutOrderMessageHeader", operationAllowed="edit")
    if any(item["unit_price"] is None for item in items):
        summary.set("quoteStatus", "pending")
    currency = total.currency or _LAST_RESORT_CURRENCY
    add(add(summary, "Total"), "Money", total.amount, currency=currency)
    for number, item in enumerate(items, start=1):
        line = add(message, "ItemIn", quantity=str(item["quantity"]), lineNumber=str(number))
        _add_item(line, item, currency, visit.buyer["cxml_unit"])
    return root


def _descriptions(item: Item) -> tuple[str, str]:
    """The short name, and the rest: a buyer's system shows the one after the other."""
    words = flagged_description(item).removesuffix(f", {item['maker']}")
    short = textwrap.wrap(words, _LONGEST_SHORT_NAME, break_on_hyphens=False, expand_tabs=False)[0]
    room = _LONGEST_DESCRIPTION - len(short)
    rest = f"{words[len(short) :]} by {item['maker']}."[:room]
    # Whole sentences only, since a figure that is cut short is another figure.
    asked = item["questions"] or [confirmation_request(item) or ""]
    said = list(filter(None, (item["scope"], item["supposition"], *asked)))
    if len(whole := " ".join([rest, *said])) <= room:
        return short, whole
    for sentence in said:
        if len(f"{rest} {sentence}{_MORE}") <= room:
            rest += f" {sentence}"
    return short, (rest + _MORE)[:room]


def _add_item(line: Element, item: CartItem, cart_currency: str, unit: str) -> None:
    key = item["sizing"].key if item["sizing"] else None
    sheet = key and sheet_url(key)
    identity = add(line, "ItemID")
    add(identity, "SupplierPartID", item["part_number"][:100])
    add(identity, "SupplierPartAuxiliaryID", Reference(item["model_id"], item["offer_id"], key))
    detail = add(line, "ItemDetail")
    currency = item["currency"] or cart_currency
    price = money_text(item["unit_price"] or "0.00", currency)
    add(add(detail, "UnitPrice"), "Money", price, currency=currency)
    short, rest = _descriptions(item)
    add(add(detail, "Description", **_ENGLISH), "ShortName", short).tail = rest
    add(detail, "UnitOfMeasure", unit)
    add(detail, "Classification", item["unspsc"], domain="UNSPSC")
    add_known(detail, "Classification", item["eclass"], domain="ECLASS")
    add(detail, "ManufacturerPartID", item["model"][:100])
    add(detail, "ManufacturerName", item["maker"])
    add_known(detail, "URL", sheet)
    add_known(detail, "LeadTime", item["lead_time_days"])
    extras = {
        "Supplier": item["supplier"],
        "PriceOnRequest": None if item["unit_price"] else "true",
        "Checked": item["scope"],
        "SupposedRatings": item["supposition"],
        "RatingsToConfirm": confirmation_request(item),
        "CalculationSheet": sheet,
    }
    for name, text in extras.items():
        add_known(detail, "Extrinsic", text, name=name)
    add_known(line, "SupplierID", item["vendor_number"], domain="VendorID")
