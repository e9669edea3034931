"""Units under a duty: the figures that the rules compare, each worked out once and on demand."""

from collections.abc import Mapping
from functools import cached_property
from typing import TypeAlias

import numpy as np

from selector.arrays import Floats, Number
from selector.physics import plate_heat, thermal, wet_clutch
from selector.physics.engagement import (
    Engagement,
    engage_brake,
    engage_clutch,
    instant_energy,
    slip_energy,
    speed_at_pull_in,
)
from selector.products import derived
from selector.products.ratings import Role
from selector.products.table import View
from selector.request.duty import Duty
from selector.screening.figures import Figure, Gap, asked, both

# Curve values by role, rating and speed, shared by the evaluations of one request.
CurveCache: TypeAlias = dict[tuple[Role, str, float], Floats]

WET_THERMAL = (
    "outer_diameter",
    "inner_diameter",
    "plate_pairs",
    "friction_plate_thickness",
    "mating_plate_thickness",
    "plate_density",
    "plate_specific_heat",
    "heat_transfer",
    "heat_transfer_flow",
)
BAND_SETTINGS = tuple(dict.fromkeys((*derived.BAND_GAP_OPEN, *derived.BAND_GAP_CLOSED)))

# Stands for an inertia that is not given, so that nothing divides by zero.
_NO_INERTIA = 1e-30


class Evaluation:
    """Many units of one role under one or more duties, at one end of the friction tolerance."""

    def __init__(
        self,
        views: Mapping[Role, View],
        duty: Duty,
        friction: Number | None,
        curves: CurveCache,
    ) -> None:
        self.role = duty.case.role
        self.views = views
        self.units = views[self.role]
        self.duty = duty
        self.case = duty.case
        self.friction = friction
        self._curves = curves

    def rating(self, name: str) -> Figure:
        return Figure(self.units[name], gaps=self.gaps(name))

    def gaps(self, *names: str) -> tuple[Gap, ...]:
        return tuple(Gap(name, self.units.known(name)) for name in names)

    def curve(self, name: str, speeds: Number) -> Number:
        """A curve rating at each duty's speed."""
        rows = []
        for speed in np.ravel(speeds).tolist():
            key = (self.role, name, speed)
            if key not in self._curves:
                self._curves[key] = self.units.units.curves[name].at(speed)
            rows.append(self._curves[key])
        is_one_speed = all(row is rows[0] for row in rows)
        return self.units.take(rows[0] if is_one_speed else np.stack(rows))

    def with_friction(self, torque: Number) -> Number:
        """Teeth carry torque by their form, so friction does not move their rating."""
        if self.friction is None:
            return torque
        return np.where(self.units["is_tooth"], torque, torque * self.friction)

    @cached_property
    def derating(self) -> Figure:
        """1 where none is published, and at most 1 past the end of a published curve."""
        value = self.curve("torque_derating", self.duty.speed)
        is_known = ~(np.isnan(value) & self.units["has_torque_derating"])
        gap = Gap("torque_derating", is_known, self.duty.speed)
        return Figure(np.fmin(value, 1.0), is_floor=is_known, gaps=(gap,))

    @cached_property
    def static_torque(self) -> Figure:
        derating = self.derating
        value = self.with_friction(self.units["rated_torque"]) * derating.value
        gap = Gap("static_torque", self.units.known("rated_torque"))
        return Figure(value, is_floor=derating.is_floor, gaps=(gap, *derating.gaps))

    @cached_property
    def dynamic_torque(self) -> Figure:
        """At the slip speed; where that is not published, static torque is a ceiling."""
        published = self.curve("dynamic_torque", self.duty.slip_speed)
        is_known = ~np.isnan(published)
        value = self.with_friction(np.where(is_known, published, self.units["torque_ceiling"]))
        gap = Gap("dynamic_torque", is_known, self.duty.slip_speed)
        return Figure(value, is_floor=is_known, gaps=(gap,))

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
            return own.plus(part(self.views[other], "own_inertia", f"{other}.{names[other]}"))
        return own.plus(part(self.units, "twin_inertia", f"{other}.{names[other]}"))

    @cached_property
    def inertia(self) -> Figure:
        if self.duty.inertia is None:
            gap = Gap("load.inertia", False)
            least = _NO_INERTIA + self.duty.driveline_inertia
            return self.own_inertia.plus(Figure(least, is_ceiling=False, gaps=(gap,)))
        return self.own_inertia.plus(Figure(self.duty.inertia))

    @cached_property
    def switching(self) -> Figure:
        """Only says where both switching times are known."""
        gaps = (*self.gaps("pull_in_time"), Gap("rise_time", self.units["has_rise_time"]))
        return Figure(0.0, is_ceiling=gaps[0].is_known & gaps[1].is_known, gaps=gaps)

    @cached_property
    def engagement(self) -> Engagement:
        """With each missing rating at its most favourable."""
        engage = engage_clutch if self.role == "clutch" else engage_brake
        return engage(
            self.inertia.value,
            self.duty.slip_speed,
            self.dynamic_torque.value,
            self.duty.load_torque,
            self.units["least_pull_in_time"],
            self.units["least_rise_time"],
        )

    @cached_property
    def time(self) -> Figure:
        inertia, torque, switching = self.inertia, self.dynamic_torque, self.switching
        is_known = both(both(inertia.is_ceiling, switching.is_ceiling), torque.is_floor)
        gaps = torque.gaps + inertia.gaps + switching.gaps
        return Figure(self.engagement.time, is_ceiling=is_known, gaps=gaps)

    @cached_property
    def run_up_speed(self) -> Figure:
        """What an overhauling load makes of a brake's speed by the pull-in."""
        duty, inertia, pull_in = self.duty, self.inertia, self.units["least_pull_in_time"]
        value = speed_at_pull_in(inertia.value, duty.slip_speed, duty.load_torque, pull_in)
        return Figure(value, inertia.is_ceiling, self.units.known("pull_in_time"))

    @cached_property
    def instant_energy(self) -> Figure:
        """By the makers' formula, which needs no switching times."""
        inertia, duty = self.inertia, self.duty
        if self.case.opposition == 0:
            return inertia.times(duty.slip_speed**2 / 2)
        torque = self.dynamic_torque
        gaps = torque.gaps + inertia.gaps
        if self.case.opposition > 0:
            value = instant_energy(
                inertia.value, duty.slip_speed, torque.value, duty.opposing_torque
            )
            return Figure(value, is_ceiling=both(inertia.is_ceiling, torque.is_floor), gaps=gaps)
        # A load that helps takes a share of ½Jω², and the more, the weaker the brake.
        helping = duty.opposing_torque * torque.is_floor
        value = instant_energy(inertia.value, duty.slip_speed, torque.value, helping)
        return Figure(value, torque.is_floor, inertia.is_ceiling, gaps)

    @cached_property
    def energy(self) -> Figure:
        """The larger of the makers' formula and the true work, which wins only against a load."""
        if self.case.is_limiter:
            return self._slip_energy()
        instant = self.instant_energy
        if self.case.opposition <= 0:
            return instant
        work = self.engagement.work
        if self.role == "brake":
            # An overhauling load runs a small inertia up further, so less inertia bounds nothing.
            work = np.where(self.inertia.is_ceiling, work, 0.0)
        return self.time._replace(value=np.fmax(instant.value, work))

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

    @cached_property
    def dissipation_at_rest(self) -> Number:
        return self.curve("heat_dissipation", 0.0)

    @cached_property
    def dissipation_running(self) -> Number:
        return self.curve("heat_dissipation", self.duty.speed)

    @cached_property
    def dissipation(self) -> Figure:
        at_rest = self.dissipation_at_rest if self.case.cools_at_rest else 0.0
        running = self.dissipation_running if self.case.cools_running else 0.0
        gaps = (
            Gap("heat_dissipation", ~np.isnan(at_rest), 0.0),
            Gap("heat_dissipation", ~np.isnan(running), self.duty.speed),
        )
        value = thermal.mean_dissipation(at_rest, running, self.duty.rotating_fraction)
        return Figure(value, gaps=gaps)

    @cached_property
    def heat_capacity(self) -> Figure:
        """The mean dissipation, or the heat that the maker's energy and transition rate permit."""
        dissipation, has_pair, rate = self.dissipation, self.units["has_heat_pair"], self.duty.rate
        if rate is None or not has_pair.any():
            return dissipation
        pair = self.units["max_energy"], self.units["transition_rate"]
        value = np.fmin(dissipation.value, thermal.permitted_energy(*pair, rate) * rate)
        gaps = tuple(gap._replace(is_known=gap.is_known | has_pair) for gap in dissipation.gaps)
        return Figure(value, gaps=gaps)

    @cached_property
    def life(self) -> Figure:
        """Work to readjustment is a floor of the total work."""
        energy, units = self.energy, self.units
        value = thermal.life(units["wear_work"], energy.value, self.duty.life_factor)
        is_ceiling = both(energy.is_floor, units.known("total_work"))
        return Figure(value, energy.is_ceiling, is_ceiling, self.gaps("total_work") + energy.gaps)

    @cached_property
    def plate_temperature(self) -> Figure:
        """The peak of the repeating cycle, in °C. Only wet units are worked out."""
        duty, energy = self.duty, self.energy
        gaps = (*self.gaps(*WET_THERMAL), *energy.gaps)
        if duty.oil_flow is None:
            return Figure(
                np.nan, gaps=(Gap("oil.flow", False), Gap("oil.temperature", False), *gaps)
            )
        value = duty.oil_temperature + self.plate_rise(duty.oil_flow)
        if self.case.is_limiter:
            return energy._replace(value=value, gaps=gaps)
        torque = self.dynamic_torque
        value = np.where(torque.is_floor, value, np.nan)
        return energy._replace(value=value, gaps=gaps + torque.gaps)

    def plate_rise(self, oil_flow: Number) -> Number:
        """The peak rise over the inlet oil, in K."""
        duty = self.duty
        period = np.inf if duty.rate is None else 1 / duty.rate
        *arguments, is_wet = np.broadcast_arrays(
            *(self.units[name] for name in WET_THERMAL),
            oil_flow,
            duty.oil_heat_capacity,
            *self._heat_pulse,
            period,
            self.units["is_wet_multi_plate"],
        )
        *plates, start, end, duration, period = (argument[is_wet] for argument in arguments)
        rise = np.full(is_wet.shape, np.nan)
        constants = wet_clutch.thermal_constants(*plates)
        rise[is_wet] = plate_heat.pulse_peak_rise(*constants, start, end, duration, period)
        return rise

    @cached_property
    def _heat_pulse(self) -> tuple[Number, Number, Number]:
        """Power at the start and end of the slip, and its length.

        At full torque the power falls at Td·(Td ∓ Tl)/J. That line, drawn back from the end of the
        slip until it holds all the energy, is exact without a rise time, and otherwise hotter.
        """
        energy = self.energy.value
        if self.case.is_limiter:
            power = self.slip_torque.value * self.duty.slip_speed
            return power, power, energy / power
        torque = self.dynamic_torque.value
        fall = torque * (torque - self.duty.opposing_torque) / self.inertia.value
        power = np.sqrt(2 * energy * fall)
        return power, 0.0, power / fall

    @cached_property
    def greatest_torque(self) -> Figure:
        """The most that the unit can put into the driveline."""
        if self.case.is_limiter:
            return self.slip_torque
        value = self.with_friction(self.units["rated_torque"])
        is_known = self.units.known("static_torque")
        return Figure(value, is_ceiling=is_known, gaps=self.gaps("static_torque"))

    @cached_property
    def has_energy_inputs(self) -> bool:
        """Whether the request says enough for any unit's energy to be known."""
        needed = self.duty.slip_time if self.case.is_limiter else self.duty.inertia
        return needed is not None
