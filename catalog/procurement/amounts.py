"""Money as exact decimals. It is stored and sent as text, and never as a float."""

from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Annotated

from pydantic import Field, PlainValidator, WithJsonSchema

from selector.errors import quoted
from selector.quantities.numerals import LONGEST_TEXT, split_number

PRICE_PLACES = 4
RATE_PLACES = 8
# Ten digits and four places fit every format that we write, and pass through a float unchanged.
PRICE_CEILING = Decimal(10**10)
RATE_CEILING = Decimal(10**7)
LARGEST_QUANTITY = 1_000_000

_ROUNDING = Context(prec=100, rounding=ROUND_HALF_UP)


def amount_text(amount: Decimal) -> str:
    """At least two places, and no zeros beyond them.

    >>> [amount_text(Decimal(text)) for text in ("12", "12.5000", "0.1234", "1E+3")]
    ['12.00', '12.50', '0.1234', '1000.00']
    """
    whole, _, fraction = f"{amount:f}".partition(".")
    return f"{whole}.{fraction.rstrip('0'):0<2}"


def rounded(amount: Decimal, places: int = PRICE_PLACES) -> Decimal:
    return amount.quantize(Decimal(1).scaleb(-places), context=_ROUNDING)


def decimal_of(number: float) -> Decimal:
    """The decimal that was written, for a number of up to 15 digits."""
    return Decimal(f"{number:.15g}")


def _exact(given: object, places: int, ceiling: Decimal) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise ValueError('Give a number as text, such as "12.50".')
    number, rest = split_number(str(given))
    if rest:
        raise ValueError(f"{quoted(given)} is more than a number. Give the amount alone.")
    if not 0 < (amount := decimal_of(number)) < ceiling:
        raise ValueError(f"Must be more than 0 and less than {ceiling:,}.")
    if amount != rounded(amount, places):
        raise ValueError(f"Give at most {places} decimal places.")
    return amount_text(amount)


def _price(given: object) -> str:
    return _exact(given, PRICE_PLACES, PRICE_CEILING)


def _rate(given: object) -> str:
    return _exact(given, RATE_PLACES, RATE_CEILING)


_DECIMAL = WithJsonSchema(
    {"anyOf": [{"type": "string", "maxLength": LONGEST_TEXT}, {"type": "number"}]}
)
Price = Annotated[str, PlainValidator(_price), _DECIMAL]
RateValue = Annotated[str, PlainValidator(_rate), _DECIMAL]
Quantity = Annotated[int, Field(ge=1, le=LARGEST_QUANTITY, strict=True)]
