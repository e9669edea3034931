"""Units under a duty: the figures that the rules compare, each worked out once and on demand."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from typing import TypeAlias

import numpy as np

from selector.arrays import Floats, Number
from selector.lazy import cached_property
from selector.physics import thermal
from selector.physics.engagement import (
    Engagement,
    in_series,
    instant_energy,
    slip_energy,
)
from selector.products import derived
from selector.products.curves import Curves
from selector.products.ratings import Role
from selector.products.views import View
from selector.request.duty import Duty
from selector.screening import cooling, plates
from selector.screening.cells import TrialView
from selector.screening.figures import Figure, Gap, asked, both
from selector.screening.motion import Motion, Switching

# Curve values by speed, shared by the evaluations of one request.
CurveCache: TypeAlias = dict[tuple[Curves, float], Floats]

BAND_SETTINGS = tuple(dict.fromkeys((*derived.BAND_GAP_OPEN, *derived.BAND_GAP_CLOSED)))

# Stands for an inertia that is not given, so that nothing divides by zero.
_NO_INERTIA = 1e-30


class Evaluation:
    """Many units of one role under one or more duties, at one end of the friction tolerance.

    Where a request has several load cases, `partners` are those whose energy this one averages
    with its own, and `lighter` is the same stop with an empty machine.
    """

    def __init__(
        self,
        views: Mapping[Role, View],
        duty: Duty,
        friction: Number | None,
        curves: CurveCache,
        is_rough: bool = False,
    ) -> None:
        self.role = duty.case.role
        self.views = views
        self.units = views[self.role]
        self.duty = duty
        self.case = duty.case
        self.friction = friction
        self.is_rough = is_rough
        self.is_first_case = self.makes_wear = True
        self.partners: list[Evaluation] = []
        self.lighter: Evaluation | None = None
        self._curves = curves

    def rating(self, name: str) -> Figure:
        return Figure(self.units[name], gaps=self.gaps(name))

    def gaps(self, *names: str) -> tuple[Gap, ...]:
        return tuple(Gap(name, self.units.known(name)) for name in names)

    def curve(self, name: str, speeds: Number) -> Number:
        """A curve rating at each duty's speed."""
        curves, rows = self.units.units.curves[name], []
        for speed in np.ravel(speeds).tolist():
            key = (curves, speed)
            if key not in self._curves:
                self._curves[key] = curves.at(speed)
            rows.append(self._curves[key])
        picked = self.units.rows
        if all(row is rows[0] for row in rows):
            return self.units.take(rows[0])
        if picked is not None and picked.ndim == 2:
            return np.array([row.take(own) for row, own in zip(rows, picked, strict=True)])
        return self.units.take(np.stack(rows))

    def with_friction(self, torque: Number) -> Number:
        """Teeth carry torque by their form, so friction does not move their rating."""
        if self.friction is None:
            return torque
        return np.where(self.units["is_tooth"], torque, torque * self.friction)

    @property
    def derating_speed(self) -> Number:
        """A brake that is engaged at rest holds at rest."""
        return self.duty.speed * (self.role == "clutch" or self.case.is_running)

    @cached_property
    def derating(self) -> Figure:
        """1 where the catalog has none, and at most 1 past the end of its curve."""
        has_derating = self.units["has_torque_derating"]
        if not has_derating.any():
            return Figure(1.0)
        value = self.curve("torque_derating", self.derating_speed)
        is_known = ~(np.isnan(value) & has_derating)
        gap = Gap("torque_derating", is_known, self.derating_speed)
        return Figure(np.fmin(value, 1.0), is_floor=is_known, gaps=(gap,))

    @cached_property
    def static_torque(self) -> Figure:
        derating = self.derating
        value = self.with_friction(self.units["rated_torque"])
        value = value * derating.value if derating.gaps else value
        gap = Gap("static_torque", self.units.known("rated_torque"))
        return Figure(value, is_floor=derating.is_floor, gaps=(gap, *derating.gaps))

    @cached_property
    def dynamic_torque(self) -> Figure:
        """At the slip speed. Where the catalog lacks that, static torque is a ceiling."""
        units, duty = self.units, self.duty
        known = self.curve("slipping_torque", duty.slip_speed)
        is_derated = units["has_torque_derating"] & units.known("dynamic_torque")
        if is_derated.any() and np.any(duty.speed > duty.slip_speed):
            # Derating goes by how fast the unit turns, which can be more than it slips.
            turning = np.minimum(known, self.curve("slipping_torque", duty.speed))
            known = np.where(is_derated & (duty.speed > duty.slip_speed), turning, known)
        if isinstance(units, TrialView):
            known = np.where(np.isnan(units.level_torque), known, units.level_torque)
        is_known = ~np.isnan(known)
        value = self.with_friction(np.where(is_known, known, units["torque_ceiling"]))
        gaps = (
            Gap("dynamic_torque", is_known | is_derated, duty.slip_speed),
            Gap("torque_derating", is_known | ~is_derated, np.maximum(duty.speed, duty.slip_speed)),
        )
        return Figure(value, is_floor=is_known, gaps=gaps)

    @cached_property
    def speed_limit(self) -> Figure:
        """A maker that gives a curve point has run the unit at that speed."""
        vertical = self.case.is_vertical
        is_known = self.units.known("vertical_speed_limit" if vertical else "max_speed")
        value = self.units["top_speed_vertical" if vertical else "top_speed"]
        return Figure(value, True, is_known, (Gap("max_speed", is_known),))

    @cached_property
    def own_inertia(self) -> Figure:
        """What the unit, and any other half on the same shaft, adds to the load."""
        if self.case.inertia_includes_unit:
            return Figure(0.0)
        on_load = self.case.armature_on_load
        mounting = "on_load" if on_load else "on_driver"
        names = {"clutch": "inertia_armature" if on_load else "inertia_rotor", "brake": "inertia"}
        other: Role = "brake" if self.role == "clutch" else "clutch"

        def part(view: View, column: str, name: str) -> Figure:
            is_known = view.known(f"{column}_{mounting}")
            value = view[f"least_{column}_{mounting}"]
            return Figure(value, is_ceiling=is_known, gaps=(Gap(name, is_known),))

        own = part(self.units, "own_inertia", names[self.role])
        if other in self.views:
            own = own.plus(part(self.views[other], "own_inertia", f"{other}.{names[other]}"))
        elif self.units["is_combined"].any():
            own = own.plus(part(self.units, "twin_inertia", f"{other}.{names[other]}"))
        # Failed units still turn with the shaft.
        return own if self.duty.units_carried is None else own.times(self.duty.units_carried)

    @cached_property
    def inertia(self) -> Figure:
        if self.duty.inertia is None:
            gap = Gap("load.inertia", False)
            least = _NO_INERTIA + self.duty.driveline_inertia
            return self.own_inertia.plus(Figure(least, is_ceiling=False, gaps=(gap,)))
        return self.own_inertia.plus(Figure(self.duty.inertia))

    @cached_property
    def switching_times(self) -> Switching:
        side, units, delay = self.case.switching, self.units, self.duty.control_delay
        pull_in, rise, has_pull_in, has_rise, is_late = (
            units[f"{name}_{side}"]
            for name in ("least_pull_in", "least_rise", "has_pull_in", "has_rise", "is_late")
        )
        if delay is not None:
            pull_in, rise = pull_in + delay, rise + delay
        ending = "_ac" if side == "ac" else ""
        gaps = Gap(f"pull_in_time{ending}", has_pull_in), Gap(f"rise_time{ending}", has_rise)
        return Switching(pull_in, rise, has_pull_in, has_rise, is_late, gaps)

    @cached_property
    def switching(self) -> Figure:
        """Only says where both switching times are known."""
        times = self.switching_times
        return Figure(0.0, is_ceiling=times.has_pull_in & times.has_rise, gaps=times.gaps)

    @cached_property
    def motion(self) -> Motion:
        """With a free driver, the slip is that of one body with the two inertias in series."""
        duty, inertia, load_torque = self.duty, self.inertia, self.duty.load_torque
        if duty.driver_inertia is not None:
            load_torque = load_torque * duty.driver_inertia / (duty.driver_inertia + inertia.value)
            inertia = inertia.rising(lambda own: in_series(own, duty.driver_inertia))
            if self.case.opposition or self.case.overhauls:
                inertia = inertia._replace(is_floor=inertia.is_ceiling)
        case = self.case
        if case.falls_behind:
            # In terms of its slip, that is a brake under an overhauling load.
            case, load_torque = replace(case, role="brake", overhauls=True), -load_torque
        return Motion(
            case,
            self.units,
            inertia,
            duty.slip_speed,
            self.dynamic_torque,
            1.0 if self.friction is None else self.friction,
            load_torque,
            self.switching_times,
            self.is_rough,
        )

    @property
    def opposing_torque(self) -> Number:
        load_torque = self.motion.load_torque
        return np.maximum(load_torque, 0.0) if self.motion.case.role == "clutch" else -load_torque

    @cached_property
    def engagement(self) -> Engagement:
        """By the makers' formula, with each missing rating at its most favourable."""
        return self.motion.formula

    @cached_property
    def time(self) -> Figure:
        """A clutch starts its load no faster than the motor's peak torque can."""
        duty, time = self.duty, self.motion.time
        if duty.motor_peak_torque is None:
            return time
        spare = np.maximum(duty.motor_peak_torque - duty.opposing_torque, 0.0)
        least = self.inertia.value * duty.slip_speed / spare
        return time.rising(lambda value: np.maximum(value, least))

    @cached_property
    def run_up_speed(self) -> Figure:
        """The highest speed that an overhauling load gives the shaft."""
        peak = self.motion.peak
        return peak if self.role == "brake" else peak.plus(Figure(self.duty.speed))

    @cached_property
    def instant_energy(self) -> Figure:
        """By the makers' formula, which needs no switching times."""
        inertia, speed = self.motion.inertia, self.duty.slip_speed
        if self.case.opposition == 0:
            return inertia.times(speed**2 / 2)
        torque = self.dynamic_torque
        gaps = torque.gaps + inertia.gaps
        if self.case.opposition > 0:
            value = instant_energy(inertia.value, speed, torque.value, self.opposing_torque)
            return Figure(value, inertia.is_floor, both(inertia.is_ceiling, torque.is_floor), gaps)
        # A load that helps takes a share of ½Jω², and the more, the weaker the brake.
        helping, strongest = self.opposing_torque * torque.is_floor, torque.value
        if isinstance(self.units, TrialView):
            # A trial torque is asked for as a least value, so any stronger one must pass too.
            ceiling = self.with_friction(self.units["torque_ceiling"])
            strongest = np.where(np.isnan(self.units.level_torque), strongest, ceiling)
        value = instant_energy(inertia.value, speed, strongest, helping)
        return Figure(value, torque.is_floor, inertia.is_ceiling, gaps)

    @cached_property
    def energy(self) -> Figure:
        """The larger of the makers' formula and the true work."""
        if self.case.is_limiter:
            return self._slip_energy()
        instant = self.instant_energy
        if self.case.opposition > 0 or self.case.overhauls:
            return self.motion.work(instant.value)
        if self.case.opposition == 0:
            return instant
        return self.motion.helped_work(instant, self._energy_at_most_torque)

    def _energy_at_most_torque(self) -> Number:
        torque = self.units["most_slipping_torque"] * self.motion.scale
        return instant_energy(
            self.inertia.value, self.duty.slip_speed, torque, self.opposing_torque
        )

    @cached_property
    def mean_energy(self) -> Figure:
        """What makes heat and wear: the mean of the two directions, where there are two."""
        if not self.partners:
            return self.energy
        energies = [self.energy, *(partner.energy for partner in self.partners)]
        return reduce(Figure.plus, energies).times(1 / len(energies))

    @cached_property
    def slip_time(self) -> Figure:
        """J·ω/(Td ∓ Tl), by which makers limit a heat rating."""
        if self.case.service == "tension":
            return Figure(np.inf)
        if self.case.is_limiter:
            return asked(self.duty.slip_time, "slip.time")
        inertia, torque = self.motion.inertia, self.dynamic_torque
        value = (
            inertia.value
            * self.duty.slip_speed
            / np.maximum(torque.value - self.opposing_torque, 0)
        )
        value = reduce(np.maximum, (partner.slip_time.value for partner in self.partners), value)
        is_known = both(inertia.is_ceiling, torque.is_floor)
        return Figure(value, inertia.is_floor, is_known, torque.gaps + inertia.gaps)

    def _slip_energy(self) -> Figure:
        torque, time = self.slip_torque, asked(self.duty.slip_time, "slip.time")
        value = slip_energy(self.duty.slip_speed, torque.value, time.value)
        return torque._replace(value=value, gaps=torque.gaps + time.gaps)

    @cached_property
    def slip_torque(self) -> Figure:
        """The most that a limiter slips at: as it is set, or by a band's own settings."""
        is_band = self.units["is_band"]
        setting = asked(self.duty.slip_torque, "slip.torque")
        value = self.with_friction(setting.value)
        if not is_band.any():
            return setting._replace(value=value)
        band = self.band_window[1]
        gaps = [gap._replace(is_known=gap.is_known | is_band) for gap in setting.gaps]
        gaps += [gap._replace(is_known=gap.is_known | ~is_band) for gap in band.gaps]
        return Figure(
            np.where(is_band, band.value, value),
            band.is_floor | ~is_band,
            band.is_ceiling | ~is_band,
            tuple(gaps),
        )

    @cached_property
    def band_window(self) -> tuple[Figure, Figure]:
        """A band's slip torque at its lowest friction, and at its highest."""
        units = self.units
        nominal = self.with_friction(units["friction_coefficient"])
        settings = self.gaps(*BAND_SETTINGS)
        has_settings = np.logical_and.reduce([gap.is_known for gap in settings])
        has_tolerance = units.known("friction_coefficient") & (self.friction is not None)
        low_gap, high_gap = (
            Gap(name, units.known(name) | has_tolerance)
            for name in ("friction_min", "friction_max")
        )
        low = derived.band_torque(units, np.fmin(units["friction_min"], nominal))
        high = derived.band_torque(units, np.fmax(units["friction_max"], nominal))
        return (
            Figure(low, is_floor=has_settings & low_gap.is_known, gaps=(*settings, low_gap)),
            Figure(high, has_settings, high_gap.is_known, (*settings, high_gap)),
        )

    def dissipation_at(self, speed: Number) -> Number:
        value = self.curve("heat_dissipation", speed)
        return value * self.units["vertical_heat_share"] if self.case.is_vertical else value

    @cached_property
    def dissipation_at_rest(self) -> Number:
        return self.dissipation_at(0.0)

    @cached_property
    def dissipation_running(self) -> Number:
        return self.dissipation_at(self.duty.speed)

    @cached_property
    def dissipation(self) -> Figure:
        return cooling.mean_dissipation(self)

    @cached_property
    def heat_capacity(self) -> Figure:
        return cooling.for_this_slip(self, cooling.heat_rating(self))

    @cached_property
    def life(self) -> Figure:
        """Work to readjustment is a floor of the total work."""
        energy, units = self.mean_energy, self.units

        def lasting(each: Figure) -> Figure:
            value = thermal.life(units["wear_work"], each.value, self.duty.life_factor)
            return Figure(value, each.is_ceiling, both(each.is_floor, units.known("total_work")))

        gaps, safe = self.gaps("total_work") + energy.gaps, energy.safe and lasting(energy.safe)
        return lasting(energy)._replace(gaps=gaps, safe=safe, is_rough=energy.is_rough)

    @cached_property
    def plate_temperature(self) -> Figure:
        return plates.peak_temperature(self)

    def plate_rise(self, oil_flow: Number) -> Number:
        """The peak rise over the inlet oil in K, at the worse end of the energy."""
        return plates.peak_rise(self, oil_flow, self.energy.sure.value)

    @cached_property
    def greatest_torque(self) -> Figure:
        """The most that the units together can put into the driveline."""
        if self.case.is_limiter:
            torque = self.slip_torque
        else:
            # A unit in tension never locks, so its rated slipping torque is all that it gives.
            name = "rated_torque" if self.case.service == "tension" else "static_torque"
            value, is_known = (
                self.with_friction(self.units["greatest_torque"]),
                self.units.known(name),
            )
            torque = Figure(value, is_ceiling=is_known, gaps=(Gap("static_torque", is_known),))
        return torque if self.duty.unit_count is None else torque.times(self.duty.unit_count)

    @cached_property
    def briskest(self) -> "Evaluation":
        """The same stop at the highest friction, with the spares working too."""
        tolerance, carried = self.duty.friction_tolerance, self.duty.units_carried
        if tolerance is None and carried is None:
            friction = None
        else:
            friction = (1.0 if tolerance is None else 1 + tolerance) * (
                1.0 if carried is None else carried
            )
        return Evaluation(self.views, self.duty, friction, self._curves, self.is_rough)

    @cached_property
    def has_energy_inputs(self) -> bool:
        """Whether the request says enough for any unit's energy to be known."""
        needed = self.duty.slip_time if self.case.is_limiter else self.duty.inertia
        return needed is not None
