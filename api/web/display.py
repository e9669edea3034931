"""Numbers for people, in SI or US units. The end of a result's key says what it is in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import lru_cache
from typing import NamedTuple

from flask import has_request_context, request

from selector.products.ratings import Rating
from selector.quantities import units
from selector.quantities.numerals import significant
from selector.quantities.units import FOOT, INCH, Quantity
from selector.report.answer import Side

Figures = Iterable[tuple[str, float | None]]

UNKNOWN = "–"
SIGNS: dict[Side | None, str] = {"at_least": "≥ ", "at_most": "≤ ", None: ""}


class Unit(NamedTuple):
    """`size` is in the unit that the key names, and `zero` is what it reads at that one's zero."""

    label: str
    size: float = 1.0
    zero: float = 0.0

    def of(self, value: float) -> float:
        return value / self.size + self.zero


def _unit(quantity: Quantity, label: str) -> Unit:
    return Unit(label, quantity.to_si(1.0, label) / quantity.si_factor)


def _pair(quantity: Quantity, si: str, us: str = "") -> tuple[str, tuple[Unit, Unit]]:
    return quantity.suffix, (_unit(quantity, si), _unit(quantity, us or si))


_FAHRENHEIT_STEP = 5 / 9
_UNITS: dict[str, tuple[Unit, Unit]] = dict(
    [
        _pair(units.TORQUE, "N·m", "lb·ft"),
        _pair(units.SPEED, "r/min", "rpm"),
        _pair(units.INERTIA, "kg·m²", "lb·ft²"),
        _pair(units.TIME, "s"),
        _pair(units.LEAD_TIME, "days"),
        _pair(units.ENERGY, "J", "ft·lb"),
        _pair(units.POWER, "kW", "hp"),
        _pair(units.HEAT, "W", "ft·lb/min"),
        _pair(units.RATE, "/min"),
        _pair(units.MASS, "kg", "lb"),
        _pair(units.LENGTH, "mm", "in"),
        _pair(units.FORCE, "N", "lbf"),
        _pair(units.ANGLE, "°"),
        _pair(units.DENSITY, "kg/m³", "lb/in³"),
        _pair(units.STRESS, "MPa", "psi"),
        _pair(units.STIFFNESS, "N/mm", "lbf/in"),
        _pair(units.FLOW, "L/min", "gal/min"),
        _pair(units.SPECIFIC_HEAT, "J/(kg·K)", "BTU/(lb·°F)"),
        _pair(units.HEAT_TRANSFER, "W/(m²·K)", "BTU/(h·ft²·°F)"),
        _pair(units.VOLTAGE, "V"),
        _pair(units.PERCENTAGE, "%"),
    ]
) | {
    "c": (Unit("°C"), Unit("°F", _FAHRENHEIT_STEP, 32.0)),
    "k": (Unit("K"), Unit("°F", _FAHRENHEIT_STEP)),
    "m2": (Unit("m²"), Unit("ft²", FOOT**2)),
    "m3": (Unit("mm³", 1e-9), Unit("in³", INCH**3)),
    "j_per_k": (Unit("J/K"), Unit("BTU/°F", units.BTU / _FAHRENHEIT_STEP)),
    "k_per_w": (Unit("K/W"), Unit("°F·h/BTU", _FAHRENHEIT_STEP * units.HOUR / units.BTU)),
    "j_per_m3_k": (
        Unit("MJ/(m³·K)", 1e6),
        Unit("BTU/(ft³·°F)", units.BTU / FOOT**3 / _FAHRENHEIT_STEP),
    ),
    "power_w": (Unit("kW", 1e3), Unit("hp", units.HORSEPOWER)),
    "ms2": (Unit("m/s²"), Unit("ft/s²", FOOT)),
    "travel_m": (Unit("m"), Unit("ft", FOOT)),
    "rad": (Unit("rad"),) * 2,
    "rad_per_s": (Unit("rad/s"),) * 2,
    "cycles": (Unit("cycles"),) * 2,
    # Electrical power is in watts everywhere.
    "coil_power_w": (Unit("W"),) * 2,
    **dict.fromkeys(("fraction", "share", "spread", "efficiency"), (Unit("%", 0.01),) * 2),
}
_PRINTED = {"*": "·", "^2": "²", "^3": "³"}
_TYPED_UNIT = re.compile(r"(?<=[\w°])\*(?=[a-zA-Z°])|(?<=[a-z])\^[23]")
_PLAIN = (Unit(""), Unit(""))
_SUFFIX_OF_UNIT = {
    quantity.unit: quantity.suffix
    for quantity in vars(units).values()
    if isinstance(quantity, Quantity) and quantity.suffix in _UNITS
}

# The units in which the selector writes amounts into its sentences.
_IN_TEXT = {
    spelling: quantity
    for quantity, spellings in (
        (units.TORQUE, "N·m"),
        (units.SPEED, "r/min"),
        (units.INERTIA, "kg·m²"),
        (units.ENERGY, "J"),
        (units.HEAT, "W"),
        (units.POWER, "kW"),
        (units.TEMPERATURE, "°C"),
        (units.FLOW, "L/min"),
        (units.LENGTH, "mm m"),
        (units.ACCELERATION, "m/s²"),
        (units.STRESS, "MPa GPa"),
        (units.DENSITY, "kg/m^3"),
        (units.SPECIFIC_HEAT, "J/(kg*K)"),
        (units.HEAT_CAPACITY, "MJ/(m^3*K) MJ/(m³·K)"),
    )
    for spelling in spellings.split()
}
_NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
_AMOUNT = re.compile(
    rf"(?<![\w.'])(?:({_NUMBER}) to )?({_NUMBER}) "
    rf"({'|'.join(map(re.escape, _IN_TEXT))})(?![\w/·*²³])"
)


@lru_cache(maxsize=1024)
def _ending(key: str) -> str:
    parts = key.split("_")
    endings = ("_".join(parts[start:]) for start in range(len(parts)))
    return next((ending for ending in endings if ending in _UNITS), "")


def _units_of(key: str) -> tuple[Unit, Unit]:
    return _UNITS.get(_ending(key), _PLAIN)


def without_unit(key: str) -> str:
    return key.removesuffix(f"_{_ending(key)}")


def suffix_of(unit: str) -> str:
    """The end of a key in this default unit: `nm` for `N*m`."""
    return _SUFFIX_OF_UNIT.get(unit, unit)


def grouped(value: float, digits: int = 3) -> str:
    """Rounded for reading, with long numbers in groups of three.

    >>> grouped(1883456.2), grouped(-1750), grouped(0.02534)
    ('1\\u202f883\\u202f000', '−1750', '0.0253')
    """
    if 1e4 <= abs(value) < 1e10:
        text = f"{float(f'{value:.{max(digits, 4)}g}'):,.0f}".replace(",", "\u202f")
    else:
        text = significant(value + 0.0, digits)
    return re.sub("^-", "−", text)


def signed_percent(margin: float | None) -> str:
    """A margin. One that is only just negative must not round to nothing."""
    if margin is None:
        return UNKNOWN
    percent = 100 * abs(round(margin, 8))
    size = grouped(percent, 2) if percent < 1 else grouped(round(percent))
    return f"{'−' if round(margin, 8) < 0 else '+'}{size} %"


def printed(text: str) -> str:
    """Units as they are typed, set as they are printed.

    >>> printed("460 J/(kg*K), 7800 kg/m^3")
    '460 J/(kg·K), 7800 kg/m³'
    """
    return _TYPED_UNIT.sub(lambda match: _PRINTED[match[0]], text)


def words(name: str) -> str:
    """`wet_multi_plate` as `Wet multi-plate`."""
    text = name.replace("multi_plate", "multi-plate").replace("_applied", "-applied")
    return text.replace("_", " ").capitalize()


@dataclass(frozen=True)
class Display:
    is_us: bool = False

    def unit(self, key: str) -> Unit:
        return _units_of(key)[self.is_us]

    def number(
        self, key: str, value: float | None, side: Side | None = None, digits: int = 3
    ) -> str:
        if value is None:
            return UNKNOWN
        return SIGNS[side] + grouped(self.unit(key).of(value), digits)

    def amount(
        self, key: str, value: float | None, side: Side | None = None, digits: int = 3
    ) -> str:
        if value is None:
            return UNKNOWN
        label = self.unit(key).label
        gap = "" if label in ("", "°", "/min") else " "
        return f"{self.number(key, value, side, digits)}{gap}{label}"

    def rating(self, rating: Rating, value: float | list[list[float]] | None) -> str:
        """A rated figure, or the points of its curve."""
        digits = 4 if self.is_us else 6
        if not isinstance(value, list):
            return self.amount(rating.key, value, digits=digits)
        return "; ".join(
            f"{self.amount(rating.key, height, digits=digits)} at {self.amount('rpm', speed)}"
            for speed, height in value
        )

    def sentence(self, text: str, known: Figures = (), is_remedy: bool = False) -> str:
        """One of the selector's sentences. `known` holds its figures by key, before rounding.

        A remedy's figures are rounded to the side that passes, as the selector rounds them.
        """
        if not self.is_us:
            return _AMOUNT.sub(lambda match: printed(match[0]), text)
        exact = {(_units_of(key), significant(value)): value for key, value in known if value}

        def converted(match: re.Match[str]) -> str:
            quantity = _IN_TEXT[match[3]]
            key = quantity.suffix

            def value(written: str) -> float:
                rounded = quantity.from_si(quantity.to_si(float(written), match[3]))
                return exact.get((_UNITS[key], written), rounded)

            if is_remedy and quantity is units.SPEED:
                return f"{match[2]} {self.unit(key).label}"
            if is_remedy:
                is_ceiling = text.endswith(("at most ", "below "), 0, match.start())
                rounding = Context(prec=3, rounding=ROUND_FLOOR if is_ceiling else ROUND_CEILING)
                unit = self.unit(key)
                safe = rounding.create_decimal(f"{unit.of(value(match[2])):.9g}")
                return f"{grouped(float(safe))} {unit.label}"
            start = f"{self.number(key, value(match[1]))} to " if match[1] else ""
            return start + self.amount(key, value(match[2]))

        return _AMOUNT.sub(converted, text)


def chosen() -> Display:
    """The units that the address asks for."""
    return Display(has_request_context() and request.args.get("units") == "us")
