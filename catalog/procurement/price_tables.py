"""Reads a price list from a table: one row a quantity break, or one column."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from catalog.files.cells import Cells
from catalog.files.columns import Column, Table
from catalog.files.decimals import Decimals, settle_decimals
from catalog.files.findings import Findings
from catalog.files.grids import read_grids
from catalog.files.options import IGNORE, ImportOptions
from catalog.files.tables import find_tables
from catalog.files.values import read_cells, read_texts
from catalog.procurement import price_cells
from catalog.procurement.currencies import meanings
from catalog.procurement.dates import read_dates
from catalog.procurement.offers import ECLASS_PATTERN, UNSPSC_PATTERN
from catalog.procurement.price_headers import (
    COLUMNS,
    NUMBER_COLUMNS,
    PriceHeader,
    read_header,
    vocabulary,
)
from catalog.procurement.price_lines import PriceLine, whole_quantity
from selector.errors import Fault, did_you_mean, quoted

Known = list[tuple[Column, PriceHeader]]

_DATES = ("valid_from", "valid_until")


def read_price_tables(
    data: bytes | str, filename: str, options: ImportOptions, findings: Findings
) -> list[PriceLine]:
    grids = read_grids(data, filename, options.encoding)
    tables = find_tables(grids, vocabulary(options.mapping), findings, options.sheet)
    _check_mapping(options.mapping, tables, findings)
    known = [_known_columns(table, options.mapping, findings) for table in tables]
    numbers = [
        (table, [price_cells.bare_amounts(c) for c, h in columns if h.name in NUMBER_COLUMNS])
        for table, columns in zip(tables, known, strict=True)
    ]
    # Among prices `1.234` is as likely to be thousands as `1.500` is.
    marks = [
        replace(decimals, doubted="") if decimals.doubted else decimals
        for decimals in settle_decimals(numbers, options.decimal, findings)
    ]
    return [
        line
        for table, columns, decimals in zip(tables, known, marks, strict=True)
        if _is_complete(table, columns, findings)
        for line in _lines(columns, decimals, options.defaults, findings)
    ]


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
        if header := read_header(meaning):
            known += [(column, header)] if header.name != "description" else []
        elif re.search(r"discount|rabatt|surcharge|zuschlag|%", meaning, re.IGNORECASE):
            message = "This column may change the prices. Give net prices, and map it to 'ignore'."
            findings.faults.add(column.fault(message))
        else:
            message = "This column is not known, and was skipped." + did_you_mean(meaning, COLUMNS)
            findings.warnings.add(column.fault(message))
    return known


def _is_complete(table: Table, columns: Known, findings: Findings) -> bool:
    names = {header.name for _, header in columns}
    headers = ", ".join(quoted(column.label) for column in table.columns[:10])
    faults = [
        table.fault(name, f"No {name} column was found among {headers}. Name one so, or map one.")
        for name, others in (("model", {"part_number"}), ("price", set()))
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
    column: Column, header: PriceHeader, all_known: Known, decimals: Decimals, findings: Findings
) -> Cells:
    name = header.name
    if name in _DATES:
        return read_dates(column, [c for c, h in all_known if h.name in _DATES], findings)
    if name not in NUMBER_COLUMNS:
        return read_texts(column, findings, normalise=_CHECKS.get(name, str))
    readers: dict[str, Any] = {
        "price": price_cells.read_money,
        "lead_time": partial(price_cells.read_lead_time, header_days=header.days),
    }
    reader = readers.get(name, price_cells.read_count)
    return read_cells(column, partial(reader, decimals=decimals), findings)


def _lines(
    columns: Known, decimals: Decimals, defaults: dict[str, str], findings: Findings
) -> Iterator[PriceLine]:
    read = [(c, h, _read_column(c, h, columns, decimals, findings).tolist()) for c, h in columns]
    prices = [entry for entry in read if entry[1].name == "price"]
    others = {h.name.replace("lead_time", "lead_time_days"): v for _, h, v in read}
    del others["price"]
    first = columns[0][0]
    for record in range(len(first.cells)):
        values = {name: cells[record] for name, cells in others.items()}
        for name in defaults.keys() - {"currency"}:
            values[name] = values.get(name) or defaults[name]
        row, place = first.place(record)
        line = PriceLine(values, {}, row, first.grid.sheet, place if first.transposed else None)
        start, per = values.pop("min_quantity", None), values.pop("price_quantity", None)
        said = [meanings(values.get("currency") or "")]
        for column, header, cells in prices:
            said.append(header.currencies)
            if money := cells[record]:
                said.append(money.currencies)
                try:
                    quantity = whole_quantity(header.from_quantity or start or 1)
                except ValueError as error:
                    findings.faults.add(column.fault(str(error)))
                    continue
                line.add_price(quantity, money.amount / (per or header.per or 1), findings)
        try:
            values["currency"] = _currency(said, defaults.get("currency"), bool(line.breaks))
        except ValueError as error:
            findings.faults.add(prices[0][0].fault(str(error), record))
        yield line


def _currency(said: list[tuple[str, ...]], default: str | None, is_needed: bool) -> str | None:
    """The one currency that the row's cell, the headers and the signs on its prices all allow."""
    options = [set(codes) for codes in said if codes]
    possible = set.intersection(*options) if options else set()
    if len(possible) == 1:
        return possible.pop()
    if default and (default in possible or not options):
        return default
    if not is_needed:
        return None
    if options and not possible:
        raise ValueError("The row and its headers name different currencies. Keep one.")
    which = (
        f"could be {' or '.join(sorted(possible, reverse=True)[:3])}" if options else "is missing"
    )
    raise ValueError(
        f"The currency {which}. Add a currency column, write it in the header as in "
        "'Price [EUR]', or give the currency option."
    )
