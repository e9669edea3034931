"""What lies between a clutch or brake and its load, reduced to figures at the unit's shaft."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from selector.components.analysis_output import defaults_applied
from selector.components.coupling_teeth import CouplingGeometry, rate
from selector.components.joint_geometry import JointGeometry
from selector.errors import Fault, InputError
from selector.quantities import units
from selector.quantities.fields import Efficiency, Measured, Request
from selector.quantities.numerals import significant

MOST_STAGES = 20
LARGEST_RATIO = 1e6
LEAST_EFFICIENCY = 1e-3
LARGEST_RIPPLE = 100.0
DEFAULT_JOINT_EFFICIENCY = 0.98

REDUCTION = units.Quantity("ratio", "", "", {"": 1.0, ":1": 1.0})


class _Stage(Request):
    inertia: Annotated[float, Measured(units.INERTIA, at_least=0)] | None = Field(
        None, title="Inertia", description="The stage's own, at its input shaft."
    )


class _Reduction(_Stage):
    ratio: Annotated[float, Measured(REDUCTION, above=0)] = Field(
        title="Ratio", description="Speed in over speed out: above 1 for a reduction."
    )


class GearStage(_Reduction):
    """A gear pair or a gearbox."""

    kind: Literal["gear"]
    efficiency: Efficiency = Field(
        0.97, title="Efficiency", description="The default is for one spur or helical mesh."
    )


class BeltStage(_Reduction):
    """A belt or a chain."""

    kind: Literal["belt"]
    efficiency: Efficiency = Field(
        0.95, title="Efficiency", description="The default is for a V-belt."
    )


class JointStage(JointGeometry, _Stage):
    """One universal joint, or two in a row."""

    kind: Literal["universal_joint"]
    efficiency: Efficiency | None = Field(
        None, title="Efficiency", description="Of the whole stage, in place of its pins."
    )

    @model_validator(mode="after")
    def _check_one_efficiency(self) -> Self:
        if self.efficiency is not None and self.pin_radius is not None:
            raise InputError(Fault("efficiency", "Give this or the pins, not both."))
        return self


class CouplingStage(CouplingGeometry, _Stage):
    """A gear coupling, which is checked at the torque that the unit can put through it."""

    kind: Literal["gear_coupling"]
    efficiency: Efficiency = Field(
        1, title="Efficiency", description="By default the coupling loses nothing."
    )


Stage = Annotated[GearStage | BeltStage | JointStage | CouplingStage, Field(discriminator="kind")]


@dataclass(frozen=True)
class CouplingLimit:
    """A coupling carries `capacity` N·m, and sees up to `torque_gain` N·m per N·m at the unit.

    `efficiency` is that of the stages between the unit and the coupling. `load_gain` is the most
    N·m at the coupling for each N·m of load torque at the far end, with losses and ripple.
    """

    stage: int
    capacity: float
    torque_gain: float
    efficiency: float = 1.0
    load_gain: float = 1.0


@dataclass(frozen=True)
class Transmission:
    """A driveline as its unit sees it. The defaults are a direct drive.

    `ratio` is the unit's speed over the load's mean speed, and the ripple is the load's speed over
    that mean. The stages' inertia counts each one at the fastest point of its ripple.

    `ripple_acceleration` is the ripple's steepest slope for each radian of the unit's shaft. At a
    speed ω, rigid shafts pass a ripple torque of about J·ω² times that through the unit, where J
    is the driver's and the load's inertia in series, J₁·J₂/(J₁ + J₂), at the unit's shaft.
    """

    ratio: float = 1.0
    efficiency: float = 1.0
    ripple_min: float = 1.0
    ripple_max: float = 1.0
    stage_inertia: float = 0.0
    stage_inertia_with_losses: float = 0.0
    couplings: tuple[CouplingLimit, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    ripple_acceleration: float = 0.0


_DIRECT = Transmission()


def transmission(stages: Sequence[Stage]) -> Transmission:
    """Combine the stages, listed from the unit to the load.

    Nothing says how separate joint stages are phased, so their extremes are taken to coincide.
    A driveline beyond any machine raises an InputError that names `driveline[index]`.

    >>> gears = GearStage(kind="gear", ratio=4, efficiency=0.9)
    >>> whole = transmission([gears, BeltStage(kind="belt", ratio=2, inertia=1.6)])
    >>> whole.ratio, round(whole.efficiency, 3), whole.stage_inertia
    (8.0, 0.855, 0.1)
    """
    whole = _DIRECT
    for index, stage in enumerate(stages):
        whole = _in_series(whole, _alone(stage, index), index)
        _check_bounds(whole, index)
    if sum(isinstance(stage, JointStage) for stage in stages) > 1:
        unphased = "The ripples of separate joint stages are taken to peak together."
        whole = replace(whole, assumptions=(*whole.assumptions, unphased))
    return whole


def _alone(stage: Stage, index: int) -> Transmission:
    """One stage, as seen from its own input shaft."""
    inertia = stage.inertia or 0.0
    own = Transmission(stage_inertia=inertia, stage_inertia_with_losses=inertia)
    if isinstance(stage, JointStage):
        return _with_joints(own, stage)
    assumptions = tuple(defaults_applied(stage, ["efficiency"]))
    own = replace(own, efficiency=stage.efficiency, assumptions=assumptions)
    if not isinstance(stage, CouplingStage):
        return replace(own, ratio=stage.ratio)
    rating = rate(stage)
    return replace(
        own,
        couplings=(CouplingLimit(index, rating.capacity, 1.0, load_gain=1 / stage.efficiency),),
        assumptions=rating.assumptions + assumptions,
        warnings=rating.warnings,
    )


def _with_joints(own: Transmission, stage: JointStage) -> Transmission:
    assumptions = stage.assumptions()
    efficiency = stage.efficiency or stage.pin_efficiency()
    if efficiency is None:
        efficiency = DEFAULT_JOINT_EFFICIENCY ** len(stage.joints)
        assumptions.append(f"Efficiency is taken as {DEFAULT_JOINT_EFFICIENCY:g} for each joint.")
    ripple_min, ripple_max = stage.ripple()
    return replace(
        own,
        efficiency=efficiency,
        ripple_min=ripple_min,
        ripple_max=ripple_max,
        ripple_acceleration=stage.ripple_acceleration(),
        assumptions=tuple(assumptions),
        warnings=tuple(stage.warnings()),
    )


def _in_series(ahead: Transmission, stage: Transmission, index: int) -> Transmission:
    def named(sentences: Iterable[str]) -> tuple[str, ...]:
        return tuple(f"Driveline stage {index + 1}: {sentence}" for sentence in sentences)

    inertia = stage.stage_inertia * (ahead.ripple_max / ahead.ratio) ** 2
    gain = ahead.ratio / ahead.ripple_min
    load_gain = stage.ripple_max / (stage.ratio * stage.efficiency)
    # The product rule, with the stage's input turning at up to ripple_max / ratio of the unit.
    slope = (
        ahead.ripple_acceleration * stage.ripple_max
        + stage.ripple_acceleration * ahead.ripple_max**2 / ahead.ratio
    )
    return Transmission(
        ratio=ahead.ratio * stage.ratio,
        efficiency=ahead.efficiency * stage.efficiency,
        ripple_min=ahead.ripple_min * stage.ripple_min,
        ripple_max=ahead.ripple_max * stage.ripple_max,
        stage_inertia=ahead.stage_inertia + inertia,
        stage_inertia_with_losses=ahead.stage_inertia_with_losses + inertia / ahead.efficiency,
        couplings=(
            *(replace(each, load_gain=each.load_gain * load_gain) for each in ahead.couplings),
            *(
                replace(each, torque_gain=gain, efficiency=ahead.efficiency)
                for each in stage.couplings
            ),
        ),
        assumptions=ahead.assumptions + named(stage.assumptions),
        warnings=ahead.warnings + named(stage.warnings),
        ripple_acceleration=slope,
    )


def _check_bounds(whole: Transmission, index: int) -> None:
    ripple = max(whole.ripple_max, 1 / whole.ripple_min)
    bounds = (
        ("ratio", "overall ratio", whole.ratio, 1 / LARGEST_RATIO, LARGEST_RATIO),
        ("efficiency", "overall efficiency", whole.efficiency, LEAST_EFFICIENCY, 1),
        ("shaft_angle", "speed ripple", ripple, 1, LARGEST_RIPPLE),
    )
    for field, name, value, lowest, highest in bounds:
        if not lowest <= value <= highest:
            raise InputError(
                Fault(
                    f"driveline[{index}].{field}",
                    f"With this stage the {name} is {significant(value)}. It must stay from "
                    f"{significant(lowest)} to {significant(highest)}.",
                )
            )
