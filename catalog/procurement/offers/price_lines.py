"""A price list as its readers hand it to the importer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from catalog.procurement.amounts import (
    LARGEST_QUANTITY,
    PRICE_CEILING,
    PRICE_PLACES,
    amount_text,
    rounded,
)
from selector.errors import Fault

NAMES = ("supplier", "maker", "model")


@dataclass(slots=True)
class PriceLine:
    """A row of a table, or a product's prices in one currency and period.

    `values` holds `NAMES` and an offer's fields. None is an empty cell, and clears the stored
    value; what the file lacks has no key, and keeps it. `breaks` are prices by least quantity,
    and `on_request_from` the quantities that the list names without a price. In our own BMEcat
    export, a line that `shares_terms` shows those of an earlier offer for the same part.

    `order_prices` are BMEcat's amounts by least number of order units, until the pack turns them
    into `breaks`. A line's `faults` and `warnings` count only if it matches a model, as suppliers
    list much else. For the same reason the slow `checks` for more faults wait until then.
    """

    values: dict[str, Any]
    breaks: dict[int, str]
    row: int | None
    sheet: str | None = None
    column: str | None = None
    on_request_from: list[int] = field(default_factory=list)
    keeps_prices: bool = False
    is_own_export: bool = False
    shares_terms: bool = False
    order_prices: list[tuple[Decimal, Decimal | None]] | None = None
    faults: tuple[Fault, ...] = ()
    warnings: tuple[Fault, ...] = ()
    checks: tuple[Callable[[], Fault | None], ...] = ()

    def all_faults(self) -> list[Fault]:
        return [*self.faults, *filter(None, (check() for check in self.checks))]

    def fault(self, field: str, message: str, value: str | None = None) -> Fault:
        return Fault(field, message, self.row, self.column, value, self.sheet)

    def refuse(self, field: str, message: str, value: str | None = None) -> None:
        self.faults += (self.fault(field, message, value),)

    def warn(self, field: str, message: str, value: str | None = None) -> None:
        self.warnings += (self.fault(field, message, value),)

    def add_price(self, quantity: int, each: Decimal) -> None:
        """Lists write 0 for a price that they do not have, so that is never taken as one."""
        if each == 0:
            self.warn("price", "A price of 0 was read as on request.")
            return
        if not 0 < each < PRICE_CEILING or not 0 < rounded(each) < PRICE_CEILING:
            message = f"A price must be from 0.0001 to less than {PRICE_CEILING:,}."
            self.refuse("price", message, f"{each:.6g}")
            return
        price = amount_text(rounded(each))
        if rounded(each) != each:
            message = f"The price of one piece was rounded to {PRICE_PLACES} places: {price}."
            self.warn("price", message)
        if self.breaks.setdefault(quantity, price) != price:
            self.refuse("price", f"There are two prices from {quantity} pieces.")


def whole_quantity(number: float | Decimal) -> int:
    """Lists start their first break at 0 as often as at 1."""
    if not 0 <= number <= LARGEST_QUANTITY or number != int(number):
        raise ValueError(f"A quantity must be a whole number up to {LARGEST_QUANTITY:,}.")
    return max(int(number), 1)
