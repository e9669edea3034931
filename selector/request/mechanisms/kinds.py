"""The machines that a designer can describe. Each is a declaration and its `statics`.

The API schema, the form and the plant's columns follow from `Mechanism`.
"""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, NamedTuple, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from selector.components.inertia import Parts, per_turn
from selector.errors import Fault, refuse
from selector.quantities import units
from selector.quantities.fields import (
    Efficiency,
    Force,
    Inertia,
    Length,
    Mass,
    Measured,
    Request,
    Velocity,
)
from selector.quantities.units import GRAVITY
from selector.request.driveline import LARGEST_RATIO, LEAST_EFFICIENCY, REDUCTION
from selector.request.mechanisms.working import Working

_Ratio = Annotated[float, Measured(REDUCTION, at_least=1 / LARGEST_RATIO, at_most=LARGEST_RATIO)]


class Statics(NamedTuple):
    """What the masses put on the mechanism's shaft, in kg·m² and N·m.

    `weight` is positive where it pulls in the direction of lowering.
    """

    inertia: float = 0.0
    weight: float = 0.0
    friction: float = 0.0


class Machine(Request):
    """What all mechanisms have. `functions` are those of the units that can serve it."""

    functions: ClassVar[tuple[str, ...]] = ("brake", "clutch", "clutch_brake")

    ratio: _Ratio = Field(
        1, title="Gear ratio", description="The unit's speed over that of the mechanism's shaft."
    )
    efficiency: Efficiency = Field(
        1, title="Efficiency", description="Of the gears between the unit and that shaft."
    )
    inertia: Inertia | None = Field(
        None, title="Inertia of the shaft", description="Of what turns at the mechanism's shaft."
    )
    parts: Parts | None = Field(None, title="Parts", description="In place of the inertia.")

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        refuse(self._faults())
        return self

    def _faults(self) -> Iterator[Fault]:
        if self.inertia and self.parts:
            yield Fault("parts", "Give mechanism.inertia or mechanism.parts, not both.")
        if self.efficiency < LEAST_EFFICIENCY:
            yield Fault("efficiency", f"Must be at least {LEAST_EFFICIENCY:g}.")

    @property
    def masses(self) -> dict[str, float]:
        """The loads to check, by the ending of their cases' names."""
        return {"": 0.0}

    def travel(self, working: Working) -> float | None:
        """Metres that the load moves in a radian of the shaft, if it moves in a line."""
        return None

    def statics(self, mass: float, travel: float, working: Working) -> Statics:
        return Statics()


class _Carrying(Machine):
    mass: Mass = Field(title="Mass", description="All that moves, fully loaded.")
    empty_mass: Mass | None = Field(
        None, title="Empty mass", description="All that moves when there is no load."
    )

    def _faults(self) -> Iterator[Fault]:
        yield from super()._faults()
        if self.empty_mass and self.empty_mass > self.mass:
            yield Fault("empty_mass", "The empty mass is above the loaded one, mechanism.mass.")

    @property
    def masses(self) -> dict[str, float]:
        return {"": self.mass} | ({"_empty": self.empty_mass} if self.empty_mass else {})


class Travelling(_Carrying):
    """A mass that moves in a line."""

    velocity: Velocity | None = Field(
        None, title="Velocity", description="Of the load. Give this or the unit's speed."
    )


class Hoist(Travelling):
    """A hoist, lift or winch."""

    kind: Literal["hoist"]
    diameter: Length = Field(title="Drum diameter", description="At the centre of the rope.")
    falls: int = Field(
        1, ge=1, le=100, strict=True, title="Falls", description="Rope speed over load speed."
    )
    counterweight: Annotated[float, Measured(units.MASS, at_least=0)] | None = Field(
        None, title="Counterweight", description="It moves as fast as the load."
    )

    def travel(self, working: Working) -> float:
        value = self.diameter / (2 * self.falls)
        return working.travel("{D} / (2 × {falls})", value, D=self.diameter, falls=self.falls)

    def statics(self, mass: float, travel: float, working: Working) -> Statics:
        counterweight = self.counterweight or 0.0
        given = {"m": mass, "counterweight": counterweight, "g": GRAVITY, "r": travel}
        inertia, weight = (mass + counterweight) * travel**2, (mass - counterweight) * GRAVITY
        return Statics(
            working.inertia("({m} + {counterweight}) × {r}²", inertia, **given),
            working.weight("({m} − {counterweight}) × {g} × {r}", weight * travel, **given),
        )


class _Sloping(Travelling):
    slope: Annotated[float, Measured(units.ANGLE, at_least=-90, at_most=90)] = Field(
        0, title="Slope", description="0° is level and 90° vertical; negative if it runs downhill."
    )
    friction: Annotated[float, Measured(units.RATIO, at_least=0, at_most=2)] = Field(
        0, title="Friction coefficient", description="Of the guides, rollers or wheels."
    )

    def statics(self, mass: float, travel: float, working: Working) -> Statics:
        slope, level = abs(self.slope), mass * GRAVITY * travel
        given = {"m": mass, "g": GRAVITY, "r": travel, "slope": math.degrees(slope)}
        # The cosine of a right angle is not quite 0 in floating point.
        friction = self.friction * level * math.sin(math.pi / 2 - slope)
        return Statics(
            working.inertia("{m} × {r}²", mass * travel**2, **given),
            working.weight("{m} × {g} × sin({slope}°) × {r}", level * math.sin(slope), **given),
            working.friction(
                "{μ} × {m} × {g} × cos({slope}°) × {r}", friction, **given, μ=self.friction
            ),
        )


class Conveyor(_Sloping):
    """A belt, chain or rack, or a carriage on wheels."""

    kind: Literal["conveyor"]
    diameter: Length = Field(
        title="Drive diameter", description="Of the driving drum, sprocket, pinion or wheel."
    )

    def travel(self, working: Working) -> float:
        return working.travel("{D} / 2", self.diameter / 2, D=self.diameter)


class Screw(_Sloping):
    """An axis on a lead screw or ball screw."""

    kind: Literal["screw"]
    lead: Annotated[Length, BeforeValidator(per_turn)] = Field(
        title="Lead", description="The travel in one turn."
    )

    def travel(self, working: Working) -> float:
        return working.travel("{lead} / 2π", self.lead / (2 * math.pi), lead=self.lead)


class Arm(_Carrying):
    """A mass that swings about a level shaft."""

    kind: Literal["arm"]
    radius: Length = Field(title="Radius", description="From the shaft to the centre of the mass.")

    def statics(self, mass: float, travel: float, working: Working) -> Statics:
        given = {"m": mass, "g": GRAVITY, "radius": self.radius}
        return Statics(
            working.inertia("{m} × {radius}²", mass * self.radius**2, **given),
            working.weight("{m} × {g} × {radius}", mass * GRAVITY * self.radius, **given),
        )


class Rotary(Machine):
    """An index table, flywheel or fan."""

    kind: Literal["rotary"]
    friction_torque: Annotated[float, Measured(units.TORQUE, at_least=0)] = Field(
        0, title="Friction torque", description="At the mechanism's shaft."
    )

    def _faults(self) -> Iterator[Fault]:
        yield from super()._faults()
        if not (self.inertia or self.parts or self.friction_torque):
            yield Fault("inertia", "Give the inertia or the parts of what turns.")

    def statics(self, mass: float, travel: float, working: Working) -> Statics:
        return Statics(friction=self.friction_torque)


class Winder(Machine):
    """A roll of web or wire, held in tension by a unit that slips all the time."""

    tension: Force = Field(title="Tension", description="The pull in the whole web.")
    velocity: Velocity = Field(title="Velocity", description="Of the web.")
    roll_diameter: Length = Field(title="Roll diameter", description="When it is full.")
    core_diameter: Length = Field(title="Core diameter", description="When it is empty.")

    def _faults(self) -> Iterator[Fault]:
        yield from super()._faults()
        if self.core_diameter > self.roll_diameter:
            yield Fault("core_diameter", "The core is larger than its roll.")


class Unwinder(Winder):
    """A roll that the web is pulled from, against a brake."""

    functions = ("brake",)
    kind: Literal["unwinder"]


class Rewinder(Winder):
    """A roll that takes the web up, driven through a clutch."""

    functions = ("clutch",)
    kind: Literal["rewinder"]


_AnyMechanism = Hoist | Conveyor | Screw | Arm | Rotary | Unwinder | Rewinder
Mechanism = Annotated[_AnyMechanism, Field(discriminator="kind")]
MECHANISMS: dict[str, type[Machine]] = {
    get_args(model.model_fields["kind"].annotation)[0]: model for model in get_args(_AnyMechanism)
}
