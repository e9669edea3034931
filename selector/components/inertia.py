"""The inertia of a load, built up from its parts and reflected to one shaft."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator
from typing_extensions import TypedDict

from selector.arrays import Number
from selector.components.proportions import out_of_proportion, too_large
from selector.errors import Fault, InputError, refuse
from selector.physics.inertia import (
    block_inertia,
    cylinder_inertia,
    point_inertia,
    reflected,
    rod_inertia,
    tube_volume,
)
from selector.quantities import units
from selector.quantities.fields import (
    LARGEST,
    Density,
    Inertia,
    Length,
    Mass,
    Measured,
    Name,
    Request,
    Speed,
    Velocity,
)

MOST_PARTS = 200
STEEL_DENSITY = 7850.0
DENSITIES = {
    "steel": STEEL_DENSITY,
    "brass": 1.14 * STEEL_DENSITY,
    "aluminium": 0.35 * STEEL_DENSITY,
    "aluminum": 0.35 * STEEL_DENSITY,
}

Shape = Literal["known", "cylinder", "block", "rod", "linear", "gyration"]
Distance = Annotated[float, Measured(units.LENGTH, at_least=0)]

_SOLID = ("mass", "material", "density", "offset")
# The fields that each shape needs, and those that it may have.
SHAPE_FIELDS: dict[Shape, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "known": (("inertia",), ("mass", "offset")),
    "cylinder": (("diameter",), ("length", "bore", *_SOLID)),
    "block": (("length", "width"), ("height", *_SOLID)),
    "rod": (("diameter", "length"), _SOLID),
    "linear": (("mass",), ("velocity", "diameter", "lead")),
    "gyration": (("mass", "radius"), ("offset",)),
}
_ANY_SHAPE = ("shape", "name", "speed", "count", "subtract")


def per_turn(lead: object) -> object:
    return re.sub(r"/ ?(rev|r|turn|U)\s*$", "", lead) if isinstance(lead, str) else lead


class Part(Request):
    """One turning or travelling part of a load."""

    shape: Shape
    name: Name | None = None
    inertia: Inertia | None = None
    mass: Mass | None = None
    material: Literal["steel", "brass", "aluminium", "aluminum"] | None = None
    density: Density | None = None
    diameter: Length | None = None
    bore: Distance | None = None
    length: Length | None = None
    width: Length | None = None
    height: Length | None = Field(None, description="Along the axis.")
    offset: Distance | None = Field(None, description="From the axis to the part's centre.")
    velocity: Velocity | None = None
    lead: Annotated[Length, BeforeValidator(per_turn)] | None = Field(
        None, description="A screw's travel in one turn."
    )
    speed: Speed | None = Field(None, description="Its own speed, if not the shaft's.")
    count: int = Field(1, ge=1, le=1_000_000, strict=True)
    subtract: bool = Field(False, description="True for a hole.", strict=True)
    radius: Length | None = Field(None, title="Radius of gyration")

    @model_validator(mode="after")
    def _fits_its_shape(self) -> Self:
        refuse(self._misplaced_fields())
        refuse(self._contradictions())
        return self

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def _misplaced_fields(self) -> Iterator[Fault]:
        needed, optional = SHAPE_FIELDS[self.shape]
        for name in needed:
            if not self._given(name):
                yield Fault(name, f"A {self.shape} part needs its {name}.")
        for name in self._given(*Part.model_fields):
            if name not in (*needed, *optional, *_ANY_SHAPE):
                takes = ", ".join((*needed, *optional))
                yield Fault(name, f"A {self.shape} part has no {name}. It takes {takes}.")

    def _contradictions(self) -> Iterator[Fault]:
        if self.shape == "known":
            if self.offset and self.mass is None:
                yield Fault("mass", "An offset adds M·d², so give the mass too.")
        elif self.shape == "linear":
            if len(self._given("velocity", "diameter", "lead")) != 1:
                yield Fault(
                    "velocity", "Give one of velocity, a drum's diameter or a screw's lead."
                )
            elif self.velocity and self.speed:
                yield Fault("speed", "Give a velocity, or a speed with a diameter or lead.")
        elif self.shape != "gyration":
            axial = "height" if self.shape == "block" else "length"
            if len(self._given("mass", "material", "density")) != 1:
                yield Fault("mass", "Give one of mass, material or density.")
            elif self.mass is None and not self._given(axial):
                yield Fault(axial, f"Give the {axial}, or the mass.")
        if self.bore and self.diameter and self.bore >= self.diameter:
            yield Fault("bore", "The bore must be smaller than the diameter.")

    def warnings(self) -> list[str]:
        """Sizes, or else proportions, that few machines have."""
        return [
            *too_large(self, diameter=5, length=10, width=5, height=3, offset=5, radius=5, lead=0.5)
        ] or [
            *out_of_proportion(self, "length", 200, "diameter"),
            *out_of_proportion(self, "height", 50, "length"),
            *out_of_proportion(self, "offset", 200, "diameter"),
        ]

    def inertia_at(self, shaft_speed: float) -> float:
        """Its inertia at a shaft turning at `shaft_speed` rad/s. A hole's is negative."""
        sign = -1 if self.subtract else 1
        if self.velocity:
            return float(sign * self.count * reflected(self.mass, self.velocity, shaft_speed))
        own_speed = self.speed or shaft_speed
        return float(sign * self.count * reflected(self._own_inertia(), own_speed, shaft_speed))

    def _own_inertia(self) -> Number:
        diameter, bore = self.diameter or 0.0, self.bore or 0.0
        length, width = self.length or 0.0, self.width or 0.0
        if self.shape == "block":
            volume = length * width * (self.height or 0.0)
        else:
            volume = tube_volume(diameter, bore, length)
        mass = self.mass or volume * (self.density or DENSITIES.get(self.material or "", 0.0))
        about_centre = {
            "known": self.inertia,
            "cylinder": cylinder_inertia(mass, diameter, bore),
            "block": block_inertia(mass, length, width),
            "rod": rod_inertia(mass, diameter, length),
            "linear": point_inertia(mass, self.lead / math.tau if self.lead else diameter / 2),
            "gyration": point_inertia(mass, self.radius or 0.0),
        }
        return (about_centre[self.shape] or 0.0) + point_inertia(mass, self.offset or 0.0)


Parts = Annotated[list[Part], Field(min_length=1, max_length=MOST_PARTS)]


def total_inertia(parts: Sequence[Part], shaft_speed: float, field: str = "parts") -> float:
    """The parts' inertia at a shaft turning at `shaft_speed` rad/s, in kg·m²."""
    total = math.fsum(part.inertia_at(shaft_speed) for part in parts)
    if total <= 0:
        raise InputError(Fault(field, "The subtracted parts leave no inertia. Check their sizes."))
    if total > LARGEST:
        raise InputError(Fault(field, "The inertia is beyond any machine. Check the units."))
    return total


def part_warnings(parts: Sequence[Part]) -> list[str]:
    """The parts' warnings, each with the number of its part."""
    return [
        f"Part {number}: {warning}"
        for number, part in enumerate(parts, 1)
        for warning in part.warnings()
    ]


class InertiaRequest(Request):
    """Parts, and the speed of the shaft to reflect them to."""

    speed: Speed = Field(title="Shaft speed", description="Of the clutch or brake shaft.")
    parts: Parts


class PartShare(TypedDict):
    name: str | None
    shape: Shape
    inertia_kgm2: float
    share: float


class InertiaResult(TypedDict):
    inertia_kgm2: float
    parts: list[PartShare]
    warnings: list[str]


def analyse(request: InertiaRequest) -> InertiaResult:
    """The inertia at the shaft, and each part's share of it."""
    total = total_inertia(request.parts, request.speed)
    shares: list[PartShare] = []
    for part in request.parts:
        own = part.inertia_at(request.speed)
        shares.append(
            {"name": part.name, "shape": part.shape, "inertia_kgm2": own, "share": own / total}
        )
    return {"inertia_kgm2": total, "parts": shares, "warnings": part_warnings(request.parts)}


EXAMPLE: dict[str, Any] = {
    "speed": "160 rpm",
    "parts": [
        {"name": "Goods", "shape": "linear", "mass": "34 kg", "velocity": "30.7 m/min"},
        {"name": "Drums", "shape": "known", "inertia": "0.5484 kg*m^2", "speed": "32 rpm"},
        {
            "name": "Sprocket",
            "shape": "cylinder",
            "material": "steel",
            "diameter": "200 mm",
            "length": "17 mm",
        },
    ],
}
