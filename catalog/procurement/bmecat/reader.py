"""Reads prices from BMEcat 1.2 and 2005, whatever their namespace."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from catalog.files import limits
from catalog.files.findings import Findings
from catalog.files.options import ImportOptions
from catalog.files.tables.values import checked_text
from catalog.procurement.bmecat.packs import pieces_in, unpack
from catalog.procurement.bmecat.periods import agreed_span, span_of
from catalog.procurement.bmecat.territories import Territories
from catalog.procurement.bmecat.writer import GENERATOR, OWN_PARTY, STAND_IN_PREFIX
from catalog.procurement.currencies import currency_code
from catalog.procurement.offers.lead_times import calendar_days
from catalog.procurement.offers.offers import ECLASS_PATTERN, UNSPSC_PATTERN, Pack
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
_USED_TYPES = (*_PRICE_TYPES, "on_request")
_PRICE_DETAILS = ("PRODUCT_PRICE_DETAILS", "ARTICLE_PRICE_DETAILS")
_NUMBER = re.compile(r"\+?(?:\d{1,15}(?:\.\d{0,20})?|\.\d{1,20})(?:[eE][+-]?\d)?", re.ASCII)
_CLASSES = {"unspsc": UNSPSC_PATTERN, "eclass": ECLASS_PATTERN}


def read_bmecat(data: bytes | str, options: ImportOptions, findings: Findings) -> list[PriceLine]:
    root = parse_xml(data, options.encoding, extends_dtd=True)
    if local_name(root).upper() != "BMECAT":
        message = f"This XML is a {quoted(local_name(root))}. A price list in XML must be BMEcat."
        raise InputError(Fault("file", message))
    header = child(root, "HEADER")
    territories = Territories(header, options.defaults.get("territory"))
    reader = _Reader(header, _party_names(header), options.defaults, findings, territories)
    lines: list[PriceLine] = []
    for part in children(root, "T_NEW_CATALOG", "T_UPDATE_PRODUCTS", "T_UPDATE_PRICES"):
        for product in children(part, "PRODUCT", "ARTICLE"):
            try:
                lines += reader.lines_of(product, local_name(part))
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
    territories: Territories

    def lines_of(self, product: Element, transaction: str) -> list[PriceLine]:
        party = child_text(product, "SUPPLIER_IDREF")
        if party == OWN_PARTY:
            return []
        whole = PriceLine(self._names(product, party), {}, _line_number(product))
        if product.get("mode") == "delete":
            message = "A product marked for deletion was skipped. Remove its offer yourself."
            self.findings.warnings.add(whole.fault("file", message, whole.values["part_number"]))
            return []
        is_update = transaction != "T_NEW_CATALOG" and product.get("mode") != "new"
        try:
            pack = _add_terms(whole, product, is_update)
            lines = list(self._priced(whole, product))
        except ValueError as error:
            whole.refuse("file", str(error), whole.values["part_number"])
            return [whole]
        if pack:
            for line in lines:
                unpack(line, pack)
        if child_text(self.header, "GENERATOR_INFO") == GENERATOR:
            # Our export counts in pieces, which says nothing about the supplier's own files.
            return [
                replace(it, is_own_export=True, shares_terms=it is not lines[0]) for it in lines
            ]
        if is_update and pack and child(product, *_PRICE_DETAILS) is None:
            lines = [replace(whole, keeps_prices=True)]
        has_start = any(line.values.get("valid_from") for line in lines)
        for line in lines:
            line.values |= {"pack": pack} if pack else {}
            if not has_start:
                # Undated prices replace the running ones, whenever those began.
                line.values.pop("valid_from", None)
        return lines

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

    def _priced(self, whole: PriceLine, product: Element) -> Iterator[PriceLine]:
        catalog, agreed = child(self.header, "CATALOG"), agreed_span(self.header, product)
        fallback = child_text(catalog, "CURRENCY") or self.defaults.get("currency")
        periods = {
            period: list(children(period, "PRODUCT_PRICE", "ARTICLE_PRICE"))
            for period in children(product, *_PRICE_DETAILS)
        }
        listed = [price for prices in periods.values() for price in prices]
        usable = self.territories.holding([it for it in listed if _type(it) in _USED_TYPES])
        if not usable and any(_type(it) in _USED_TYPES for it in listed):
            message = f"There is no price for {self.territories.own}, so the product was skipped."
            self.findings.warnings.add(whole.fault("price", message, whole.values["part_number"]))
            return
        spans = {period: span_of(period, catalog, agreed) for period in periods}
        if spans and not any(spans.values()):
            message = "These prices are dated outside their agreement, and were skipped."
            self.findings.warnings.add(whole.fault("price", message, whole.values["part_number"]))
        for period, prices in periods.items():
            if (span := spans[period]) is None:
                continue
            by_currency: dict[str | None, list[Element]] = defaultdict(list)
            for price in (it for it in prices if it in usable or _type(it) not in _USED_TYPES):
                by_currency[child_text(price, "PRICE_CURRENCY") or fallback].append(price)
            is_daily = (child_text(period, "DAILY_PRICE") or "").lower() in ("true", "1")
            values = {"valid_from": span[0], "valid_until": span[1], "daily_price": is_daily}
            for currency, own in by_currency.items():
                code = {"currency": currency and currency_code(currency)}
                line = PriceLine(whole.values | values | code, {}, whole.row)
                line.order_prices = list(_order_prices(line, own, catalog))
                yield line


def _type(price: Element) -> str:
    return price.get("price_type", "").strip().lower()


def _add_terms(line: PriceLine, product: Element, is_update: bool) -> Pack | None:
    """Gives the product's pack, or None where an update leaves it as it was."""
    line.values |= _classes(product)
    details = child(product, "PRODUCT_DETAILS", "ARTICLE_DETAILS")
    if (working_days := _number(details, "DELIVERY_TIME")) is not None:
        line.values["lead_time_days"] = calendar_days(float(working_days))
    order = child(product, "PRODUCT_ORDER_DETAILS", "ARTICLE_ORDER_DETAILS")
    if order is None and is_update:
        return None
    units = child_text(order, "ORDER_UNIT"), child_text(order, "CONTENT_UNIT")
    pieces = pieces_in(*units, _number(order, "NO_CU_PER_OU"))
    if pieces and order is not None:
        for field, name in (("min_order", "QUANTITY_MIN"), ("order_multiple", "QUANTITY_INTERVAL")):
            line.values[field] = whole_quantity((_number(order, name) or 1) * pieces)
    if (priced := _number(order, "PRICE_QUANTITY")) == 0:
        raise ValueError("PRICE_QUANTITY must be more than 0.")
    return {"pieces": pieces, "price_quantity": f"{(priced or Decimal(1)).normalize():f}"}


def _order_prices(
    line: PriceLine, prices: list[Element], catalog: Element | None
) -> Iterator[tuple[Decimal, Decimal | None]]:
    on_request = [price for price in prices if _type(price) == "on_request"]
    for price in [*_net(prices, line), *on_request]:
        amount = None if price in on_request else _number(price, "PRICE_AMOUNT")
        factors = (_number(parent, "PRICE_FACTOR") for parent in (price, catalog))
        factor = next((it for it in factors if it is not None), 1)
        yield _number(price, "LOWER_BOUND") or Decimal(1), amount and amount * factor


def _net(prices: list[Element], line: PriceLine) -> list[Element]:
    for kind in _PRICE_TYPES:
        of_kind = [price for price in prices if _type(price) == kind]
        if any(child(price, "PRICE_FORMULA", "PRICE_BASE") is not None for price in of_kind):
            break
        if of_kind:
            return of_kind
    if any(_type(price) != "on_request" for price in prices):
        message = "There is no plain net_customer or net_list price, so this is on request."
        line.warn("price", message, line.values["part_number"])
    return []
