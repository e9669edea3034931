"""Which columns of a price list are read, and which are passed over or asked about."""

import re

from catalog.files.cells import Date, cell_text
from catalog.files.findings import Findings
from catalog.files.options import IGNORE
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.headers import name_key, name_words, split_header
from catalog.procurement.currencies import meanings
from catalog.procurement.price_lists.tables import words
from catalog.procurement.price_lists.tables.headers import COLUMNS, PriceHeader, read_header
from catalog.procurement.price_lists.tables.quantities import PACKS, sale_unit, take_range
from selector.errors import did_you_mean
from selector.quantities.numerals import plain_text

Known = list[tuple[Column, PriceHeader]]

MAY_CHANGE_PRICES = "This column may change the prices."
_UNKNOWN = {
    group: {name_key(phrase) for phrase in phrases}
    for group, phrases in words.section("unknown").items()
}
_SHORTEST_STEM = 5
_CELLS_TRIED = 200
# Seven digits or more in a row are a code, such as an EAN.
_FIGURE = re.compile(r"(?!\d{7})[-+]?\W{0,3}\d[\d.,' ]*(?:%|[€£$¥円]|-| ?[A-Z]{3})?")


def known_columns(table: Table, mapping: dict[str, str], findings: Findings) -> Known:
    """A column of text that is not known counts as a description, whose cells may raise doubt."""
    known = []
    for column in table.columns:
        meaning = mapping.get(column.label, column.header)
        if meaning == IGNORE:
            continue
        header = read_header(meaning)
        if header and header.is_calendar_week:
            message = (
                "This header means a calendar week, which is no lead time. If its cells count "
                f"weeks, map it to 'Lead time [weeks]', and otherwise to '{IGNORE}'."
            )
            findings.faults.add(column.fault(message))
        elif header:
            known.append((column, header if column.label in mapping else _grouped(column, header)))
        elif _may_change_prices(column):
            message = (
                f"{MAY_CHANGE_PRICES} If it does not, map it to '{IGNORE}'. If it does, map it to "
                "its meaning, such as 'price from 10', 'pack size', 'price unit' or 'discount'."
            )
            findings.faults.add(column.fault(message))
        else:
            message = "This column is not known, and was skipped." + did_you_mean(meaning, COLUMNS)
            findings.warnings.add(column.fault(message))
            known.append((column, PriceHeader("description", is_stock=_has("stock", meaning))))
    return known


def _grouped(column: Column, header: PriceHeader) -> PriceHeader:
    """`Your price` over several tiers says whose they all are."""
    if header.name != "price" or header.kind != "plain":
        return header
    groups = (read_header(name) for name in column.groups)
    kinds = [it.kind for it in groups if it and it.name == "price" and it.kind != "gross"]
    return header._replace(kind=kinds[-1]) if kinds else header


def _has(group: str, header: str) -> bool:
    whole, key = set(name_words(re.sub(r"\d+", " ", header))), name_key(header)
    return any(
        word in whole or (word in key and (len(word) >= _SHORTEST_STEM or not word.isascii()))
        for word in _UNKNOWN[group]
    )


def _may_change_prices(column: Column) -> bool:
    header = column.header
    cells = [it for it in column.distinct[0] if it != "" and not isinstance(it, Date)]
    if not cells:
        return False
    if _has("pricing", header):
        return True
    is_doubtful = _has("doubtful", header)
    is_measured = set(split_header(header).units) - {"%"}
    texts = [plain_text(cell_text(cell)) for cell in cells[:_CELLS_TRIED]]
    if is_measured or _has("stock", header):
        return False
    if _has("harmless", header):
        # `No. per box` and `Size: 5 pcs` have a harmless word too.
        return any(map(_is_telling if _names_a_pack(header) else _counts_pieces, texts))
    return is_doubtful or "%" in header or any(map(_is_telling, texts))


def _names_a_pack(header: str) -> bool:
    return bool(re.search(PACKS, plain_text(header), re.IGNORECASE))


def _is_telling(text: str) -> bool:
    """A figure, a range, a currency or a pack."""
    span, rest = take_range(text)
    if (
        _FIGURE.fullmatch(text)
        or (span and not rest.strip())
        or (text.isupper() and meanings(text))
    ):
        return True
    return _counts_pieces(text)


def _counts_pieces(text: str) -> bool:
    try:
        unit = sale_unit(text)
    except ValueError:
        return False
    return unit.kind != "number" and unit.pieces != 1
