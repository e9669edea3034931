"""A requisition as UBL 2.1 RequestForQuotation documents, one for each seller."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

from lxml import etree

from catalog.errors import NotFoundError
from catalog.procurement.offers.items import FICTIONAL, money_text
from catalog.procurement.requisitions.requisitions import (
    Requisition,
    RequisitionLine,
    supplier_notes,
)
from catalog.procurement.xml_files import Element, add, add_known

_SCHEMAS = "urn:oasis:names:specification:ubl:schema:xsd:"
_NAMESPACES = {
    None: f"{_SCHEMAS}RequestForQuotation-2",
    "cac": f"{_SCHEMAS}CommonAggregateComponents-2",
    "cbc": f"{_SCHEMAS}CommonBasicComponents-2",
}
_CAC, _CBC = (f"{{{_NAMESPACES[prefix]}}}" for prefix in ("cac", "cbc"))
_PIECE = "C62"


def _nest(parent: Element, *names: str) -> Element:
    for name in names:
        parent = add(parent, _CAC + name)
    return parent


def file_name(requisition: Requisition, number: int) -> str:
    return f"rfq-{requisition['id']}-{number}.xml"


def request_for_quotation(requisition: Requisition, number: int) -> bytes:
    requests = requisition["requests_for_quotation"]
    if not 1 <= number <= len(requests):
        raise NotFoundError(f"This requisition has {len(requests)} requests for quotation.")
    lines = [line for line in requisition["lines"] if line["line"] in requests[number - 1]["lines"]]
    root = etree.Element(f"{{{_NAMESPACES[None]}}}RequestForQuotation", nsmap=_NAMESPACES)  # type: ignore[arg-type]
    add(root, _CBC + "UBLVersionID", "2.1")
    add(root, _CBC + "ID", f"RFQ-{requisition['id']}-{number}")
    add(root, _CBC + "IssueDate", requisition["created_at"].date())
    add(root, _CBC + "IssueTime", f"{requisition['created_at']:%H:%M:%S}Z")
    if any(line["fictional"] for line in lines):
        add(root, _CBC + "Note", f"{FICTIONAL}: this request holds example data. Do not send it.")
    add_known(root, _CBC + "Note", requisition["note"])
    if len(currencies := {line["currency"] for line in lines} - {None}) == 1:
        add(root, _CBC + "PricingCurrencyCode", currencies.pop())
    add(root, _CBC + "LineCountNumeric", len(lines))
    seller = _nest(root, "SellerSupplierParty")
    add_known(seller, _CBC + "CustomerAssignedAccountID", lines[0]["vendor_number"])
    add(_nest(seller, "Party", "PartyName"), _CBC + "Name", requests[number - 1]["seller"])
    buyer = _nest(root, "BuyerCustomerParty", "Party")
    add(_nest(buyer, "PartyName"), _CBC + "Name", requisition["buyer"])
    add(_nest(buyer, "Contact"), _CBC + "Name", requisition["created_by"])
    if requisition["needed_by"]:
        period = _nest(root, "Delivery", "RequestedDeliveryPeriod")
        add(period, _CBC + "EndDate", requisition["needed_by"])
    for line in lines:
        _add_line(_nest(root, "RequestForQuotationLine"), line)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _add_line(parent: Element, line: RequisitionLine) -> None:
    add(parent, _CBC + "ID", line["line"])
    for note in supplier_notes(line):
        add(parent, _CBC + "Note", note)
    if line["sheet_url"]:
        reference = _nest(parent, "DocumentReference")
        add(reference, _CBC + "ID", line["selection_id"])
        add(reference, _CBC + "DocumentType", "Calculation sheet")
        add(_nest(reference, "Attachment", "ExternalReference"), _CBC + "URI", line["sheet_url"])
    entry = _nest(parent, "LineItem")
    add(entry, _CBC + "ID", line["line"])
    add(entry, _CBC + "Quantity", line["quantity"], unitCode=_PIECE)
    if (currency := line["currency"]) and line["total"] and line["unit_price"]:
        total, each = money_text(line["total"], currency), money_text(line["unit_price"], currency)
        add(entry, _CBC + "LineExtensionAmount", total, currencyID=currency)
        price = _nest(entry, "Price")
        add(price, _CBC + "PriceAmount", each, currencyID=currency)
        add(price, _CBC + "BaseQuantity", 1, unitCode=_PIECE)
    item = _nest(entry, "Item")
    add(item, _CBC + "Description", line["description"])
    add(item, _CBC + "Name", line["model"])
    if line["offer_id"]:
        add(_nest(item, "SellersItemIdentification"), _CBC + "ID", line["part_number"])
    add(_nest(item, "ManufacturersItemIdentification"), _CBC + "ID", line["model"])
    for system, code in (("UNSPSC", line["unspsc"]), ("ECLASS", line["eclass"])):
        if code:
            classification = _nest(item, "CommodityClassification")
            add(classification, _CBC + "ItemClassificationCode", code, listID=system)
    add(_nest(item, "ManufacturerParty", "PartyName"), _CBC + "Name", line["maker"])


def all_requests(requisition: Requisition) -> bytes:
    """A ZIP archive."""
    out = io.BytesIO()
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:
        for number in (request["number"] for request in requisition["requests_for_quotation"]):
            document = request_for_quotation(requisition, number)
            archive.writestr(file_name(requisition, number), document)
    return out.getvalue()
