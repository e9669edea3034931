"""Reads a price list from a table: one row a quantity break, or one column."""

import re
from collections import Counter
from dataclasses import replace

from catalog.files.findings import Findings
from catalog.files.formats.grids import read_grids
from catalog.files.formats.workbook_comments import read_comments
from catalog.files.options import IGNORE, ImportOptions
from catalog.files.tables.columns import Table
from catalog.files.tables.decimals import settle_decimals
from catalog.files.tables.finder import find_tables
from catalog.procurement.offers.price_lines import PriceLine
from catalog.procurement.price_lists.tables import cells as price_cells
from catalog.procurement.price_lists.tables.columns import MAY_CHANGE_PRICES, Known, known_columns
from catalog.procurement.price_lists.tables.headers import BOUNDS, COLUMNS, read_header, vocabulary
from catalog.procurement.price_lists.tables.notes import Note, notes_of, unsettled
from catalog.procurement.price_lists.tables.row_currency import TableCurrency
from catalog.procurement.price_lists.tables.rows import Rows
from catalog.procurement.price_lists.tables.surroundings import comments_on, name_of_sheet, terms_in
from catalog.procurement.price_lists.tables.tiers import Tier, tiers_of, with_pairs_settled
from selector.errors import Fault, did_you_mean, quoted

_TERMS = {
    "min_order",
    "order_multiple",
    "pack_size",
    "lead_time",
    "valid_until",
    "unspsc",
    "eclass",
}
_REPEATABLE = ("price", "description", "tax_rate", *BOUNDS)
_JAPANESE_PRICE = re.compile("価|型式|型番|品番")


def read_price_tables(
    data: bytes | str, filename: str, options: ImportOptions, findings: Findings
) -> list[PriceLine]:
    grids = read_grids(data, filename, options.encoding, options.pages)
    tables = find_tables(grids, vocabulary(options.mapping), findings, options.sheet)
    _check_mapping(options.mapping, tables, findings)
    known = [
        with_pairs_settled(known_columns(table, options.mapping, findings), findings)
        for table in tables
    ]
    # Lead times and quantities are often typed by another hand, and prove nothing about prices.
    numbers = [
        (table, [price_cells.bare_amounts(c) for c, h in columns if h.name == "price"])
        for table, columns in zip(tables, known, strict=True)
    ]
    # Among prices `1.234` is as likely to be thousands as `1.500` is.
    marks = [
        replace(decimals, doubted="") if decimals.doubted else decimals
        for decimals in settle_decimals(numbers, options.decimal, findings)
    ]
    terms, comments = terms_in(grids, tables), read_comments(data)
    lines: list[PriceLine] = []
    for table, columns, decimals in zip(tables, known, marks, strict=True):
        own = Findings()
        tiers = tiers_of(columns, options.mapping, own)
        is_complete = _is_complete(table, columns, tiers, options.mapping, findings)
        findings.take(own)
        if is_complete:
            on_table, on_rows = comments_on(table, tables, columns, comments)
            notes = [*notes_of(table, tables), *name_of_sheet(table), *on_table, *terms]
            currency = _check_notes(notes, columns, tiers, options, findings)
            rows = Rows(columns, tiers, decimals, currency, options.mapping, findings, on_rows)
            lines += rows.lines(options.defaults)
    return lines


def _check_notes(
    notes: list[Note], columns: Known, tiers: list[Tier], options: ImportOptions, findings: Findings
) -> TableCurrency:
    """Refuses what the notes leave in doubt, and gives what the table says of its currency."""
    prices = [tier.prices[0] for tier in tiers]
    # `List price [EUR]` also gives the currency of `Your price` beside it.
    is_named = any(header.currencies for _, header in prices)
    named = prices if is_named else [it for tier in tiers for it in tier.prices]
    has_per_column = any(h.name == "price_quantity" and (c.cells != "").all() for c, h in columns)
    for column, header in prices:
        is_mapped = column.label in options.mapping
        findings.faults.add(*unsettled(notes, column, header, is_mapped, has_per_column))
    return TableCurrency(
        [header.currencies for _, header in named],
        notes,
        options.defaults.get("currency"),
        is_mapped=any(h.currencies and c.label in options.mapping for c, h in prices),
        is_japanese=any(_JAPANESE_PRICE.search(column.header) for column, _ in columns),
    )


def _check_mapping(mapping: dict[str, str], tables: list[Table], findings: Findings) -> None:
    labels = {column.label for table in tables for column in table.columns}
    for header, meaning in mapping.items():
        if header not in labels:
            findings.faults.add(Fault("mapping", f"The file has no header {quoted(header)}."))
        if meaning != IGNORE and read_header(meaning) is None:
            message = f"{quoted(meaning)} is no column of a price list."
            findings.faults.add(Fault("mapping", message + did_you_mean(meaning, COLUMNS)))


def _is_complete(
    table: Table, columns: Known, tiers: list[Tier], mapping: dict[str, str], findings: Findings
) -> bool:
    uses = Counter(header.name for _, header in columns)
    headers = ", ".join(quoted(column.label) for column in table.columns[:10])
    # A list may give terms alone, but a column that is not known may be its prices.
    is_all_known = all(it.name or mapping.get(it.label) for it in table.columns)
    has_terms_only = is_all_known and "price" not in uses and uses.keys() & _TERMS
    found = {"model": uses.keys() & {"model", "part_number"}, "price": tiers or has_terms_only}
    mends = {"price": " Prices must be net: after discounts and before tax."}
    faults = [
        table.fault(
            name,
            f"No {name} column was found among {headers}. Name one so, or map one."
            + mends.get(name, ""),
        )
        for name, is_found in found.items()
        if not is_found
    ]
    faults += [
        column.fault(f"Several columns give the {header.name}. Map all but one to '{IGNORE}'.")
        for column, header in columns
        if uses[header.name] > 1 and header.name not in _REPEATABLE
    ]
    if not all(tier.header.is_net for tier in tiers):
        message = f"{MAY_CHANGE_PRICES} If they are before tax, map it to '{IGNORE}'."
        faults += [column.fault(message) for column, it in columns if it.name == "tax_rate"]
    findings.faults.add(*faults)
    return not faults
