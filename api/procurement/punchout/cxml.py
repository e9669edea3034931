"""cXML requests, read leniently: real ones break the DTD's order and its timestamps."""

import codecs
from contextlib import suppress
from typing import get_args

from flask import Blueprint, Response, request, url_for
from lxml import etree
from werkzeug.exceptions import NotImplemented as Unsupported

from api.access import allow
from api.context import database
from api.procurement.punchout import cxml_documents
from api.procurement.punchout.visiting import buyers_problem
from catalog.procurement.punchout import buyers, visits
from catalog.procurement.punchout.buyers import MOST_CREDENTIALS, Buyer, Credential
from catalog.procurement.punchout.carts import MOST_LINES, sent_quantity
from catalog.procurement.punchout.reopening import SentLine
from catalog.procurement.punchout.visits import Operation
from catalog.procurement.xml_files import (
    Element,
    UnreadableXmlError,
    child,
    child_text,
    children,
    local_name,
    parse_xml,
)
from selector.errors import Fault, InputError, TooLargeError, quoted

routes = Blueprint("cxml", __name__)

LARGEST_REQUEST = 256_000
# A line that comes back for an edit carries its address and its accounts.
_BYTES_A_LINE = 8_000
_LARGEST_BODY = LARGEST_REQUEST + MOST_LINES * _BYTES_A_LINE
_CHARSET_ALIASES = {"windows-31j": "cp932", "x-sjis": "cp932"}
# Python decodes these too, but they are no character sets.
_NO_CHARSETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined")
_CODE_OF_STATUS = {401: 401, 409: 409, 413: 499, 429: 429, 500: 500, 501: 450, 503: 560}


def _answer(document: str) -> Response:
    return Response(document, mimetype="text/xml")


@routes.errorhandler(Exception)
def _refuse(error: Exception) -> Response:
    """With HTTP 200: to a cXML client any other status is a failure of the transport."""
    if isinstance(error, UnreadableXmlError):
        return _answer(cxml_documents.refusal(406, error.faults[0].message))
    problem = buyers_problem(error)
    response = _answer(
        cxml_documents.refusal(_CODE_OF_STATUS.get(problem.status, 400), problem.detail)
    )
    response.headers.update(problem.headers)
    return response


@routes.get("/punchout/cxml")
@allow("public")
def ping() -> Response:
    """Buyers' systems call this to see that the site is up."""
    return _answer(cxml_documents.ping_response())


def _charset() -> str | None:
    """That of the HTTP header, which outranks the document's own."""
    if not (name := request.mimetype_params.get("charset", "").strip().lower()):
        return None
    with suppress(LookupError, ValueError):
        if (known := codecs.lookup(_CHARSET_ALIASES.get(name, name)).name) not in _NO_CHARSETS:
            return known
    raise UnreadableXmlError(f"The charset {quoted(name)} is not supported. Use UTF-8.")


def _document() -> Element:
    if len(data := request.get_data()) < _LARGEST_BODY:
        root = parse_xml(data, _charset())
        if len(data) < LARGEST_REQUEST + _BYTES_A_LINE * len(root.findall(".//{*}ItemOut")):
            return root
    message = f"The limit is {LARGEST_REQUEST:,} bytes, and {_BYTES_A_LINE:,} for each ItemOut."
    raise TooLargeError(Fault("cXML", message))


@routes.post("/punchout/cxml")
@allow("public", largest_body=_LARGEST_BODY)
def receive() -> Response:
    root = _document()
    header, wrapper = child(root, "Header"), child(root, "Request")
    if local_name(root) != "cXML" or header is None or wrapper is None or len(wrapper) == 0:
        raise InputError(Fault("cXML", "Send a cXML document with a Header and a Request."))
    buyer = _authenticate(header)
    if child(wrapper, "ProfileRequest") is not None:
        return _answer(cxml_documents.profile_response(url_for(".receive", _external=True)))
    if (setup := child(wrapper, "PunchOutSetupRequest")) is None:
        raise Unsupported(
            f"{quoted(local_name(wrapper[0]))} is not supported. "
            "This catalog takes ProfileRequest and PunchOutSetupRequest."
        )
    return _set_up(buyer, header, setup, wrapper.get("deploymentMode", ""))


def _credentials(header: Element, party: str) -> list[Credential]:
    return [
        Credential(identity, child_text(it, "SharedSecret") or "", it.get("domain", "").strip())
        for it in children(child(header, party), "Credential")
        if (identity := child_text(it, "Identity"))
    ][:MOST_CREDENTIALS]


def _authenticate(header: Element) -> Buyer:
    senders = [credential for credential in _credentials(header, "Sender") if credential.secret]
    origins = [credential.identity for credential in _credentials(header, "From")]
    return buyers.authenticate(database(), request.remote_addr or "", senders, origins)


def _sent_lines(setup: Element) -> list[SentLine]:
    if len(items := list(children(setup, "ItemOut"))) > MOST_LINES:
        raise InputError(Fault("ItemOut", f"A cart holds at most {MOST_LINES} lines."))
    return [_sent_line(item, f"ItemOut[{number}]") for number, item in enumerate(items, start=1)]


def _sent_line(item: Element, path: str) -> SentLine:
    identity = child(item, "ItemID")
    part_number = child_text(identity, "SupplierPartID") or ""
    reference = child_text(identity, "SupplierPartAuxiliaryID") or ""
    if not (part_number or reference):
        raise InputError(Fault(f"{path}/ItemID", "Give the ids that came with the item."))
    vendors = (it.text for it in children(item, "SupplierID") if it.get("domain") == "VendorID")
    quantity = sent_quantity(item.get("quantity", "").strip(), f"{path}/@quantity")
    return SentLine(part_number, reference, (next(vendors, None) or "").strip() or None, quantity)


def _set_up(buyer: Buyer, header: Element, setup: Element, mode: str) -> Response:
    if (operation := setup.get("operation", "create").strip().lower()) not in get_args(Operation):
        raise Unsupported(
            f"The operation {quoted(operation)} is not supported. Use create, edit or inspect."
        )
    if (cookie := child(setup, "BuyerCookie")) is None:
        raise InputError(Fault("BuyerCookie", "This element is required."))
    return_url = child_text(child(setup, "BrowserFormPost"), "URL")
    return_url = visits.checked_return_url(return_url, "BrowserFormPost/URL")

    def named(party: str, otherwise: str) -> list[tuple[str | None, str]]:
        found = [(it.domain, it.identity) for it in _credentials(header, party)]
        return found or [("NetworkID", otherwise)]

    echo = {
        "operation": operation,
        "cookie": cookie.text or "",
        "cookie_xml": etree.tostring(cookie, encoding="unicode", with_tail=False)
        if len(cookie)
        else None,
        "from": named("From", buyer["identity"]),
        "to": named("To", "Clutchwright"),
        "mode": "test" if mode.strip().lower() == "test" else "production",
    }
    is_new = operation == "create"
    lines = [] if is_new else _sent_lines(setup)
    secret = visits.open_visit(database(), buyer, "cxml", return_url, echo, lines)
    start_url = url_for(
        "punchout.start" if is_new else "punchout.reopen", secret=secret, _external=True
    )
    return _answer(cxml_documents.setup_response(start_url))
