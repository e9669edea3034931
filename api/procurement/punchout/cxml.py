"""cXML requests, read leniently: real ones break the DTD's order and its timestamps."""

from flask import Blueprint, Response, request, url_for
from werkzeug.exceptions import NotImplemented as Unsupported
from werkzeug.exceptions import RequestEntityTooLarge

from api.access import allow
from api.context import database
from api.procurement.punchout import cxml_documents
from api.procurement.punchout.visiting import buyers_problem
from catalog.procurement.punchout import buyers, visits
from catalog.procurement.punchout.buyers import MOST_CREDENTIALS, Buyer, Credential
from catalog.procurement.xml_files import (
    Element,
    UnreadableXmlError,
    child,
    child_text,
    children,
    local_name,
    parse_xml,
)
from selector.errors import Fault, InputError, quoted

routes = Blueprint("cxml", __name__)

LARGEST_REQUEST = 256_000
_CODE_OF_STATUS = {401: 401, 413: 499, 429: 429, 500: 500, 501: 450, 503: 560}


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


@routes.post("/punchout/cxml")
@allow("public", largest_body=LARGEST_REQUEST)
def receive() -> Response:
    if len(data := request.get_data()) >= LARGEST_REQUEST:
        raise RequestEntityTooLarge
    root = parse_xml(data)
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


def _set_up(buyer: Buyer, header: Element, setup: Element, mode: str) -> Response:
    if (operation := setup.get("operation", "create").strip().lower()) != "create":
        raise Unsupported(f"The operation {quoted(operation)} is not supported. Use create.")
    if (cookie := child(setup, "BuyerCookie")) is None or len(cookie):
        raise InputError(Fault("BuyerCookie", "This element is required, and must hold text."))
    return_url = child_text(child(setup, "BrowserFormPost"), "URL")
    return_url = visits.checked_return_url(return_url, "BrowserFormPost/URL")

    def named(party: str, otherwise: str) -> list[tuple[str | None, str]]:
        found = [(it.domain, it.identity) for it in _credentials(header, party)]
        return found or [("NetworkID", otherwise)]

    echo = {
        "cookie": (cookie.text or "").strip(),
        "from": named("From", buyer["identity"]),
        "to": named("To", "Clutchwright"),
        "mode": "test" if mode.strip().lower() == "test" else "production",
    }
    secret = visits.open_visit(database(), buyer, "cxml", return_url, echo)
    start_url = url_for("punchout.start", secret=secret, _external=True)
    return _answer(cxml_documents.setup_response(start_url))
