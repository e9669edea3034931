"""A requisition as a table: our own, and the line sheets that ERPNext and Odoo import."""

from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal
from typing import Literal

from catalog.files.writing import Value, csv_bytes, xlsx_bytes
from catalog.procurement.offers.items import flagged_description
from catalog.procurement.requisitions.requisitions import (
    Requisition,
    RequisitionLine,
    supplier_notes,
)

Layout = Literal["lines", "erpnext", "odoo"]
SheetRow = dict[str, Value]


def _amount(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _own_row(requisition: Requisition, line: RequisitionLine) -> SheetRow:
    return {
        "requisition": requisition["id"],
        "line": line["line"],
        "maker": line["maker"],
        "model": line["model"],
        "description": flagged_description(line),
        "supplier": line["supplier"],
        "vendor_number": line["vendor_number"],
        "part_number": line["part_number"],
        "quantity": line["quantity"],
        "unit_price": _amount(line["unit_price"]),
        "total": _amount(line["total"]),
        "currency": line["currency"],
        "lead_time_days": line["lead_time_days"],
        "price_valid_until": line["price_valid_until"],
        "needed_by": str(requisition["needed_by"] or ""),
        "unspsc": line["unspsc"],
        "eclass": line["eclass"],
        "verdict": line["verdict"],
        "notes": " ".join(supplier_notes(line) + line["remarks"]),
        "calculation_sheet": line["sheet_url"],
    }


def _due(requisition: Requisition, line: RequisitionLine) -> str:
    delivered = requisition["created_at"].date() + timedelta(line["lead_time_days"] or 0)
    return (requisition["needed_by"] or delivered).isoformat()


def _is_in_own_currency(requisition: Requisition, line: RequisitionLine) -> bool:
    """The ERP sheets have no column for a currency, so only one can have amounts in them."""
    return line["currency"] == requisition["currency"]


def _details(line: RequisitionLine) -> list[str]:
    details = (
        line["supplier"] and f"Supplier: {line['supplier']}, part {line['part_number']}.",
        line["unit_price"] and f"Price: {line['unit_price']} {line['currency']} each.",
        *supplier_notes(line),
        line["sheet_url"] and f"Calculation sheet: {line['sheet_url']}",
    )
    return list(filter(None, details))


def _erpnext_row(requisition: Requisition, line: RequisitionLine) -> SheetRow:
    return {
        "item_code": line["model"],
        "schedule_date": _due(requisition, line),
        "qty": line["quantity"],
        "uom": "Nos",
        "description": " ".join([f"{flagged_description(line)}.", *_details(line)]),
        "rate": _amount(line["unit_price"]) if _is_in_own_currency(requisition, line) else None,
    }


def _odoo_row(requisition: Requisition, line: RequisitionLine) -> SheetRow:
    is_own = _is_in_own_currency(requisition, line)
    return {
        "name": flagged_description(line),
        "product_qty": line["quantity"],
        "product_uom_id": "Units",
        "date_required": _due(requisition, line),
        "estimated_cost": _amount(line["total"]) if is_own else None,
        "specifications": " ".join(_details(line)),
    }


_ROWS: dict[Layout, Callable[[Requisition, RequisitionLine], SheetRow]] = {
    "lines": _own_row,
    "erpnext": _erpnext_row,
    "odoo": _odoo_row,
}


def requisition_sheet(
    requisition: Requisition, layout: Layout, extension: Literal["csv", "xlsx"]
) -> bytes:
    rows = [_ROWS[layout](requisition, line) for line in requisition["lines"]]
    table = list(rows[0]), [list(row.values()) for row in rows]
    if extension == "csv":
        return csv_bytes(*table)
    return xlsx_bytes({f"Requisition {requisition['id']}": table})
