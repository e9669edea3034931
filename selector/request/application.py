"""An application: the load and its duty, as a designer describes them."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from selector.components.inertia import Parts
from selector.errors import Fault, refuse
from selector.physics.safety import ENGINES, MACHINES, LoadClass, MotorKind, machine_named
from selector.products.ratings import Family, Role, Service
from selector.quantities import units
from selector.quantities.fields import (
    Duration,
    Efficiency,
    Inertia,
    Length,
    Mass,
    Measured,
    Name,
    OilFlow,
    OilHeatCapacity,
    OilTemperature,
    Request,
    Speed,
    Torque,
    Velocity,
)
from selector.quantities.periods import PeriodField
from selector.request import consistency
from selector.request.accuracy import AccuracyField
from selector.request.consistency import ONLY_FOR as ONLY_FOR
from selector.request.consistency import SAFETY_FIELDS as SAFETY_FIELDS
from selector.request.driveline import MOST_STAGES, Stage
from selector.request.mechanisms.kinds import MECHANISMS, Mechanism, Travelling
from selector.request.supposed import SupposedList

DEFAULT_RESULTS = 20
MOST_RESULTS = 500
MOST_FILTER_NAMES = 1000
MOST_UNITS = 100

Function = Literal["clutch", "brake", "clutch_brake", "torque_limiter"]
Ranking = Literal["recommended", "size", "life", "time", "margin", "price", "lifetime_cost", "fit"]

ROLES_OF: dict[Function, tuple[Role, ...]] = {
    "clutch": ("clutch",),
    "brake": ("brake",),
    "clutch_brake": ("clutch", "brake"),
    "torque_limiter": ("clutch",),
}

_HOURS = units.Quantity("working time", "h", "h", {"h hr hrs hour hours h/day h/d": 1.0})
_DAYS = units.Quantity("working days", "days", "days", {"days day d days/year d/a": 1.0})
_MECHANISM_WORDS = dict.fromkeys(("lift", "elevator", "winch", "crane"), "hoist") | {
    "winder": "rewinder",
    "axis": "screw",
}


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _machine(text: str) -> str:
    words = text.lower().replace("_", " ").replace("-", " ").split()
    try:
        return machine_named(text)
    except ValueError:
        for word in (word.removesuffix(end) for word in words for end in ("", "s", "es")):
            if kind := word if word in MECHANISMS else _MECHANISM_WORDS.get(word):
                example = f'"mechanism": {{"kind": "{kind}", …}}'
                raise ValueError(f"Describe this machine as a mechanism: {example}.") from None
        raise


Names = Annotated[list[Name], Field(max_length=MOST_FILTER_NAMES), BeforeValidator(_listed)]
Families = Annotated[list[Family], Field(max_length=MOST_FILTER_NAMES), BeforeValidator(_listed)]
Machine = Annotated[Name, AfterValidator(_machine), Field(examples=list(MACHINES))]


class Motor(Request):
    power: Annotated[float, Measured(units.POWER, above=0)] | None = Field(
        None, description="Required, unless the driver is free or a brake only stops its inertia."
    )
    kind: MotorKind | None = None
    cylinders: int | None = Field(None, ge=1, le=64, strict=True)
    inertia: Inertia | None = Field(None, description="Of the motor's side, at the unit's shaft.")
    peak_torque_ratio: Annotated[float, Measured(units.RATIO, at_least=1, at_most=20)] | None = None
    free: bool = Field(False, strict=True, description="The driver slows as a flywheel does.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        refuse(self._faults())
        return self

    def _faults(self) -> Iterator[Fault]:
        if self.cylinders and self.kind not in ENGINES:
            yield Fault("cylinders", "Only an engine has cylinders: set kind to petrol or diesel.")
        if self.free and not self.inertia:
            yield Fault("inertia", "A free driver slows by its inertia, so give that.")
        if not self.power and (self.peak_torque_ratio or not self.inertia):
            yield Fault("power", "This field is required.")


class Load(Request):
    """At the unit's shaft, or at the far end of the driveline where there is one."""

    inertia: Inertia | None = None
    parts: Parts | None = None
    inertia_includes_unit: bool = Field(False, strict=True)
    torque: Annotated[float, Measured(units.TORQUE)] | None = Field(
        None, description="Positive resists motion; negative overhauls."
    )
    force: Annotated[float, Measured(units.FORCE)] | None = Field(
        None, description="Of a linear load. Positive resists motion; negative overhauls."
    )
    velocity: Velocity | None = None
    efficiency: Efficiency | None = None
    peak_torque: Torque | None = None

    @model_validator(mode="after")
    def _is_described_once(self) -> Self:
        refuse(self._faults())
        return self

    def _faults(self) -> Iterator[Fault]:
        if self.inertia and self.parts:
            yield Fault("parts", "Give load.inertia or load.parts, not both.")
        if self.inertia_includes_unit and not (self.inertia or self.parts):
            yield Fault("inertia", "inertia_includes_unit is set, but no inertia is given.")
        if self.force is None:
            for name in ("velocity", "efficiency"):
                if getattr(self, name):
                    yield Fault(name, f"The {name} belongs to a linear load: give load.force too.")
        elif self.torque is not None:
            yield Fault("force", "Give load.torque or load.force, not both.")
        elif self.velocity is None:
            yield Fault("velocity", "A force needs its velocity to give a torque.")

    @property
    def is_empty(self) -> bool:
        given = (self.inertia, self.parts, self.torque, self.force, self.peak_torque)
        return all(value is None for value in given)


class Cycling(Request):
    rate: Annotated[float, Measured(units.RATE, above=0)] | None = None
    rotating_fraction: Annotated[float, Measured(units.RATIO, at_least=0, at_most=1)] | None = (
        Field(None, description="The share of the cycle in which the load turns.")
    )
    hours_per_day: Annotated[float, Measured(_HOURS, above=0, at_most=24)] | None = None
    days_per_year: Annotated[float, Measured(_DAYS, above=0, at_most=366)] | None = None
    service: Service | None = Field(
        None, description="holding: the drive makes the ordinary stops. The default is working."
    )
    emergency_stops: int | None = Field(
        None, ge=1, le=10**9, strict=True, description="In holding service, over the brake's life."
    )


class Slip(Request):
    torque: Torque | None = Field(None, description="The torque that the limiter is set to.")
    time: Duration | None = Field(None, description="How long one slip lasts.")
    max_torque: Torque | None = Field(None, description="The overload that the drive can stand.")

    @model_validator(mode="after")
    def _set_below_the_overload(self) -> Self:
        if self.torque and self.max_torque and self.torque > self.max_torque:
            refuse([Fault("max_torque", "The permitted overload is below slip.torque.")])
        return self


class Requirements(Request):
    engage_time: Duration | None = None
    stop_time: Duration | None = None
    life: PeriodField | None = None
    stop_distance: Length | None = Field(None, description="The load's travel from switching.")
    stop_angle: Annotated[float, Measured(units.ANGLE, above=0)] | None = Field(
        None, description="From switching, at the mechanism's shaft or the load's."
    )
    stop_accuracy: AccuracyField | None = Field(
        None, description="Half the spread between the shortest and the longest stop."
    )
    max_deceleration: Annotated[float, Measured(units.ACCELERATION, above=0)] | None = None
    max_torque: Torque | None = Field(
        None, description="What the driveline can stand, at the unit's shaft."
    )
    fail_safe: bool | None = Field(
        None,
        strict=True,
        description="Whether it must brake with the power off. By default, where a load pulls.",
    )


class Oil(Request):
    """The cooling oil of wet multi-plate units."""

    flow: OilFlow
    temperature: OilTemperature = Field(description="At the inlet.")
    heat_capacity: OilHeatCapacity | None = None


class Filter(Request):
    maker: Names = []
    series: Names = []
    model: Names = []
    family: Families = []
    coil_voltage: Annotated[float, Measured(units.VOLTAGE, above=0)] | None = None
    bore: Length | None = Field(None, description="The shaft that the unit must fit.")
    max_outer_diameter: Length | None = None
    max_mass: Mass | None = None
    max_price: Annotated[float, Measured(units.COUNT, at_least=0)] | None = Field(
        None, description="For one unit or pair, in `currency`."
    )
    max_lead_time: Annotated[float, Measured(units.LEAD_TIME, at_least=0)] | None = None


# Shared, since a default with lists in it would be copied deeply for each application.
NO_FILTER = Filter()


class Application(Request):
    """Needs `function`, a speed, and at least one of `mechanism`, `motor`, `load` and `slip`."""

    function: Function
    engagement: Literal["running", "at_rest"] | None = None
    speed: Speed | None = Field(
        None,
        description="Of the clutch or brake shaft. A mechanism's velocity can stand for it, and a "
        "brake engaged at rest needs none.",
    )
    slip_speed: Speed | None = Field(None, description="The relative speed when engaging.")
    motor: Motor | None = None
    safety_factor: Annotated[float, Measured(units.RATIO, at_least=1, at_most=100)] | None = None
    machine: Machine | None = None
    load_class: LoadClass | None = None
    brake_ratio: Annotated[float, Measured(units.RATIO, above=0, at_most=20)] | None = Field(
        None, description="Brake torque over motor torque."
    )
    load: Load = Load()
    driveline: list[Stage] = Field([], max_length=MOST_STAGES, description="From unit to load.")
    mounting: Literal["armature_on_driver", "armature_on_load"] | None = None
    duty: Cycling = Cycling()
    slip: Slip | None = None
    oil: Oil | None = None
    require: Requirements = Requirements()
    life_factor: Annotated[float, Measured(units.RATIO, at_least=1, at_most=2)] | None = Field(
        None, description="1.5 by default; 2 with over-excitation."
    )
    friction_tolerance: Annotated[float, Measured(units.RATIO, at_least=0, below=1)] | None = Field(
        None, description="Such as '10 %'. Each rule is checked at its own worse end."
    )
    filter: Filter = Field(default_factory=lambda: NO_FILTER)
    quantity: int = Field(1, ge=1, le=1_000_000, strict=True)
    currency: Annotated[str, Field(pattern="^[A-Za-z]{3}$"), AfterValidator(str.upper)] | None = (
        Field(None, description="The currency to compare prices in.")
    )
    service_period: PeriodField | None = Field(
        None, description="What lifetime_cost covers; by default the required life."
    )
    rank_by: Ranking = "recommended"
    limit: int = Field(DEFAULT_RESULTS, ge=1, le=MOST_RESULTS, strict=True)
    mechanism: Mechanism | None = Field(None, description="The machine, in place of load.")
    control_delay: Annotated[float, Measured(units.TIME, at_least=0)] | None = Field(
        None, description="Relay and controller time, before the unit is switched."
    )
    switching: Literal["dc", "ac"] | None = Field(
        None, description="The side of the rectifier that is switched. The default is dc."
    )
    orientation: Literal["horizontal", "vertical"] | None = Field(
        None, description="Of the unit's shaft. The default is horizontal."
    )
    units: int = Field(
        1,
        ge=1,
        le=MOST_UNITS,
        strict=True,
        description="Equal units on the shaft, with any spares.",
    )
    spare_units: int = Field(
        0, ge=0, le=MOST_UNITS, strict=True, description="How many of them are taken as failed."
    )
    supposed: SupposedList = Field(
        default_factory=list, description="Ratings to take as true for this answer alone."
    )

    @property
    def roles(self) -> tuple[Role, ...]:
        return ROLES_OF[self.function]

    @property
    def is_running(self) -> bool:
        return self.engagement != "at_rest"

    @property
    def pieces(self) -> int:
        """How many units, or pairs, there are to buy."""
        return self.quantity * self.units

    @property
    def travels(self) -> bool:
        """Whether the load moves in a line."""
        return isinstance(self.mechanism, Travelling) or self.load.velocity is not None

    @property
    def needs_prices(self) -> bool:
        limits = (self.filter.max_price, self.filter.max_lead_time)
        return self.rank_by in ("price", "lifetime_cost") or limits != (None, None)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        refuse(consistency.faults(self))
        return self
