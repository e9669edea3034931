"""Reads prices from BMEcat 1.2 and 2005, whatever their namespace."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from catalog.files import limits
from catalog.files.findings import Findings
from catalog.files.options import ImportOptions
from catalog.files.tables.values import checked_text
from catalog.procurement.bmecat.packs import pieces_in
from catalog.procurement.bmecat.writer import GENERATOR, OWN_PARTY, STAND_IN_PREFIX
from catalog.procurement.currencies import currency_code
from catalog.procurement.offers.lead_times import calendar_days
from catalog.procurement.offers.offers import ECLASS_PATTERN, UNSPSC_PATTERN
from catalog.procurement.offers.price_lines import PriceLine, whole_quantity
from catalog.procurement.xml_files import (
    Element,
    child,
    child_text,
    children,
    local_name,
    parse_xml,
)
from selector.errors import Fault, InputError, quoted

# From the best down. The others include tax, or are not what this customer pays for an order.
_PRICE_TYPES = ("net_customer", "net_list")
_NUMBER = re.compile(r"\+?(?:\d{1,15}(?:\.\d{0,20})?|\.\d{1,20})(?:[eE][+-]?\d)?", re.ASCII)
_CLASSES = {"unspsc": UNSPSC_PATTERN, "eclass": ECLASS_PATTERN}


def read_bmecat(data: bytes | str, options: ImportOptions, findings: Findings) -> list[PriceLine]:
    root = parse_xml(data, options.encoding)
    if local_name(root) != "BMECAT":
        message = f"This XML is a {quoted(local_name(root))}. A price list in XML must be BMEcat."
        raise InputError(Fault("file", message))
    header = child(root, "HEADER")
    reader = _Reader(header, _party_names(header), options.defaults, findings)
    lines: list[PriceLine] = []
    for part in children(root, "T_NEW_CATALOG", "T_UPDATE_PRODUCTS", "T_UPDATE_PRICES"):
        for product in children(part, "PRODUCT", "ARTICLE"):
            try:
                lines += reader.lines_of(product)
            except ValueError as error:
                findings.faults.add(Fault("file", str(error), _line_number(product)))
            if len(lines) > limits.MOST_ROWS:
                raise limits.too_many_rows()
    if not lines:
        findings.warnings.add(Fault("file", "The file has no products to read."))
    return lines


def _line_number(element: Any) -> int | None:
    return int(element.sourceline) if element.sourceline else None


def _party_names(header: Element | None) -> dict[str | None, str | None]:
    """By party id. Under None stands the supplier of the whole file."""
    names: dict[str | None, str | None] = {
        (id_.text or "").strip(): child_text(child(party, "ADDRESS"), "NAME")
        for party in children(child(header, "PARTIES"), "PARTY")
        for id_ in children(party, "PARTY_ID")
    }
    supplier, reference = child(header, "SUPPLIER"), child_text(header, "SUPPLIER_IDREF")
    name = child_text(supplier, "SUPPLIER_NAME") or names.get(reference) or reference
    own_ids = ((id_.text or "").strip() for id_ in children(supplier, "SUPPLIER_ID"))
    return names | dict.fromkeys([*own_ids, None], name)


def _number(parent: Element | None, name: str) -> Decimal | None:
    if (text := child_text(parent, name)) is None:
        return None
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{name} must be a number with a decimal point, not {quoted(text)}.")
    return Decimal(text)


def _day(parent: Element | None, name: str) -> date | None:
    older = (it for it in children(parent, "DATETIME") if it.get("type") == name.lower())
    if (text := child_text(parent, name) or child_text(next(older, None), "DATE")) is None:
        return None
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        raise ValueError(f"{name} must be a date as YYYY-MM-DD, not {quoted(text)}.") from None


def _classes(product: Element) -> Iterator[tuple[str, str]]:
    for features in children(product, "PRODUCT_FEATURES", "ARTICLE_FEATURES"):
        system = child_text(features, "REFERENCE_FEATURE_SYSTEM_NAME") or ""
        code = child_text(features, "REFERENCE_FEATURE_GROUP_ID") or ""
        for name, pattern in _CLASSES.items():
            if system.lower().startswith(name) and re.fullmatch(pattern, code):
                yield name, code


@dataclass
class _Reader:
    header: Element | None
    parties: dict[str | None, str | None]
    defaults: dict[str, str]
    findings: Findings

    def lines_of(self, product: Element) -> list[PriceLine]:
        party = child_text(product, "SUPPLIER_IDREF")
        if party == OWN_PARTY:
            return []
        whole = PriceLine(self._names(product, party), {}, _line_number(product))
        if product.get("mode") == "delete":
            message = "A product marked for deletion was skipped. Remove its offer yourself."
            self.findings.warnings.add(whole.fault("file", message, whole.values["part_number"]))
            return []
        whole.values |= _classes(product)
        details = child(product, "PRODUCT_DETAILS", "ARTICLE_DETAILS")
        if (working_days := _number(details, "DELIVERY_TIME")) is not None:
            whole.values["lead_time_days"] = calendar_days(float(working_days))
        order = child(product, "PRODUCT_ORDER_DETAILS", "ARTICLE_ORDER_DETAILS")
        unit = child_text(order, "ORDER_UNIT")
        pack = pieces_in(unit, child_text(order, "CONTENT_UNIT"), _number(order, "NO_CU_PER_OU"))
        if pack is None:
            message = (
                f"It is not clear how many pieces the order unit {quoted(unit or '')} holds, so "
                "this is on request. Give CONTENT_UNIT as C62, and the pieces as NO_CU_PER_OU."
            )
            self.findings.warnings.add(whole.fault("price", message, whole.values["part_number"]))
        elif order is not None:
            for field, name in (
                ("min_order", "QUANTITY_MIN"),
                ("order_multiple", "QUANTITY_INTERVAL"),
            ):
                whole.values[field] = whole_quantity((_number(order, name) or 1) * pack)
        if (priced := _number(order, "PRICE_QUANTITY")) == 0:
            raise ValueError("PRICE_QUANTITY must be more than 0.")
        periods = children(product, "PRODUCT_PRICE_DETAILS", "ARTICLE_PRICE_DETAILS")
        lines = [it for period in periods for it in self._priced(whole, period, pack, priced or 1)]
        if child_text(self.header, "GENERATOR_INFO") != GENERATOR:
            return lines
        return [replace(it, is_own_export=True, shares_terms=it is not lines[0]) for it in lines]

    def _names(self, product: Element, party: str | None) -> dict[str, Any]:
        details = child(product, "PRODUCT_DETAILS", "ARTICLE_DETAILS")
        part = child_text(product, "SUPPLIER_PID", "SUPPLIER_AID")
        if part and part.startswith(STAND_IN_PREFIX):
            part = child_text(details, "SUPPLIER_ALT_PID") or part
        maker_id = child_text(details, "MANUFACTURER_IDREF")
        maker = child_text(details, "MANUFACTURER_NAME") or (
            maker_id and self.parties.get(maker_id)
        )
        own_supplier = self.parties.get(party) or party
        names = {
            "supplier": self.defaults.get("supplier") or own_supplier,
            "maker": maker or self.defaults.get("maker"),
            "model": child_text(details, "MANUFACTURER_PID", "MANUFACTURER_AID")
            or child_text(details, "MANUFACTURER_TYPE_DESCR"),
            "part_number": part,
        }
        return {name: text and checked_text(text, prose=False) for name, text in names.items()}

    def _priced(
        self, whole: PriceLine, period: Element, pack: int | None, priced_units: Decimal | int
    ) -> Iterator[PriceLine]:
        catalog = child(self.header, "CATALOG")
        values = whole.values | {
            field: _day(period, name) or _day(catalog, name)
            for field, name in (
                ("valid_from", "VALID_START_DATE"),
                ("valid_until", "VALID_END_DATE"),
            )
        }
        fallback = child_text(catalog, "CURRENCY") or self.defaults.get("currency")
        by_currency: dict[str | None, list[Element]] = defaultdict(list)
        for price in children(period, "PRODUCT_PRICE", "ARTICLE_PRICE"):
            by_currency[child_text(price, "PRICE_CURRENCY") or fallback].append(price)
        for currency, prices in by_currency.items():
            line = PriceLine(
                values | {"currency": currency and currency_code(currency)}, {}, whole.row
            )
            if pack:
                self._add_breaks(line, prices, pack, priced_units)
            yield line

    def _add_breaks(
        self, line: PriceLine, prices: list[Element], pack: int, priced_units: Decimal | int
    ) -> None:
        catalog = child(self.header, "CATALOG")
        on_request = [price for price in prices if price.get("price_type") == "on_request"]
        for price in [*self._net(prices, line), *on_request]:
            start = whole_quantity((_number(price, "LOWER_BOUND") or 1) * pack)
            if price in on_request or (amount := _number(price, "PRICE_AMOUNT")) is None:
                line.on_request_from.append(start)
                continue
            factors = (_number(parent, "PRICE_FACTOR") for parent in (price, catalog))
            factor = next((it for it in factors if it is not None), 1)
            line.add_price(start, amount * factor / (priced_units * pack), self.findings)

    def _net(self, prices: list[Element], line: PriceLine) -> list[Element]:
        for kind in _PRICE_TYPES:
            of_kind = [price for price in prices if price.get("price_type") == kind]
            if any(child(price, "PRICE_FORMULA", "PRICE_BASE") is not None for price in of_kind):
                break
            if of_kind:
                return of_kind
        if any(price.get("price_type") != "on_request" for price in prices):
            message = "There is no plain net_customer or net_list price, so this is on request."
            self.findings.warnings.add(line.fault("price", message, line.values["part_number"]))
        return []
