"""Turns the rows of a price table into lines, with prices for one piece."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple

from catalog.files.cells import Cell, cell_text
from catalog.files.findings import Findings
from catalog.files.options import IGNORE
from catalog.files.tables.columns import Column
from catalog.files.tables.decimals import Decimals
from catalog.files.tables.values import read_texts
from catalog.procurement.currencies import meanings
from catalog.procurement.offers.offers import ECLASS_PATTERN, UNSPSC_PATTERN
from catalog.procurement.offers.price_lines import NAMES, PriceLine, whole_quantity
from catalog.procurement.price_lists.tables import cells as price_cells
from catalog.procurement.price_lists.tables.cells import Money
from catalog.procurement.price_lists.tables.columns import MAY_CHANGE_PRICES, Known
from catalog.procurement.price_lists.tables.dates import date_reader
from catalog.procurement.price_lists.tables.headers import PriceHeader, written
from catalog.procurement.price_lists.tables.quantities import Range
from catalog.procurement.price_lists.tables.remarks import Reading, RowComments, doubt
from catalog.procurement.price_lists.tables.row_currency import TableCurrency
from catalog.procurement.price_lists.tables.selling import Sale
from catalog.procurement.price_lists.tables.tiers import Tier
from selector.errors import Fault, quoted

_NAMES = (*NAMES, "part_number")
_DATES = ("valid_from", "valid_until")
_CODES = {
    "unspsc": (UNSPSC_PATTERN, "a UNSPSC code of 8 digits"),
    "eclass": (ECLASS_PATTERN, "an ECLASS code of 8 digits"),
}
_PLAIN = (*_NAMES, *_DATES, *_CODES, "currency", "lead_time")
_UNITS = ("unit", "price_quantity", "pack_size")
# A net price is the list price less its discount, to within rounding.
_ROUNDING = Decimal("0.01")
_DEEPEST_CUT = 10


class _Step(NamedTuple):
    """A price of one piece, or None for on request. Without a start it follows the one below."""

    line: PriceLine
    start: int | None
    end: int | None
    each: Decimal | None
    is_list_price: bool


class _RowError(Exception):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


@contextmanager
def _asking_about(column: Column, record: int | None = None) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise _RowError(column.fault(str(error), record)) from None


def _checked(name: str, text: str | None) -> str | None:
    if text and name == "currency" and not meanings(text):
        raise ValueError(f"{quoted(text)} is not a currency code, such as EUR, USD or JPY.")
    if text and name in _CODES and not re.fullmatch(_CODES[name][0], text):
        raise ValueError(f"{quoted(text)} is not {_CODES[name][1]}.")
    return text and " ".join(text.split()) if name == "part_number" else text


def _or_error(read: Callable[[Any], object], cell: Cell | None) -> object:
    try:
        return None if cell in ("", None) else read(cell)
    except ValueError as error:
        return error


class Rows:
    """A cell that cannot be read is a fault of its line, which counts if that has a model."""

    def __init__(
        self,
        columns: Known,
        tiers: list[Tier],
        decimals: Decimals,
        currency: TableCurrency,
        mapping: dict[str, str],
        findings: Findings,
        comments: RowComments | None = None,
    ) -> None:
        self._comments = comments or {}
        self._columns, self._tiers, self._currency = columns, tiers, currency
        self._decimals, self._mapping = decimals, mapping
        self._named = {header.name: (column, header) for column, header in columns}
        self._remarks = [column for column, header in columns if header.name == "description"]
        self._cells = {column: self._read(column, header, findings) for column, header in columns}

    def _read(self, column: Column, header: PriceHeader, findings: Findings) -> list[Any]:
        name = header.name
        if name in (*_NAMES, *_CODES, "currency"):
            texts = read_texts(column, findings).tolist()
            checked = {text: _or_error(partial(_checked, name), text) for text in set(texts)}
            return [checked[text] for text in texts]
        cells, codes = column.distinct
        read = self._reader(column, header)
        values = [_or_error(read, cell) for cell in cells]
        return [values[code] for code in codes.tolist()]

    def _reader(self, column: Column, header: PriceHeader) -> Callable[[Cell], object]:
        name, decimals = header.name, self._decimals
        if name in _DATES:
            return date_reader(column, [c for c, h in self._columns if h.name in _DATES])
        if name == "price":
            return partial(price_cells.read_money, decimals=decimals, is_in_yen=self._is_in_yen())
        if name == "lead_time":
            return partial(price_cells.read_lead_time, decimals=decimals, header_days=header.days)
        if name in ("discount", "multiplier"):
            is_discount = name == "discount"
            return partial(price_cells.read_factor, decimals=decimals, is_discount=is_discount)
        if name in ("description", "tax_rate"):
            return cell_text
        read = price_cells.read_unit if name in _UNITS else price_cells.read_range
        return partial(read, decimals=decimals)

    def _is_in_yen(self) -> bool:
        cells = self._named["currency"][0].distinct[0] if "currency" in self._named else [""]
        try:
            return all(self._currency.of_row(meanings(cell_text(it)), []) == "JPY" for it in cells)
        except ValueError:
            return False

    def _at(self, column: Column, record: int) -> Any:
        if isinstance(value := self._cells[column][record], ValueError):
            raise _RowError(column.fault(str(value), record))
        return value

    def _value(self, name: str, record: int) -> Any:
        return self._at(self._named[name][0], record) if name in self._named else None

    def lines(self, defaults: dict[str, str]) -> list[PriceLine]:
        first = self._columns[0][0]
        lines: list[PriceLine] = []
        offers: dict[object, list[_Step]] = defaultdict(list)
        for record in range(len(first.cells)):
            row, place = first.place(record)
            line = PriceLine({}, {}, row, first.grid.sheet, place if first.transposed else None)
            line.keeps_prices = not self._tiers
            source = self._source_of(record, lines)
            self._add_plain(line, record, source, defaults)
            try:
                steps = self._steps(line, record, source)
            except _RowError as error:
                line.faults += (error.fault,)
            else:
                offers[*map(line.values.get, (*_NAMES, "currency", "valid_from"))] += steps
            lines.append(line)
        for steps in offers.values():
            _add_breaks(steps)
        return lines

    def _source_of(self, record: int, lines: list[PriceLine]) -> int:
        """A row of only a quantity and its price continues the one above, and shares its cells."""
        named = [self._named[name][0] for name in _NAMES if name in self._named] + self._remarks
        bounds = [column for tier in self._tiers for column, _ in tier.bounds]
        is_continued = (
            lines
            and not any(self._cells[column][record] for column in named)
            and any(self._cells[column][record] for column in bounds)
        )
        self._source: int = self._source if is_continued else record
        return self._source

    def _add_plain(
        self, line: PriceLine, record: int, source: int, defaults: dict[str, str]
    ) -> None:
        for name in _PLAIN:
            if name not in self._named:
                continue
            column = self._named[name][0]
            try:
                value = self._at(column, source if column.cells[record] == "" else record)
            except _RowError as error:
                line.faults, value = (*line.faults, error.fault), None
            line.values[name.replace("lead_time", "lead_time_days")] = value
        for name in defaults.keys() & set(NAMES):
            line.values[name] = line.values.get(name) or defaults[name]

    def _steps(self, line: PriceLine, record: int, source: int) -> list[_Step]:
        units = [self._value(name, record) or self._value(name, source) for name in _UNITS]
        try:
            sale = Sale(*units)
        except ValueError as error:
            raise _RowError(self._named["unit"][0].fault(str(error), record)) from None
        steps, signs, used = [], [], None
        for tier in self._tiers:
            if found := self._price(line, tier, record):
                _, header, money = found
                used = header
                signs.append(money.currencies)
                each = self._each(sale, tier, found, record) if money.amount is not None else None
                span = self._span(sale, tier, header, record, is_padding=each == 0)
                steps += (
                    [_Step(line, span.start, span.end, each, header.kind == "list")] if span else []
                )
        # Only the cells show whether a list price's quantity also has a price of the buyer's own.
        own = {step.start or 1 for step in steps if not step.is_list_price}
        steps = [step for step in steps if not (step.is_list_price and (step.start or 1) in own)]
        self._check_bare_counts(steps, record)
        self._add_order_terms(line, sale, record)
        try:
            named = meanings(line.values.get("currency") or "")
            line.values["currency"] = self._currency.of_row(named, signs)
        except ValueError as error:
            line.values["currency"] = None
            if any(step.each for step in steps):
                raise _RowError(self._tiers[0].column.fault(str(error), record)) from None
        if used and sale.priced and (self._remarks or record in self._comments):
            multiple, currency = line.values.get("order_multiple"), line.values["currency"]
            reading = Reading(used, sale.priced, sale.size, multiple, currency)
            line.checks = (partial(self._doubtful_remark, record, reading),)
        return steps

    def _doubtful_remark(self, record: int, reading: Reading) -> Fault | None:
        for column, header in self._columns:
            remark = header.name == "description" and self._cells[column][record]
            if remark and (cause := doubt(remark, reading, header.is_stock)):
                message = f"This remark may change what the price means: {cause}, or map this "
                return column.fault(f"{message}column to '{IGNORE}'.", record)
        for column, comment in self._comments.get(record, ()):
            if cause := doubt(comment, reading):
                message = f"The comment {quoted(comment)} may change what the price means: "
                return column.fault(f"{message}{cause}, or delete the comment.", record)
        return None

    def _price(
        self, line: PriceLine, tier: Tier, record: int
    ) -> tuple[Column, PriceHeader, Money] | None:
        """Where the buyer has no price of its own, it pays the supplier's ordinary one."""
        if money := self._at(tier.column, record):
            return tier.column, tier.header, money
        for column, header in tier.prices[1:]:
            is_alike = header.currencies in ((), tier.header.currencies or header.currencies)
            is_usable = is_alike and header.kind in ("net", "plain", "list")
            if is_usable and (money := self._at(column, record)):
                message = f"{quoted(tier.column.label)} is empty, so this price was taken."
                line.warnings += (column.fault(message, record),)
                return column, header, money
        return None

    def _each(
        self, sale: Sale, tier: Tier, found: tuple[Column, PriceHeader, Money], record: int
    ) -> Decimal:
        column, header, money = found
        with _asking_about(column, record):
            pieces = sale.pieces_priced(header, money.unit)
        amount = (money.amount or Decimal(0)) * header.scale
        beside = self._beside(tier, column, header, record)
        if beside and amount and column.label not in self._mapping:
            with _asking_about(column, record):
                _check_beside(amount, beside, header, self._start_of(tier, record))
        return amount * self._factor(record, amount, [it for it, _ in beside]) / pieces

    def _start_of(self, tier: Tier, record: int) -> int:
        span = self._at(tier.bounds[0][0], record) if tier.bounds else None
        return (span and span.start) or 1

    def _beside(
        self, tier: Tier, column: Column, header: PriceHeader, record: int
    ) -> list[tuple[Decimal, str]]:
        """The tier's other amounts for the same pieces in the same currency, with their kinds."""
        return [
            (money.amount * it.scale, it.kind)
            for other, it in tier.prices
            if other is not column
            and isinstance(money := self._cells[other][record], Money)
            and money.amount
            and (it.per or 1, it.basis == "pack") == (header.per or 1, header.basis == "pack")
            and it.currencies in ((), header.currencies or it.currencies)
        ]

    def _factor(self, record: int, amount: Decimal, ordinary: list[Decimal]) -> Decimal:
        """A discount is taken off only when asked for, as the price may have had it already."""
        factor = Decimal(1)
        for name in self._named.keys() & {"discount", "multiplier"}:
            column = self._named[name][0]
            if column.label in self._mapping:
                factor *= self._at(column, record) or 1
            elif (own := self._cells[column][record]) not in (None, 1) and not (
                isinstance(own, Decimal)
                and any(abs(it * own - amount) <= _ROUNDING * amount for it in ordinary)
            ):
                message = (
                    f"{MAY_CHANGE_PRICES} Map it to '{name}' to apply it to them, "
                    f"or to '{IGNORE}' if they are net already."
                )
                raise _RowError(column.fault(message))
        return factor

    def _span(
        self, sale: Sale, tier: Tier, header: PriceHeader, record: int, is_padding: bool
    ) -> Range | None:
        """In pieces. Lists pad the pairs of columns that they do not use with zeros."""
        span = Range(header.from_quantity, header.to_quantity, header.counted)
        asked, mends = tier.column, partial(_count_mends, header)
        for column, bound in tier.bounds:
            if given := self._at(column, record):
                if bound.name == "max_quantity":
                    given = Range(span.start, given.end or given.start, given.counted)
                span, asked = given._replace(counted=given.counted or bound.counted), column
                mends = partial(_count_mends, bound)
        if tier.bounds and tier is not self._tiers[0] and (span.start or 1) == 1 and not span.end:
            if is_padding:
                return None
            if span.start is None and self._cells[self._tiers[0].column][record]:
                raise _RowError(tier.bounds[0][0].fault("This price has no quantity.", record))
        with _asking_about(asked):
            is_base = (span.start or 1) == 1
            number = (span.end or 0) + 1 if is_base else span.start or 1
            size = sale.pieces_counted(number, span.counted, mends)
            start = span.start and (1 if is_base else whole_quantity(span.start * size))
        return Range(start, span.end and (span.end + 1) * size - 1)

    def _check_bare_counts(self, steps: list[_Step], record: int) -> None:
        """Under `1 pc` and `10 pcs`, a price that rises is that of the whole lot."""
        bare = [tier for tier in self._tiers if tier.header.is_bare_count]
        if bare and any(high > low for low, high in pairwise(it.each for it in steps if it.each)):
            message = (
                "The price rises with the quantity, so it may be for all of these pieces. "
                "Map each such column as in 'Price from 10 per 10'."
            )
            raise _RowError(bare[-1].column.fault(message, record))

    def _add_order_terms(self, line: PriceLine, sale: Sale, record: int) -> None:
        for name in self._named.keys() & {"min_order", "order_multiple"}:
            column, header = self._named[name]
            line.values[name] = None
            if span := self._at(column, record):
                mends, number = partial(_count_mends, header), span.start or 1
                with _asking_about(column):
                    size = sale.pieces_counted(number, span.counted or header.counted, mends)
                    line.values[name] = whole_quantity(number * size)
        if sale.size or "pack_size" in self._named:
            multiple = lcm(line.values.get("order_multiple") or 1, sale.size or 1)
            with _asking_about(self._columns[0][0], record):
                line.values["order_multiple"] = whole_quantity(multiple) if multiple > 1 else None


def _check_beside(
    amount: Decimal, beside: list[tuple[Decimal, str]], header: PriceHeader, start: int
) -> None:
    """A price far from the list price may be a multiplier, or include tax."""
    for other, kind in beside:
        is_odd = kind in ("list", "plain") and not other / _DEEPEST_CUT < amount <= other
        if is_odd or (kind == "total" and start > 1 and other == amount):
            raise ValueError(
                f"This does not fit the {other} beside it. If it is what you pay all the same, "
                f"map it to '{written(header)}'."
            )


def _count_mends(header: PriceHeader) -> list[str]:
    if header.name == "price":
        return [written(header._replace(counted=it)) for it in ("piece", "pack")]
    name = {"min_quantity": "Qty", "max_quantity": "Qty to"}.get(header.name, header.name)
    numbered = f"{name} {header.number}" if header.number else name
    return [f"{numbered} [pcs]", f"{numbered} [packs]"]


def _add_breaks(steps: list[_Step]) -> None:
    """For one offer. A range that nothing follows leaves larger orders on request."""
    ends = sorted({step.end for step in steps if step.end})
    starts = [
        step.start or (max((it for it in ends if it < (step.end or 0)), default=0) + 1)
        for step in steps
    ]
    for (line, _, end, each, _), start in zip(steps, starts, strict=True):
        if each is None:
            line.on_request_from.append(start)
        else:
            line.add_price(start, each)
        if end and each and not any(start < other <= end + 1 for other in starts):
            line.on_request_from.append(end + 1)
