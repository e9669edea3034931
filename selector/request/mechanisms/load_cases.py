"""Turns an application into load cases, each of which is an application with a plain load."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from selector.components.inertia import total_inertia
from selector.errors import Fault, InputError
from selector.physics.safety import ENGINES
from selector.products.ratings import Role
from selector.quantities import units
from selector.quantities.numerals import significant
from selector.request.application import Application, Load
from selector.request.consistency import SAFETY_FIELDS
from selector.request.driveline import Transmission
from selector.request.mechanisms.kinds import Hoist, Machine, Statics
from selector.request.mechanisms.working import Step, Working
from selector.request.remarks import Remarks

# Ogura's service factor for winches.
WEIGHT_SAFETY_FACTOR = 2.0
SPEED_AGREEMENT = 0.02


class LoadCase(NamedTuple):
    """`wears` marks the cases whose mean energy makes the heat and the wear."""

    name: str
    application: Application
    wears: bool = True


@dataclass
class Shaft:
    """The machine as the unit's shaft sees it.

    `drive` includes the mechanism's gears. `travel` is the load's metres in a radian of the unit.
    """

    speed: float
    drive: Transmission
    travel: float | None = None
    weight_pulls: bool = False
    cases: dict[Role, list[LoadCase]] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)


def plain_shaft(application: Application, drive: Transmission) -> Shaft:
    if application.speed is None:
        application = application.model_copy(update={"speed": 0.0})
    speed, velocity = application.speed or 0.0, application.load.velocity
    names: dict[Role, str] = {
        "clutch": "slipping" if application.function == "torque_limiter" else "starting",
        "brake": "stopping" if application.is_running else "holding",
    }
    cases = {role: [LoadCase(names[role], application)] for role in application.roles}
    return Shaft(speed, drive, velocity and velocity / speed, cases=cases)


def with_gears(drive: Transmission, machine: Machine, remarks: Remarks) -> Transmission:
    """The mechanism's own gears stand behind the driveline."""
    if drive.ratio != 1 and machine.ratio != 1:
        whole = significant(drive.ratio * machine.ratio, 4)
        remarks.assume(
            f"mechanism.ratio stands behind the driveline, for a whole ratio of {whole}."
        )
    behind = machine.ratio * machine.efficiency
    return replace(
        drive,
        ratio=drive.ratio * machine.ratio,
        efficiency=drive.efficiency * machine.efficiency,
        couplings=tuple(replace(c, load_gain=c.load_gain / behind) for c in drive.couplings),
    )


def agreed_speed(given: float | None, implied: float) -> float:
    """The higher of two speeds that agree."""
    if given and abs(given - implied) > SPEED_AGREEMENT * implied * (1 + 1e-9):
        typed, needed = (significant(units.SPEED.from_si(each), 4) for each in (given, implied))
        message = (
            f"The speed is {typed} r/min, but mechanism.velocity makes it {needed} r/min. They may "
            f"differ by {SPEED_AGREEMENT * 100:g} %. Give only one, or check mechanism.ratio."
        )
        raise InputError(Fault("speed", message), Fault("mechanism.velocity", message))
    return max(given or 0.0, implied)


def mechanism_shaft(
    application: Application, machine: Machine, drive: Transmission, remarks: Remarks
) -> Shaft:
    working, drive = Working(), with_gears(drive, machine, remarks)
    travel, speed = machine.travel(working), application.speed or 0.0
    velocity = getattr(machine, "velocity", None)
    if travel and velocity:
        implied = velocity * drive.ratio / travel
        given = {"V": velocity, "ratio": drive.ratio, "r": travel}
        working.step("Speed of the unit, ω", "rad/s", "{V} × {ratio} / {r}", implied, **given)
        speed = agreed_speed(application.speed, implied)
    turning = _turning_inertia(machine, speed / drive.ratio)
    loads = {}
    for ending, mass in machine.masses.items():
        working.about = ending.replace("_", ", ")
        statics = machine.statics(mass, travel or 0.0, working)
        loads[ending] = statics._replace(inertia=statics.inertia + turning)
        if loads[ending].inertia:
            given = {"Jm": statics.inertia, "Js": turning, "ratio": drive.ratio}
            value = loads[ending].inertia / drive.ratio**2
            name = "Inertia of the masses and the shaft (Js), at the unit"
            working.step(name, "kg*m^2", "({Jm} + {Js}) / {ratio}²", value, **given)
    working.about = ""
    weight_pulls = any(load.weight for load in loads.values())
    shaft = Shaft(speed, drive, travel and travel / drive.ratio, weight_pulls, steps=working.steps)
    common = {"speed": speed, "mechanism": None}
    if weight_pulls:
        common |= _for_a_weight(application, machine, loads, remarks)
    elif isinstance(machine, Hoist):
        remarks.warn(
            "The counterweight balances this mass, so nothing is checked to hold it. Give "
            "mechanism.empty_mass too."
        )
    maker = _CaseMaker(application.model_copy(update=common), drive.ratio, working)
    for role in application.roles:
        downhill = getattr(machine, "slope", 0) < 0
        made = maker.starts(loads, downhill) if role == "clutch" else maker.stops(loads)
        shaft.cases[role] = made
    return shaft


def _turning_inertia(machine: Machine, speed: float) -> float:
    if machine.parts and speed:
        return total_inertia(machine.parts, speed, "mechanism.parts")
    return machine.inertia or 0.0


def _for_a_weight(
    application: Application, machine: Machine, loads: dict[str, Statics], remarks: Remarks
) -> dict[str, float]:
    if "_empty" in loads and abs(loads["_empty"].weight) > abs(loads[""].weight):
        remarks.warn(
            "The counterweight pulls harder on the empty car than the full load does, but heat "
            "and life are those of the full load. Check them for the empty car too."
        )
    if isinstance(machine, Hoist) and machine.counterweight and not machine.empty_mass:
        remarks.warn("The counterweight pulls hardest on an empty car. Give mechanism.empty_mass.")
    if "clutch" in application.roles:
        remarks.assume("A brake or backstop holds the weight until the clutch carries it.")
    is_engine = application.motor and application.motor.kind in ENGINES
    if is_engine or any(getattr(application, name) for name in SAFETY_FIELDS):
        return {}
    remarks.assume(f"The safety factor is {WEIGHT_SAFETY_FACTOR:.1f}, Ogura's figure for winches.")
    return {"safety_factor": WEIGHT_SAFETY_FACTOR}


@dataclass(frozen=True)
class _CaseMaker:
    application: Application
    ratio: float
    working: Working

    def stops(self, loads: dict[str, Statics]) -> list[LoadCase]:
        """Friction helps a stop, and earns no credit in holding."""
        weight_pulls, cases = any(load.weight for load in loads.values()), []
        for ending, load in loads.items():
            weight, friction = load.weight, load.friction
            stops = {"stopping": ("{Tf}", friction)}
            if weight_pulls:
                stops = {
                    "lowering": ("({Tf} − {Tw})", friction - weight),
                    "raising": ("({Tf} + {Tw})", friction + weight),
                }
            for name, torque in stops.items() if self.application.is_running else ():
                cases.append(self._case(name + ending, load, *torque, wears=not ending))
            if weight_pulls or not self.application.is_running:
                cases.append(self._case(f"holding{ending}", load, "−|{Tw}|", -abs(weight), False))
        return cases

    def starts(self, loads: dict[str, Statics], downhill: bool) -> list[LoadCase]:
        """Against weight and friction, and also each other start that can be harder."""
        full, against = loads[""], "({Tf} + |{Tw}|)"
        cases = [self._case("starting", full, against, full.friction + abs(full.weight), True)]
        empty = loads.get("_empty")
        if empty and abs(empty.weight) > abs(full.weight):
            torque = empty.friction + abs(empty.weight)
            cases.append(self._case("starting_empty", empty, against, torque, False))
        if downhill:
            torque = full.friction - full.weight
            cases.append(self._case("starting_downhill", full, "({Tf} − {Tw})", torque, False))
        return cases

    def _case(self, name: str, load: Statics, formula: str, torque: float, wears: bool) -> LoadCase:
        torque += 0.0  # No answer shows −0.
        self.working.step(
            f"Load torque at the unit before losses, {name.replace('_', ', ')}",
            "N*m",
            formula + " / {ratio}",
            torque / self.ratio,
            Tw=load.weight,
            Tf=load.friction,
            ratio=self.ratio,
        )
        update: dict[str, object] = {
            "load": Load.model_construct(inertia=load.inertia or None, torque=torque)
        }
        if name.startswith("holding"):
            update |= {"engagement": "at_rest", "slip_speed": None}
        return LoadCase(name, self.application.model_copy(update=update), wears)
