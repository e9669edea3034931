"""A life or service period: a count of engagements, or a stretch of working time."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import PlainValidator, WithJsonSchema

from selector.errors import quoted
from selector.quantities import units
from selector.quantities.fields import LARGEST, SMALLEST
from selector.quantities.numerals import LONGEST_TEXT, split_number

_COUNTED = ("cycles", "cycle", "engagements", "operations", "stops", "times")
_MULTIPLES = {"": 1.0, "thousand": 1e3, "k": 1e3, "million": 1e6}
_TIME_UNITS = {
    "hours": ("h", "hr", "hrs", "hour", "hours"),
    "days": ("d", "day", "days"),
    "weeks": ("wk", "week", "weeks"),
    "months": ("month", "months"),
    "years": ("a", "y", "yr", "yrs", "year", "years"),
}
_PER_YEAR = {"weeks": 365 / 7, "months": 12.0, "years": 1.0}


@dataclass(frozen=True)
class Period:
    """Hours are running hours and days working days; longer units are calendar time."""

    amount: float
    unit: str

    @property
    def is_count(self) -> bool:
        return self.unit == "cycles"

    @property
    def is_calendar_time(self) -> bool:
        return self.unit in _PER_YEAR

    def cycles(self, rate: float, hours_per_day: float, days_per_year: float) -> float:
        """The engagements in the period, at `rate` a second."""
        if self.is_count:
            return self.amount
        hours = self.amount if self.unit == "hours" else self.amount * hours_per_day
        if self.is_calendar_time:
            hours *= days_per_year / _PER_YEAR[self.unit]
        return hours * units.HOUR * rate


def read_period(given: object) -> Period:
    amount, word = split_number(given) if isinstance(given, str) else (units.COUNT.parse(given), "")
    if not SMALLEST <= amount <= LARGEST:
        raise ValueError(f"Must be more than 0 and at most {LARGEST:g}.")
    words = word.lower().split()
    multiple = " ".join(words[:-1] if words and words[-1] in _COUNTED else words)
    if multiple in _MULTIPLES:
        return Period(amount * _MULTIPLES[multiple], "cycles")
    for unit, spellings in _TIME_UNITS.items():
        if word.lower() in spellings:
            return Period(amount, unit)
    raise ValueError(
        f"{quoted(word)} is not a count or a duration. Use cycles, million cycles, "
        f"{', '.join(_TIME_UNITS)}."
    )


PeriodField = Annotated[
    Period,
    PlainValidator(read_period),
    WithJsonSchema(
        {
            "anyOf": [{"type": "number"}, {"type": "string", "maxLength": LONGEST_TEXT}],
            "description": "A count ('2 million') or a duration ('20000 h', '5 years').",
        }
    ),
]
