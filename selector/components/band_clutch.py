"""The band clutch analysis: its request, its slip torques, and the settings for a torque."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from selector.arrays import Number
from selector.components.analysis_output import Curve, curve, finite
from selector.components.proportions import out_of_proportion, too_large
from selector.errors import Fault, InputError
from selector.physics.band_clutch import (
    settings_for,
    torque_capped,
    torque_gap_closed,
    torque_gap_open,
)
from selector.quantities import units
from selector.quantities.fields import Force, Length, Measured, Request, Torque

Law = Literal["gap_open", "gap_closed", "capped"]

DEFAULT_FRICTION_SPREAD = 0.25
TESTED_FRICTION = (0.25, 0.5)
TESTED_WRAP_ANGLE = 5.41
_SHORTEST_LIKE_WRAP = math.radians(270)
_CURVE_POINTS = 61


_Friction = Annotated[float, Measured(units.RATIO, above=0, at_most=2)]


class BandClutchRequest(Request):
    """A band clutch as it is set, and the friction that its lining may have."""

    drum_radius: Length = Field(title="Drum radius", description="Of the face that the band rubs.")
    wrap_angle: Annotated[float, Measured(units.ANGLE, above=0, at_most=360)] = Field(
        title="Wrap angle", description="The arc over which the lining really touches."
    )
    lever_ratio: Annotated[float, Measured(units.RATIO, above=0)] = Field(
        title="Lever ratio", description="Force on the band's live end per unit of spring force."
    )
    spring_force: Force = Field(
        title="Spring force", description="Of the live-end spring, engaged and without torque."
    )
    spring_rate: Annotated[float, Measured(units.STIFFNESS, at_least=0)] = Field(
        title="Spring rate", description="Of the live-end spring."
    )
    gap_stiffness: Annotated[float, Measured(units.STIFFNESS, above=0)] = Field(
        title="Gap stiffness",
        description="The added spring force per length of gap that it closes.",
    )
    gap: Annotated[float, Measured(units.LENGTH, at_least=0)] | None = Field(
        None,
        title="Gap",
        description="Between toggle lever and bell crank. Leave out if it never closes.",
    )
    gap_set_force: Force | None = Field(
        None, title="Force at which the gap is set", description="Default: the spring force."
    )
    dead_end_force: Force | None = Field(
        None, title="Dead-end force limit", description="Only where a mechanism caps that force."
    )
    friction_coefficient: _Friction = Field(
        title="Friction coefficient", description="The lining's nominal static coefficient."
    )
    friction_min: _Friction | None = Field(
        None, title="Lowest friction coefficient", description="Default: 25 % below nominal."
    )
    friction_max: _Friction | None = Field(
        None, title="Highest friction coefficient", description="Default: 25 % above nominal."
    )
    target_torque: Torque | None = Field(
        None, title="Target torque", description="A slip torque to find the settings for."
    )

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        lowest, highest = self.friction_range
        if lowest > self.friction_coefficient:
            raise InputError(Fault("friction_min", "Must not exceed the friction coefficient."))
        if highest < self.friction_coefficient:
            raise InputError(Fault("friction_max", "Must be at least the friction coefficient."))
        if self.gap is None and self.gap_set_force is not None:
            raise InputError(Fault("gap", "Give the gap that is set at gap_set_force."))
        return self

    @property
    def friction_range(self) -> tuple[float, float]:
        return (
            self.friction_min or self.friction_coefficient * (1 - DEFAULT_FRICTION_SPREAD),
            self.friction_max or self.friction_coefficient * (1 + DEFAULT_FRICTION_SPREAD),
        )


class TorqueSpread(TypedDict):
    """A torque at both ends of the friction range, and their difference over the nominal one."""

    torque_min_nm: float
    torque_max_nm: float
    spread: float


class BandSettings(TypedDict):
    """What makes each law give the target torque. The gap is set at this spring force."""

    spring_force_n: float
    gap_m: float
    dead_end_force_n: float


class BandClutchCurves(TypedDict):
    """Each law that applies, and the least of them."""

    torque_against_spring_force: Curve
    torque_against_friction: Curve


class BandClutchResult(TypedDict):
    """Torques at nominal friction unless named otherwise. A law that does not apply is null."""

    torque_gap_open_nm: float
    torque_gap_closed_nm: float | None
    torque_capped_nm: float | None
    slip_torque_nm: float
    governing_law: Law
    friction_min: float
    friction_max: float
    slip_torque_min_nm: float
    slip_torque_max_nm: float
    governing_law_at_min: Law
    governing_law_at_max: Law
    slip_torque_spread: float
    spread_by_law: dict[Law, TorqueSpread]
    settings: BandSettings | None
    curves: BandClutchCurves
    warnings: list[str]
    assumptions: list[str]


def _torques(band: BandClutchRequest, friction: Number, spring_force: Number) -> dict[Law, Number]:
    drum = band.drum_radius, band.wrap_angle
    torques: dict[Law, Number] = {
        "gap_open": torque_gap_open(
            *drum, band.lever_ratio, spring_force, band.spring_rate, band.gap_stiffness, friction
        )
    }
    if band.gap is not None:
        set_force = band.gap_set_force or band.spring_force
        torques["gap_closed"] = torque_gap_closed(
            *drum, band.lever_ratio, band.gap_stiffness, band.gap, set_force, friction
        )
    if band.dead_end_force is not None:
        torques["capped"] = torque_capped(*drum, band.dead_end_force, friction)
    return torques


def _governing(torques: dict[Law, Number]) -> Law:
    return min(torques, key=torques.__getitem__)


def _spread(low: Number, nominal: Number, high: Number) -> TorqueSpread:
    return {
        "torque_min_nm": float(low),
        "torque_max_nm": float(high),
        "spread": float((high - low) / nominal),
    }


def _settings(band: BandClutchRequest, target: float) -> BandSettings:
    spring_force, gap, dead_end_force = settings_for(
        target,
        band.drum_radius,
        band.wrap_angle,
        band.lever_ratio,
        band.spring_rate,
        band.gap_stiffness,
        band.friction_coefficient,
    )
    return {
        "spring_force_n": float(spring_force),
        "gap_m": float(gap),
        "dead_end_force_n": float(dead_end_force),
    }


def _torque_columns(torques: dict[Law, Number]) -> dict[str, Number]:
    least = np.min(np.broadcast_arrays(*torques.values()), axis=0)
    return {f"torque_{law}_nm": value for law, value in torques.items()} | {"slip_torque_nm": least}


def _curves(band: BandClutchRequest) -> BandClutchCurves:
    forces = np.linspace(0, 2 * band.spring_force, _CURVE_POINTS)
    frictions = np.linspace(*band.friction_range, _CURVE_POINTS)
    return {
        "torque_against_spring_force": curve(
            spring_force_n=forces,
            **_torque_columns(_torques(band, band.friction_coefficient, forces)),
        ),
        "torque_against_friction": curve(
            friction_coefficient=frictions,
            **_torque_columns(_torques(band, frictions, band.spring_force)),
        ),
    }


def _warnings(band: BandClutchRequest, governing: set[Law]) -> Iterator[str]:
    yield from too_large(band, drum_radius=2.5)
    yield from out_of_proportion(band, "gap", 0.2, "drum_radius")
    lowest, highest = TESTED_FRICTION
    given = (band.friction_min, band.friction_coefficient, band.friction_max)
    if any(friction and not lowest <= friction <= highest for friction in given):
        yield f"A friction coefficient is outside the {lowest:g} to {highest:g} that were studied."
    if band.wrap_angle < _SHORTEST_LIKE_WRAP:
        yield (
            f"The wrap angle is far below the {math.degrees(TESTED_WRAP_ANGLE):.0f}° at which the "
            "torque laws were tested."
        )
    if "gap_closed" in governing:
        yield (
            "Within the friction range the gap closes before the clutch slips. Wear and heat "
            "change the gap, so that torque will drift."
        )
    if band.dead_end_force and band.dead_end_force < band.lever_ratio * band.spring_force:
        yield (
            "The dead-end force limit is below the force that the spring puts on the band, so "
            "the dead end yields as soon as the clutch is engaged."
        )


def _assumptions(band: BandClutchRequest) -> Iterator[str]:
    if band.gap is None:
        yield "No gap is given, so it is taken to stay open."
    elif band.gap_set_force is None:
        yield "The gap is taken as set at the given spring force."
    spread = f"{DEFAULT_FRICTION_SPREAD * 100:g} %"
    if band.friction_min is None:
        yield f"The lowest friction is taken as {spread} below nominal."
    if band.friction_max is None:
        yield f"The highest friction is taken as {spread} above nominal."


def analyse(request: BandClutchRequest) -> BandClutchResult:
    """The slip torque, the law that sets it, and how far it wanders with friction."""
    lowest, highest = request.friction_range
    cases = [
        _torques(request, friction, request.spring_force)
        for friction in (lowest, request.friction_coefficient, highest)
    ]
    low, nominal, high = cases
    slip = _spread(*(min(case.values()) for case in cases))
    return {
        "torque_gap_open_nm": float(nominal["gap_open"]),
        "torque_gap_closed_nm": finite(nominal.get("gap_closed")),
        "torque_capped_nm": finite(nominal.get("capped")),
        "slip_torque_nm": float(min(nominal.values())),
        "governing_law": _governing(nominal),
        "friction_min": lowest,
        "friction_max": highest,
        "slip_torque_min_nm": slip["torque_min_nm"],
        "slip_torque_max_nm": slip["torque_max_nm"],
        "governing_law_at_min": _governing(low),
        "governing_law_at_max": _governing(high),
        "slip_torque_spread": slip["spread"],
        "spread_by_law": {law: _spread(low[law], nominal[law], high[law]) for law in nominal},
        "settings": _settings(request, request.target_torque) if request.target_torque else None,
        "curves": _curves(request),
        "warnings": list(_warnings(request, set(map(_governing, cases)))),
        "assumptions": list(_assumptions(request)),
    }


EXAMPLE = {
    "drum_radius": "350 mm",
    "wrap_angle": "5.41 rad",
    "lever_ratio": 1.83,
    "spring_force": "508 kgf",
    "spring_rate": "70.4 kgf/mm",
    "gap_stiffness": "200 kgf/mm",
    "gap": "2.9 mm",
    "gap_set_force": "508 kgf",
    "dead_end_force": "4843 kgf",
    "friction_coefficient": 0.35,
    "friction_min": 0.25,
    "friction_max": 0.5,
    "target_torque": "1500 kgf*m",
}
