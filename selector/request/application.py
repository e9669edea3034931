"""An application: the load and its duty, as a designer describes them."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from selector.components.inertia import Parts
from selector.errors import Fault, refuse
from selector.physics.safety import ENGINES, MACHINES, LoadClass, MotorKind, machine_named
from selector.products.ratings import Family, Role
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
from selector.request.driveline import MOST_STAGES, Stage

DEFAULT_RESULTS = 20
MOST_RESULTS = 500
MOST_FILTER_NAMES = 1000

Function = Literal["clutch", "brake", "clutch_brake", "torque_limiter"]
Ranking = Literal["recommended", "size", "life", "time", "margin", "price", "lifetime_cost"]

ROLES_OF: dict[Function, tuple[Role, ...]] = {
    "clutch": ("clutch",),
    "brake": ("brake",),
    "clutch_brake": ("clutch", "brake"),
    "torque_limiter": ("clutch",),
}
ONLY_FOR: dict[str, tuple[Function, ...]] = {
    "slip": ("torque_limiter",),
    "brake_ratio": ("brake", "clutch_brake"),
    "require.stop_time": ("brake", "clutch_brake"),
    "require.engage_time": ("clutch", "clutch_brake"),
}
SAFETY_FIELDS = ("safety_factor", "machine", "load_class")

_HOURS = units.Quantity("working time", "h", "h", {"h hr hrs hour hours h/day h/d": 1.0})
_DAYS = units.Quantity("working days", "days", "days", {"days day d days/year d/a": 1.0})


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Names = Annotated[list[Name], Field(max_length=MOST_FILTER_NAMES), BeforeValidator(_listed)]
Families = Annotated[list[Family], Field(max_length=MOST_FILTER_NAMES), BeforeValidator(_listed)]
Machine = Annotated[Name, AfterValidator(machine_named), Field(examples=list(MACHINES))]


class Motor(Request):
    power: Annotated[float, Measured(units.POWER, above=0)]
    kind: MotorKind | None = None
    cylinders: int | None = Field(None, ge=1, le=64, strict=True)
    inertia: Inertia | None = Field(None, description="Of the motor's side, at the unit's shaft.")
    peak_torque_ratio: Annotated[float, Measured(units.RATIO, at_least=1, at_most=20)] | None = None

    @model_validator(mode="after")
    def _only_engines_have_cylinders(self) -> Self:
        if self.cylinders and self.kind not in ENGINES:
            refuse(
                [Fault("cylinders", "Only an engine has cylinders: set kind to petrol or diesel.")]
            )
        return self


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
    """Needs `function`, `speed`, and at least one of `motor`, `load` and `slip`."""

    function: Function
    engagement: Literal["running", "at_rest"] | None = None
    speed: Speed = Field(description="Of the clutch or brake shaft.")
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

    @property
    def roles(self) -> tuple[Role, ...]:
        return ROLES_OF[self.function]

    @property
    def is_running(self) -> bool:
        return self.engagement != "at_rest"

    @property
    def needs_prices(self) -> bool:
        limits = (self.filter.max_price, self.filter.max_lead_time)
        return self.rank_by in ("price", "lifetime_cost") or limits != (None, None)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        refuse([*self._gaps(), *self._misplaced_fields(), *self._contradictions()])
        return self

    def _gaps(self) -> Iterator[Fault]:
        if not (self.motor or self.slip) and self.load.is_empty:
            yield Fault("load", "Give at least one of motor, load and slip.")
        if self.brake_ratio and not self.motor:
            yield Fault("motor", "brake_ratio multiplies the motor's torque, so give motor.power.")
        periods = {"require.life": self.require.life, "service_period": self.service_period}
        for name, period in periods.items():
            if period and not period.is_count and not self.duty.rate:
                yield Fault("duty.rate", f"{name} is a duration, so give the rate, or a count.")
        if self.rank_by == "lifetime_cost" and not any(periods.values()):
            yield Fault("service_period", "Ranking by lifetime_cost needs a service period.")

    def _misplaced_fields(self) -> Iterator[Fault]:
        for name, functions in ONLY_FOR.items():
            if attrgetter(name)(self) and self.function not in functions:
                allowed = " or ".join(functions)
                yield Fault(name, f"This is for a {allowed}, but function is {self.function}.")

    def _contradictions(self) -> Iterator[Fault]:
        ways = [name for name in SAFETY_FIELDS if getattr(self, name)]
        if len(ways) > 1:
            for name in ways:
                yield Fault(name, f"Give only one of {' and '.join(ways)}.")
        if self.driveline and self.load.inertia_includes_unit:
            message = "With a driveline the load is at its far end, and cannot include the unit."
            yield Fault("load.inertia_includes_unit", message)
        if not self.is_running and self.function == "torque_limiter":
            yield Fault("engagement", "A torque limiter slips while running, never at rest.")
        if not self.is_running and self.slip_speed:
            yield Fault("slip_speed", "Nothing slips when engagement is at_rest.")
        if self.slip and (self.slip.time or 0) * (self.duty.rate or 0) > 1 + 1e-9:
            yield Fault("slip.time", "One slip is longer than the cycle that duty.rate gives.")
        if self.load.peak_torque and self.load.peak_torque < abs(self.load.torque or 0) * (
            1 - 1e-9
        ):
            yield Fault("load.peak_torque", "The peak is below load.torque.")
