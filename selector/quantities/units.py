"""Quantities, each with a closed table of unit spellings."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from selector.errors import quoted
from selector.quantities.numerals import DecimalMark, plain_text, split_number

GRAVITY = 9.80665
INCH = 0.0254
FOOT = 12 * INCH
POUND = 0.45359237
OUNCE = POUND / 16
POUND_FORCE = POUND * GRAVITY
OUNCE_FORCE = OUNCE * GRAVITY
HORSEPOWER = 550 * FOOT * POUND_FORCE
METRIC_HORSEPOWER = 75 * GRAVITY
BTU = 1055.05585262
KILOCALORIE = 4186.8
US_GALLON = 231 * INCH**3
RPM = math.pi / 30
MINUTE = 60.0
HOUR = 3600.0
DAY = 24 * HOUR

Amount = TypeVar("Amount", float, NDArray[np.float64])

_JOINERS = re.compile(r"[ *·⋅・•∙.×^()]|(?<=[^\W\d])-(?=[^\W\d])")
_PER = re.compile(r"\b(?:per|pro) ", re.IGNORECASE)


@lru_cache(maxsize=4096)
def _unit_key(spelling: str) -> str:
    """The same key for `N·m`, `N-m`, `N m` and `Nm`."""
    return _JOINERS.sub("", _PER.sub("/", plain_text(spelling)))


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of value. A bare number is in `unit`, and response keys end in `suffix`.

    `sizes` maps space-separated spellings of one unit to its size in SI. Temperatures are in °C
    throughout, and `zeros` holds what each other scale reads at 0 °C.
    """

    name: str
    unit: str
    suffix: str
    sizes: Mapping[str, float]
    zeros: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def _scales(self) -> dict[str, tuple[float, float]]:
        return {
            _unit_key(spelling): (size, self.zeros.get(spellings, 0.0))
            for spellings, size in self.sizes.items()
            for spelling in spellings.split(" ")
        }

    @cached_property
    def _caseless_scales(self) -> dict[str, tuple[float, float]]:
        """Any letter case will do, except where it tells two units apart (mJ and MJ)."""
        found: dict[str, set[tuple[float, float]]] = {}
        for key, scale in self._scales.items():
            found.setdefault(key.casefold(), set()).add(scale)
        return {key: scales.pop() for key, scales in found.items() if len(scales) == 1}

    @cached_property
    def si_factor(self) -> float:
        """The size of the default unit in SI."""
        return self._scale(self.unit)[0]

    @property
    def units(self) -> list[str]:
        """One spelling of each unit."""
        return [spellings.split(" ")[0] for spellings in self.sizes]

    def knows(self, unit: str) -> bool:
        key = _unit_key(unit)
        return key in self._scales or key.casefold() in self._caseless_scales

    def _scale(self, unit: str) -> tuple[float, float]:
        key = _unit_key(unit)
        scale = self._scales.get(key) or self._caseless_scales.get(key.casefold())
        if scale is None:
            raise ValueError(self.unknown_unit(unit))
        return scale

    def unknown_unit(self, unit: str) -> str:
        """The message for a spelling that is not in the table."""
        accepted = ", ".join(filter(None, self.units)) or "a bare number"
        return f"{quoted(unit)} is not a unit of {self.name}. Use {accepted}."

    def to_si(self, value: Amount, unit: str = "") -> Amount:
        """Convert from `unit`, or from the default unit."""
        if not unit:
            return value * self.si_factor
        size, zero = self._scale(unit)
        return (value - zero) * size

    def from_si(self, value: Amount, unit: str = "") -> Amount:
        """Convert to `unit`, or to the default unit."""
        if not unit:
            return value / self.si_factor
        size, zero = self._scale(unit)
        return value / size + zero

    def parse(self, value: object, decimal: DecimalMark | None = None) -> float:
        """Read a number, or text with an optional unit, into SI.

        >>> round(TORQUE.parse("12 lb-ft"), 2)
        16.27
        """
        if isinstance(value, str):
            return self.to_si(*split_number(value, decimal))
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(f"Give a number, or text such as {quoted(f'2 {self.unit}'.strip())}.")
        if not abs(value) < 1e300:
            raise ValueError("Give a finite number.")
        return self.to_si(float(value))


def _products(forces: str, lengths: str) -> str:
    """Every spelling of force times length, in both orders: lb-ft, ft-lbs and so on."""
    pairs = [(force, length) for force in forces.split() for length in lengths.split()]
    return " ".join(f"{force}*{length} {length}*{force}" for force, length in pairs)


def _by_seconds_squared(forces: str, lengths: str) -> str:
    torques = _products(forces, lengths).split()
    return " ".join(f"{torque}*{second}^2" for torque in torques for second in ("s", "sec"))


_POUND_FEET = _products("lbf lb lbs pound pounds", "ft foot feet")
_POUND_INCHES = _products("lbf lb lbs pound pounds", "in inch inches")
_POWERS = {
    "W watt watts J/s 瓦": 1.0,
    "kW kJ/s": 1e3,
    "mW": 1e-3,
    "MW": 1e6,
    "hp bhp": HORSEPOWER,
    "PS CV": METRIC_HORSEPOWER,
    "kgf*m/s kg*m/s": GRAVITY,
}

TORQUE = Quantity(
    "torque",
    "N*m",
    "nm",
    {
        "N*m 牛*米": 1.0,
        "kN*m": 1e3,
        "daN*m": 10.0,
        "N*cm cN*m": 1e-2,
        "N*mm mN*m": 1e-3,
        "MN*m": 1e6,
        _POUND_FEET: POUND_FORCE * FOOT,
        _POUND_INCHES: POUND_FORCE * INCH,
        _products("ozf oz", "in"): OUNCE_FORCE * INCH,
        "kgf*m kg*m kp*m m*kgf m*kp": GRAVITY,
        "kgf*cm kg*cm kp*cm": GRAVITY / 100,
        "gf*cm g*cm": GRAVITY / 1e5,
    },
)
SPEED = Quantity(
    "speed",
    "rpm",
    "rpm",
    {
        "rpm r/min rev/min min^-1 1/min /min U/min UpM tr/min 回転/分 rev/minute r*min^-1 U*min^-1 "
        "giri/min giri/1' g/min t/min trs/min tours/min 转/分 转/分钟 转/min 轉/分 r/分": RPM,
        "rad/s": 1.0,
        "r/s rev/s rps": 2 * math.pi,
    },
)
INERTIA = Quantity(
    "inertia",
    "kg*m^2",
    "kgm2",
    {
        "kg*m^2 N*m*s^2": 1.0,
        "kg*cm^2": 1e-4,
        "kg*mm^2": 1e-6,
        "g*m^2": 1e-3,
        "g*cm^2": 1e-7,
        "g*mm^2": 1e-9,
        "lb*ft^2 lbs*ft^2 lbm*ft^2 lbf*ft^2": POUND * FOOT**2,
        "lb*in^2 lbs*in^2 lbm*in^2 lbf*in^2": POUND * INCH**2,
        "oz*in^2 ozf*in^2": OUNCE * INCH**2,
        _by_seconds_squared("lbf lb lbs", "ft") + " slug*ft^2": POUND_FORCE * FOOT,
        _by_seconds_squared("lbf lb lbs", "in"): POUND_FORCE * INCH,
        _by_seconds_squared("ozf oz", "in"): OUNCE_FORCE * INCH,
        # Weight times diameter squared, GD², is four times the moment of inertia.
        "kgf*m^2 kp*m^2": 0.25,
        "kgf*cm^2 kp*cm^2": 0.25e-4,
        _by_seconds_squared("kgf kg", "m"): GRAVITY,
        _by_seconds_squared("kgf kg", "cm"): GRAVITY / 100,
    },
)
_WEIGHT_INERTIAS = {
    "kgf*m^2 kg*m^2 kp*m^2": 1.0,
    "kgf*cm^2 kg*cm^2 kp*cm^2": 1e-4,
    "gf*cm^2 g*cm^2": 1e-7,
    "N*m^2": 1 / GRAVITY,
    "lb*ft^2 lbs*ft^2 lbm*ft^2 lbf*ft^2": POUND * FOOT**2,
    "lb*in^2 lbs*in^2 lbm*in^2 lbf*in^2": POUND * INCH**2,
    "oz*in^2 ozf*in^2": OUNCE * INCH**2,
}
# For figures that are labelled WR² or GD². In SI both are the moment of inertia.
WR2 = Quantity("WR²", "lb*ft^2", "lbft2", _WEIGHT_INERTIAS)
GD2 = Quantity(
    "GD²", "kgf*m^2", "kgfm2", {units: size / 4 for units, size in _WEIGHT_INERTIAS.items()}
)
TIME = Quantity(
    "time",
    "s",
    "s",
    {
        "s sec secs second seconds Sek 秒": 1.0,
        "ms msec msecs millisec millisecond milliseconds mSek ミリ秒 毫秒": 1e-3,
        "min minute minutes 分": MINUTE,
        "h hr hrs hour hours": HOUR,
    },
)
LEAD_TIME = Quantity("lead time", "days", "days", {"days day d": DAY, "weeks week wk wks": 7 * DAY})
ENERGY = Quantity(
    "energy",
    "J",
    "j",
    {
        "J joule joules W*s N*m 焦耳": 1.0,
        "mJ": 1e-3,
        "kJ kW*s": 1e3,
        "MJ": 1e6,
        "GJ": 1e9,
        "W*h": HOUR,
        "kW*h": 1e3 * HOUR,
        _POUND_FEET: POUND_FORCE * FOOT,
        _POUND_INCHES: POUND_FORCE * INCH,
        "hp*s hp*sec": HORSEPOWER,
        "hp*h hp*hr": HORSEPOWER * HOUR,
        "BTU": BTU,
        "kcal": KILOCALORIE,
        "kgf*m kg*m kp*m": GRAVITY,
    },
)
POWER = Quantity("power", "kW", "kw", _POWERS)
HEAT = Quantity(
    "heat flow",
    "W",
    "w",
    {
        **_POWERS,
        "J/min N*m/min": 1 / MINUTE,
        "kJ/min": 1e3 / MINUTE,
        "N*m/s": 1.0,
        "J/h J/hr": 1 / HOUR,
        "kJ/h kJ/hr": 1e3 / HOUR,
        "MJ/h": 1e6 / HOUR,
        "hp*s/min hp*sec/min hp*secs/min": HORSEPOWER / MINUTE,
        "ft*lbf/s ft*lb/s ft*lbs/s ft*lbf/sec ft*lb/sec ft*lbs/sec": POUND_FORCE * FOOT,
        "ft*lbf/min ft*lb/min ft*lbs/min lb*ft/min lbf*ft/min": POUND_FORCE * FOOT / MINUTE,
        "BTU/min": BTU / MINUTE,
        "BTU/h BTU/hr": BTU / HOUR,
        "kcal/h": KILOCALORIE / HOUR,
        "kgf*m/min kg*m/min": GRAVITY / MINUTE,
    },
)


def _per(*periods: str) -> str:
    counts: tuple[str, ...]
    counts = ("1", "", "cycles", "stops", "starts", "times", "ops", "operations", "Schaltungen")
    counts += ("cycle", "engagements", "switchings", "brakings", "cicli", "interventi", "manovre")
    return " ".join(f"{count}/{period}" for period in periods for count in counts)


RATE = Quantity(
    "rate",
    "1/min",
    "per_min",
    {
        _per("min", "minute") + " min^-1 cpm 回/分 回/min 次/分 次/分钟 次/min": 1 / MINUTE,
        _per("h", "hr", "hour", "ora", "heure", "Std", "Stunde")
        + " h^-1 cph 回/時 回/時間 回/h 次/小时 次/时 次/h": 1 / HOUR,
        _per("s", "sec", "second") + " s^-1 Hz": 1.0,
    },
)
MASS = Quantity(
    "mass",
    "kg",
    "kg",
    {
        "kg kgs kgf 千克 公斤": 1.0,
        "g 克": 1e-3,
        "t tonne tonnes": 1e3,
        "lb lbs lbm pound pounds": POUND,
        "oz ozs ounce ounces": OUNCE,
    },
)
LENGTH = Quantity(
    "length",
    "m",
    "m",
    {
        "m": 1.0,
        "mm 毫米": 1e-3,
        "cm": 1e-2,
        "µm um": 1e-6,
        'in inch inches "': INCH,
        "ft foot feet": FOOT,
    },
)
FORCE = Quantity(
    "force",
    "N",
    "n",
    {
        "N newton newtons": 1.0,
        "daN": 10.0,
        "kN": 1e3,
        "lbf lb lbs pound pounds": POUND_FORCE,
        "ozf oz": OUNCE_FORCE,
        "kgf kp": GRAVITY,
        "tf": 1e3 * GRAVITY,
    },
)
VELOCITY = Quantity(
    "velocity",
    "m/s",
    "m_per_s",
    {
        "m/s m/sec": 1.0,
        "m/min m/minute mpm": 1 / MINUTE,
        "cm/s": 1e-2,
        "mm/s": 1e-3,
        "mm/min": 1e-3 / MINUTE,
        "km/h": 1e3 / HOUR,
        "ft/s ft/sec feet/s feet/sec feet/second fps": FOOT,
        "ft/min feet/min ft/minute feet/minute fpm": FOOT / MINUTE,
        "in/s in/sec ips": INCH,
        "in/min ipm": INCH / MINUTE,
    },
)
ACCELERATION = Quantity(
    "acceleration",
    "m/s^2",
    "ms2",
    {
        "m/s^2 m/sec^2 m/s/s": 1.0,
        "mm/s^2": 1e-3,
        "g": GRAVITY,
        "ft/s^2 ft/sec^2 ft/s/s": FOOT,
        "in/s^2 in/sec^2": INCH,
    },
)
ANGLE = Quantity(
    "angle",
    "deg",
    "deg",
    {"deg ° degree degrees": math.pi / 180, "rad": 1.0, "rev turn turns": 2 * math.pi},
)
DENSITY = Quantity(
    "density",
    "kg/m^3",
    "kg_per_m3",
    {
        "kg/m^3": 1.0,
        "g/cm^3 kg/dm^3 kg/L t/m^3": 1e3,
        "lb/in^3": POUND / INCH**3,
        "lb/ft^3": POUND / FOOT**3,
    },
)
STRESS = Quantity(
    "stress",
    "Pa",
    "pa",
    {
        "Pa N/m^2": 1.0,
        "kPa": 1e3,
        "MPa N/mm^2": 1e6,
        "GPa kN/mm^2": 1e9,
        "bar": 1e5,
        "psi": POUND_FORCE / INCH**2,
        "ksi": 1e3 * POUND_FORCE / INCH**2,
        "kgf/mm^2 kg/mm^2": GRAVITY * 1e6,
        "kgf/cm^2 kg/cm^2": GRAVITY * 1e4,
    },
)
STIFFNESS = Quantity(
    "stiffness",
    "N/m",
    "n_per_m",
    {
        "N/m": 1.0,
        "N/mm kN/m": 1e3,
        "kN/mm": 1e6,
        "lbf/in lb/in": POUND_FORCE / INCH,
        "kgf/mm kg/mm": GRAVITY * 1e3,
        "kgf/cm kg/cm": GRAVITY * 1e2,
    },
)
FLOW = Quantity(
    "flow",
    "L/min",
    "l_per_min",
    {
        "L/min lpm": 1e-3 / MINUTE,
        "L/s": 1e-3,
        "L/h": 1e-3 / HOUR,
        "m^3/s": 1.0,
        "m^3/h": 1 / HOUR,
        "cm^3/s cc/s": 1e-6,
        "gal/min gpm": US_GALLON / MINUTE,
    },
)
TEMPERATURE = Quantity(
    "temperature",
    "degC",
    "c",
    {"degC °C C": 1.0, "degF °F F": 5 / 9, "K": 1.0},
    zeros={"degF °F F": 32.0, "K": 273.15},
)
SPECIFIC_HEAT = Quantity(
    "specific heat",
    "J/(kg*K)",
    "j_per_kg_k",
    {
        "J/(kg*K) J/kg/K J/(kg*°C)": 1.0,
        "kJ/(kg*K) kJ/(kg*°C)": 1e3,
        "kcal/(kg*K) kcal/(kg*°C) kcal/(kgf*°C) BTU/(lb*°F)": KILOCALORIE,
    },
)
HEAT_CAPACITY = Quantity(
    "heat capacity by volume",
    "J/(m^3*K)",
    "j_per_m3_k",
    {
        "J/(m^3*K) J/m^3/K J/(m^3*°C)": 1.0,
        "kJ/(m^3*K) J/(L*K)": 1e3,
        "MJ/(m^3*K) kJ/(L*K)": 1e6,
        "kcal/(L*K) kcal/(L*°C)": KILOCALORIE * 1e3,
    },
)
HEAT_TRANSFER = Quantity(
    "heat transfer",
    "W/(m^2*K)",
    "w_per_m2_k",
    {
        "W/(m^2*K) W/m^2/K W/(m^2*°C)": 1.0,
        "kW/(m^2*K)": 1e3,
        "kcal/(m^2*h*K) kcal/(m^2*h*°C)": KILOCALORIE / HOUR,
        "BTU/(h*ft^2*°F)": BTU / HOUR / FOOT**2 * 9 / 5,
        "kgf*m*rpm/(cm^2*°C)": GRAVITY * RPM * 1e4,
    },
)
VOLTAGE = Quantity("voltage", "V", "v", {"V VDC DCV VAC ACV VCC VCA V= volt volts 伏": 1.0})
PERCENTAGE = Quantity("percentage", "%", "percent", {"% percent": 0.01})
RATIO = Quantity("ratio", "", "", {"": 1.0, "% percent": 0.01})
COUNT = Quantity("count", "", "", {"": 1.0})

_QUANTITIES = tuple(value for value in list(globals().values()) if isinstance(value, Quantity))


def is_unit(text: str) -> bool:
    """Whether `text` spells a unit of any quantity."""
    key = _unit_key(text).casefold()
    return bool(key) and key in _all_unit_keys()


@cache
def _all_unit_keys() -> frozenset[str]:
    return frozenset(key.casefold() for quantity in _QUANTITIES for key in quantity._scales)
