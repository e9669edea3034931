"""Reads a price list from a table: one row a quantity break, or one column."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from catalog.files.cells import Cells, cell_text
from catalog.files.findings import Findings
from catalog.files.formats.grids import read_grids
from catalog.files.options import IGNORE, ImportOptions
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.decimals import Decimals, settle_decimals
from catalog.files.tables.finder import find_tables
from catalog.files.tables.values import read_cells, read_texts
from catalog.procurement.currencies import meanings
from catalog.procurement.offers.offers import ECLASS_PATTERN, UNSPSC_PATTERN
from catalog.procurement.offers.price_lines import PriceLine, whole_quantity
from catalog.procurement.price_lists import cells as price_cells
from catalog.procurement.price_lists.dates import read_dates
from catalog.procurement.price_lists.headers import (
    COLUMNS,
    NUMBER_COLUMNS,
    PriceHeader,
    read_header,
    vocabulary,
)
from catalog.procurement.price_lists.notes import Note, notes_of, unsettled
from catalog.procurement.price_lists.row_currency import TableCurrency
from selector.errors import Fault, did_you_mean, quoted
from selector.quantities.numerals import plain_text

Known = list[tuple[Column, PriceHeader]]

_DATES = ("valid_from", "valid_until")
_TERMS = {"min_order", "order_multiple", "lead_time", "valid_until", "unspsc", "eclass"}
_CHANGES_PRICES = re.compile(
    r"%|discount|\bdisc\b|rebate|reduction|surcharge|mark-? ?(?:up|down)|multipl(?:ier|ikator)"
    r"|\bmult\b|(?<!service )(?<!safety )(?<!betriebs)(?<!sicherheits)fa[ck]tor\b"
    r"|rabatt|nachla(?:ss|ß)|(?:zu|ab|auf)schlag|abzug|aufpreis|kondition|remise|sconto|descuento"
    r"|値引|割引|割増|掛け?率|掛目|仕切|卸|特価|折扣|^net(?:to)?\W*(?:[A-Z]{3})?\W*$"
    r"|(?:your|dealer|customer|special|sale|ihr|händler|kunden|sonder|aktions) ?(?:price|preis)",
    re.IGNORECASE,
)
_JAPANESE_PRICE = re.compile("価|型式|型番|品番")


def read_price_tables(
    data: bytes | str, filename: str, options: ImportOptions, findings: Findings
) -> list[PriceLine]:
    grids = read_grids(data, filename, options.encoding, options.pages)
    tables = find_tables(grids, vocabulary(options.mapping), findings, options.sheet)
    _check_mapping(options.mapping, tables, findings)
    known = [_known_columns(table, options.mapping, findings) for table in tables]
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
    lines: list[PriceLine] = []
    for table, columns, decimals in zip(tables, known, marks, strict=True):
        if _is_complete(table, columns, options.mapping, findings):
            currency = _check_notes(notes_of(table, tables), columns, options, findings)
            lines += _lines(columns, decimals, currency, options.defaults, findings)
    return lines


def _check_notes(
    notes: list[Note], columns: Known, options: ImportOptions, findings: Findings
) -> TableCurrency:
    """Refuses what the notes leave in doubt, and gives what the table says of its currency."""
    prices = [(column, header) for column, header in columns if header.name == "price"]
    has_per_column = any(h.name == "price_quantity" and (c.cells != "").all() for c, h in columns)
    for column, header in prices:
        is_mapped = column.label in options.mapping
        findings.faults.add(*unsettled(notes, column, header, is_mapped, has_per_column))
    return TableCurrency(
        [header.currencies for _, header in prices],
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


def _known_columns(table: Table, mapping: dict[str, str], findings: Findings) -> Known:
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
            known += [(column, header)] if header.name != "description" else []
        elif _CHANGES_PRICES.search(plain_text(meaning)) or _holds_percentages(column):
            message = "This column may change the prices. Give net prices, and map it to 'ignore'."
            findings.faults.add(column.fault(message))
        else:
            message = "This column is not known, and was skipped." + did_you_mean(meaning, COLUMNS)
            findings.warnings.add(column.fault(message))
    return known


def _holds_percentages(column: Column) -> bool:
    return any(re.fullmatch(r"[-+]?[\d.,]+ ?[%％]", cell_text(it)) for it in column.distinct[0])


def _is_complete(table: Table, columns: Known, mapping: dict[str, str], findings: Findings) -> bool:
    names = {header.name for _, header in columns}
    headers = ", ".join(quoted(column.label) for column in table.columns[:10])
    # A list may give terms alone, but a column that is not known may be its prices.
    is_all_known = all(it.name or mapping.get(it.label) for it in table.columns)
    faults = [
        table.fault(name, f"No {name} column was found among {headers}. Name one so, or map one.")
        for name, others in (("model", {"part_number"}), ("price", _TERMS if is_all_known else ()))
        if not names & {name, *others}
    ]
    uses = Counter((header.name, header.from_quantity or 1) for _, header in columns)
    faults += [
        column.fault(f"Several columns give the {header.name}. Map all but one to '{IGNORE}'.")
        for column, header in columns
        if uses[header.name, header.from_quantity or 1] > 1
    ]
    findings.faults.add(*faults)
    return not faults


def _matching(pattern: str, wanted: str, text: str) -> str:
    if not re.fullmatch(pattern, text):
        raise ValueError(f"{quoted(text)} is not {wanted}.")
    return text


def _currency_cell(text: str) -> str:
    if not meanings(text):
        raise ValueError(f"{quoted(text)} is not a currency code, such as EUR, USD or JPY.")
    return text


_CHECKS: dict[str, Any] = {
    "currency": _currency_cell,
    "part_number": lambda text: " ".join(text.split()),
    "unspsc": partial(_matching, UNSPSC_PATTERN, "a UNSPSC code of 8 digits"),
    "eclass": partial(_matching, ECLASS_PATTERN, "an ECLASS code of 8 digits"),
}


def _read_column(
    column: Column,
    header: PriceHeader,
    all_known: Known,
    decimals: Decimals,
    is_in_yen: bool,
    findings: Findings,
) -> Cells:
    name = header.name
    if name in _DATES:
        return read_dates(column, [c for c, h in all_known if h.name in _DATES], findings)
    if name not in NUMBER_COLUMNS:
        return read_texts(column, findings, normalise=_CHECKS.get(name, str))
    readers: dict[str, Any] = {
        "price": partial(price_cells.read_money, is_in_yen=is_in_yen),
        "lead_time": partial(price_cells.read_lead_time, header_days=header.days),
    }
    reader = readers.get(name, price_cells.read_count)
    return read_cells(column, partial(reader, decimals=decimals), findings)


def _is_in_yen(columns: Known, currency: TableCurrency) -> bool:
    cells = [cell for c, h in columns if h.name == "currency" for cell in c.distinct[0]] or [""]
    try:
        return all(currency.of_row(meanings(cell_text(cell)), []) == "JPY" for cell in cells)
    except ValueError:
        return False


def _lines(
    columns: Known,
    decimals: Decimals,
    currency: TableCurrency,
    defaults: dict[str, str],
    findings: Findings,
) -> Iterator[PriceLine]:
    is_in_yen = _is_in_yen(columns, currency)
    read = [
        (c, h, _read_column(c, h, columns, decimals, is_in_yen, findings).tolist())
        for c, h in columns
    ]
    prices = [entry for entry in read if entry[1].name == "price"]
    others = {h.name.replace("lead_time", "lead_time_days"): v for _, h, v in read}
    others.pop("price", None)
    first = columns[0][0]
    for record in range(len(first.cells)):
        values = {name: cells[record] for name, cells in others.items()}
        for name in defaults.keys() - {"currency", "territory"}:
            values[name] = values.get(name) or defaults[name]
        row, place = first.place(record)
        line = PriceLine(values, {}, row, first.grid.sheet, place if first.transposed else None)
        line.keeps_prices = not prices
        start, per = values.pop("min_quantity", None), values.pop("price_quantity", None)
        signs = []
        for column, header, cells in prices:
            if not (money := cells[record]):
                continue
            signs.append(money.currencies)
            try:
                quantity = whole_quantity(header.from_quantity or start or 1)
            except ValueError as error:
                findings.faults.add(column.fault(str(error)))
                continue
            if money.amount is None:
                line.on_request_from.append(quantity)
            else:
                each = money.amount * header.scale / (per or header.per or 1)
                line.add_price(quantity, each)
        try:
            values["currency"] = currency.of_row(meanings(values.get("currency") or ""), signs)
        except ValueError as error:
            values["currency"] = None
            if line.breaks:
                findings.faults.add(prices[0][0].fault(str(error), record))
        yield line
