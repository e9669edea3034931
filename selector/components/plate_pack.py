"""The wet clutch analysis's request: a plate pack, its oil, and its duty cycle."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from selector.components.proportions import out_of_proportion
from selector.errors import Fault, InputError, refuse
from selector.physics.wet_clutch import (
    OIL_HEAT_CAPACITY,
)
from selector.quantities import units
from selector.quantities.fields import (
    Density,
    Duration,
    Force,
    Length,
    Measured,
    OilFlow,
    OilHeatCapacity,
    OilTemperature,
    Request,
)

MOST_PLATE_PAIRS = 200
MOST_SEGMENTS = 200
_THICKNESSES = ("friction_plate_thickness", "mating_plate_thickness")
# Any of these asks for the temperature, which needs the thicknesses and the first three.
_THERMAL = ("heat_transfer", "oil_flow", "cycle", "heat_transfer_flow", "wear_allowance")

_Heat = Annotated[float, Measured(units.HEAT, at_least=0)]
_SlipSpeed = Annotated[float, Measured(units.SPEED, at_least=0)]


class Segment(Request):
    """A stretch of the duty cycle in which the friction power changes linearly."""

    duration: Duration = Field(title="Duration", description="How long the segment lasts.")
    power_start: _Heat | None = Field(
        None, title="Power at the start", description="Friction power in W. Leave out for a rest."
    )
    power_end: _Heat | None = Field(
        None, title="Power at the end", description="Default: the same as at the start."
    )
    slip_speed_start: _SlipSpeed | None = Field(
        None,
        title="Slip speed at the start",
        description="In place of power: slipping at the clutch's full torque. A reversing clutch "
        "used as a brake slips at the sum of both speeds.",
    )
    slip_speed_end: _SlipSpeed | None = Field(
        None, title="Slip speed at the end", description="Default: the same as at the start."
    )

    @model_validator(mode="after")
    def _check_one_kind(self) -> Self:
        refuse(
            Fault(f"{kind}_start", f"Give this too, as {kind}_end is given.")
            for kind in ("power", "slip_speed")
            if getattr(self, f"{kind}_start") is None and getattr(self, f"{kind}_end") is not None
        )
        if self.power_start is not None and self.slip_speed_start is not None:
            raise InputError(Fault("slip_speed_start", "Give a power or a slip speed, not both."))
        return self

    def powers(self, slip_torque: float) -> tuple[float, float]:
        """The friction power in W at its start and at its end."""
        if self.slip_speed_start is None:
            start, end, scale = self.power_start or 0.0, self.power_end, 1.0
        else:
            start, end, scale = self.slip_speed_start, self.slip_speed_end, slip_torque
        return scale * start, scale * (start if end is None else end)


class WetClutchRequest(Request):
    """A plate pack. For its temperature, also its oil supply and the cycle that it repeats."""

    outer_diameter: Length = Field(title="Outer diameter", description="Of the friction face.")
    inner_diameter: Length = Field(title="Inner diameter", description="Of the friction face.")
    plate_pairs: int = Field(
        ge=1,
        le=MOST_PLATE_PAIRS,
        title="Plate pairs",
        description="Each pair is two faces: a friction plate and its mate. For 8 faces, give 4.",
    )
    friction_coefficient: Annotated[float, Measured(units.RATIO, above=0, at_most=2)] = Field(
        title="Friction coefficient",
        description="Sintered plates in oil: 0.07 to 0.11 slipping, 0.12 to 0.15 at rest.",
    )
    clamp_force: Force = Field(title="Clamp force", description="The axial force on the pack.")
    friction_plate_thickness: Length | None = Field(
        None, title="Friction plate thickness", description="With its facings. For the temperature."
    )
    mating_plate_thickness: Length | None = Field(
        None, title="Mating plate thickness", description="Of one plain plate. For the temperature."
    )
    plate_density: Density = Field(
        "7800 kg/m^3",
        validate_default=True,
        title="Plate density",
        description="The mean of both plates. The default is for steel.",
    )
    plate_specific_heat: Annotated[float, Measured(units.SPECIFIC_HEAT, above=0)] = Field(
        "460 J/(kg*K)",
        validate_default=True,
        title="Plate specific heat",
        description="The mean of both plates. The default is for steel.",
    )
    heat_transfer: Annotated[float, Measured(units.HEAT_TRANSFER, above=0)] | None = Field(
        None,
        title="Heat transfer coefficient",
        description="From the faces to the oil. For the temperature.",
    )
    heat_transfer_flow: OilFlow | None = Field(
        None,
        title="Oil flow of the heat transfer coefficient",
        description="The flow through this pack at which it holds. Default: the oil flow.",
    )
    oil_flow: OilFlow | None = Field(
        None, title="Oil flow", description="Through the whole pack. For the temperature."
    )
    oil_heat_capacity: OilHeatCapacity = Field(
        f"{OIL_HEAT_CAPACITY / 1e6:g} MJ/(m^3*K)",
        validate_default=True,
        title="Oil heat capacity",
        description="Density times specific heat. The default is for mineral oil.",
    )
    oil_temperature: OilTemperature = Field(
        "80 °C", validate_default=True, title="Oil temperature", description="At the inlet."
    )
    cycle: list[Segment] | None = Field(
        None,
        min_length=1,
        max_length=MOST_SEGMENTS,
        title="Duty cycle",
        description="The segments of one cycle in order, rests included. For the temperature.",
    )
    plate_condition: Literal["run_in", "new"] = Field(
        "run_in",
        title="Plate condition",
        description="Run-in plates wear evenly; new plates press evenly.",
    )
    spline_friction: Annotated[float, Measured(units.RATIO, at_least=0, at_most=1)] = Field(
        0,
        validate_default=True,
        title="Spline friction",
        description="A coefficient such as 0.1. Off by default, as tests showed no loss.",
    )
    wear_allowance: Length | None = Field(
        None, title="Wear allowance", description="The thickness that each face may lose."
    )

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        refuse(self._faults())
        return self

    def _faults(self) -> Iterator[Fault]:
        if self.inner_diameter >= self.outer_diameter:
            yield Fault("inner_diameter", "Must be less than the outer diameter.")
        for name in _THICKNESSES:
            for sentence in out_of_proportion(self, name, 0.5, "outer_diameter"):
                yield Fault(name, sentence)
        if asked := ", ".join(name for name in _THERMAL if getattr(self, name)):
            message = f"The temperature needs this too. For the torque alone, leave out {asked}."
            for name in (*_THICKNESSES, *_THERMAL[:3]):
                if getattr(self, name) is None:
                    yield Fault(name, message)
