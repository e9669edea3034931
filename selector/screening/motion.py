"""The time, angle, work and peak speed of an engagement, with what is known of each.

Each is the worse of the makers' formula and the true motion along the torque curve. A rough
`Motion` does not integrate: it bounds the true motion by the formula at the curve's least torque.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from selector.arrays import Number, Truth
from selector.lazy import cached_property
from selector.physics import curve_motion
from selector.physics.engagement import BrakeSlip, ClutchSlip, Engagement, engage_brake, peak_speed
from selector.products.views import View
from selector.request.duty import Case
from selector.screening.cells import Cells
from selector.screening.figures import TOLERANCE, Figure, Gap, both

_PAST_THE_CURVE = "above the end of its curve"


class Switching(NamedTuple):
    """The earliest that the torque can start and be full. `is_late` lacks only the pull-in."""

    pull_in: Number
    rise: Number
    has_pull_in: Truth
    has_rise: Truth
    is_late: Truth
    gaps: tuple[Gap, ...]


class Course(NamedTuple):
    """`reach` is the highest slip speed at which the curve is read."""

    time: Number
    work: Number
    angle: Number
    peak: Number
    reach: Number


_UNKNOWN = Course(*(np.nan,) * 5)


@dataclass
class Motion:
    """`torque` is the makers' figure at the slip speed, and `scale` multiplies the whole curve."""

    case: Case
    units: View
    inertia: Figure
    slip_speed: Number
    torque: Figure
    scale: Number
    load_torque: Number
    switching: Switching
    is_rough: bool

    @cached_property
    def formula(self) -> Engagement:
        """With each missing rating at its most favourable."""
        return Engagement(self._slip.time, self._slip.work, self._slip.angle)

    @cached_property
    def _slip(self) -> ClutchSlip | BrakeSlip:
        return self._engage(*self._inputs(lambda values: values, self.torque.value))

    @cached_property
    def time(self) -> Figure:
        return self._figure("time", self._slip.time)

    @cached_property
    def angle(self) -> Figure:
        """Less inertia runs up further under an overhauling load, so it bounds only the rest."""
        if not self.case.overhauls or self.inertia.is_ceiling is True:
            return self._figure("angle", self._slip.angle)
        net = np.maximum(self.torque.value + self.load_torque, 0.0)
        least = self.slip_speed * (
            self.switching.pull_in + self.inertia.value * self.slip_speed / (2 * net)
        )
        return self._figure("angle", np.where(self.inertia.is_ceiling, self._slip.angle, least))

    def work(self, instant: Number) -> Figure:
        """Against a load, the larger of the makers' `instant` energy and the true friction work."""
        # A clutch's work falls with a later pull-in, and a brake's rises with less inertia.
        is_floor = (
            ~self.switching.is_late if self.case.role == "clutch" else self.inertia.is_ceiling
        )
        # Dividing 0 by False gives NaN, which fmax passes over. np.where is slower.
        work = self._slip.work if is_floor is True else self._slip.work * is_floor / is_floor
        figure = self._figure("work", np.fmax(instant, work), is_floor)
        if figure.safe:
            safe = figure.safe._replace(value=np.maximum(figure.safe.value, instant))
            return figure._replace(safe=safe)
        return figure

    def helped_work(self, instant: Figure, at_most_torque: Callable[[], Number]) -> Figure:
        """A load that helps takes less of the energy where the curve is stronger."""
        varies = self.units["slipping_varies"] & self.torque.is_floor
        if not varies.any():
            return instant
        is_exact = both(instant.is_ceiling, ~varies)
        if self.is_rough:
            safe = Figure(
                np.fmax(instant.value, at_most_torque() * varies), False, instant.is_ceiling
            )
            return instant._replace(is_ceiling=is_exact, safe=safe, is_rough=varies)
        switching = self.switching
        # The shorter the rise, the more of the work is the brake's.
        highest = np.fmax(instant.value, np.where(varies, self._followed[1, 1], np.nan))
        is_timed = both(instant.is_ceiling, switching.has_pull_in & switching.has_rise)
        gaps = tuple(gap._replace(is_known=gap.is_known | ~varies) for gap in switching.gaps)
        return Figure(
            np.where(is_timed, highest, instant.value),
            instant.is_floor,
            is_exact | is_timed,
            instant.gaps + gaps,
            Figure(highest, False, instant.is_ceiling),
        )

    @cached_property
    def peak(self) -> Figure:
        """The slip speed that an overhauling load reaches. The less inertia, the higher."""
        is_floor = both(self.inertia.is_ceiling, ~self.switching.is_late)
        figure = self._figure("peak", self._formula_peak, is_floor)
        safe = (figure.safe or figure)._replace(is_floor=False, is_ceiling=self._can_bound)
        return figure._replace(is_floor=is_floor, safe=safe, is_rough=self.is_rough and self._bends)

    @cached_property
    def least_torque(self) -> Figure:
        """The least torque between rest and the highest slip speed."""
        torque, units, overhauls = self.torque, self.units, self.case.overhauls
        least = units["least_slipping_torque"] * self.scale
        # The slip must pass through all of a curve that ends below its speed.
        is_short = ~torque.is_floor & units["slipping_is_curve"]
        value = (
            np.where(is_short, np.fmin(torque.value, least), torque.value)
            if is_short.any()
            else torque.value
        )
        dips = units["slipping_is_curve"] & torque.is_floor if overhauls else self._has_valley
        if not dips.any():
            return torque._replace(value=value)
        reach = self._worst("reach") if overhauls and self._special else self.slip_speed
        is_bounded = torque.is_floor
        if overhauls:
            is_bounded = is_bounded & (~dips | (self._can_bound & (reach >= 0)))
        if self.is_rough:
            lowest = np.where(dips, least, value)
            if overhauls:
                # Following the curve can bring the reach back onto it, but gives no missing time.
                lowest = np.where(self._can_bound & ~is_bounded, np.nan, lowest)
            safe = Figure(lowest, is_bounded, False)
            return Figure(value, torque.is_floor & ~dips, True, (), safe, dips)
        cells = Cells(dips, self._shape)
        curves, certain = cells.torque_curves(units, self.scale), self.slip_speed
        if overhauls and self._true:
            certain = np.where(self.inertia.is_ceiling, np.fmax(self._true.reach, certain), certain)
        value, lowest = (
            cells.into(value, np.minimum(cells(value), curves.up_to(cells(speed)).min(axis=0)))
            for speed in (certain, reach)
        )
        gaps = torque.gaps
        if overhauls:
            gaps += tuple(g._replace(is_known=g.is_known | ~dips) for g in self._gaps[len(gaps) :])
        return Figure(
            value, is_bounded & (lowest >= value), True, gaps, Figure(lowest, is_bounded, False)
        )

    @cached_property
    def greatest_torque(self) -> Figure:
        """The greatest torque on the way. Static torque bounds it where the curve is silent."""
        torque, units, scale = self.torque, self.units, self.scale
        is_known, most = torque.is_floor, units["most_slipping_torque"] * scale
        value = np.fmax(
            units["first_slipping_torque"] * scale, np.where(is_known, torque.value, np.nan)
        )
        is_covered, gaps = is_known & units["slipping_starts_slow"], self.torque.gaps
        is_curve, reach = units["slipping_is_curve"], self.slip_speed
        if self.case.overhauls and self._special:
            reach = np.where(self._can_bound, self._worst("reach"), np.nan)
            is_covered = is_covered & (~is_curve | (reach >= 0))
            gaps += tuple(
                g._replace(is_known=g.is_known | ~is_curve) for g in self._gaps[len(gaps) :]
            )
        humps = is_known & units["slipping_rises"]
        if not self.is_rough and humps.any():
            cells = Cells(humps, self._shape)
            curves = cells.torque_curves(units, scale)
            value = cells.into(value, curves.up_to(cells(self.slip_speed)).max(axis=0))
            most = cells.into(most, curves.up_to(np.fmin(cells(reach), np.inf)).max(axis=0))
        most = np.where(is_covered, most, units["slipping_ceiling"] * scale)
        bottom = Gap("dynamic_torque", units["slipping_starts_slow"], 0.0)
        is_rough = self.is_rough and is_known & (humps | (is_curve & self.case.overhauls))
        is_exact = most <= value * (1 + TOLERANCE)
        return Figure(
            value,
            ~np.isnan(value),
            is_exact,
            (*gaps, bottom),
            Figure(most, False, most > 0),
            is_rough,
        )

    @cached_property
    def true_motion(self) -> Course:
        """Along the curve, also where that is the better one. NaN where it is not known."""
        varies = self.units["slipping_varies"] & self.is_timed & self.switching.has_pull_in
        return Course(*np.where(varies, self._followed[0], np.nan)) if varies.any() else _UNKNOWN

    @cached_property
    def is_timed(self) -> Truth:
        """Where the ratings give the worst end of the motion, unless it leaves the curve."""
        return both(self.inertia.is_ceiling, self._can_bound)

    def _figure(self, name: str, value: Number, has_true_floor: Truth = True) -> Figure:
        true, is_timed = self._true, self.is_timed
        if self._special is None:
            return Figure(value, self.inertia.is_floor, is_timed, self._gaps)
        if true:
            is_floor = both(self.inertia.is_exact, has_true_floor)
            value = np.where(is_floor, np.fmax(value, getattr(true, name)), value)
        is_exact = is_timed & ~self.switching.is_late
        is_exact = is_exact & (~self._bends if self.is_rough else ~np.isnan(self._worst("time")))
        safe = Figure(self._worst(name), False, is_timed)
        is_rough = self.is_rough and both(self._bends, self.inertia.is_ceiling)
        return Figure(value, self.inertia.is_floor, is_exact, self._gaps, safe, is_rough)

    @cached_property
    def _gaps(self) -> tuple[Gap, ...]:
        gaps = self.torque.gaps + self.inertia.gaps + self.switching.gaps
        if not (self.case.overhauls and self._true):
            return gaps
        leaves = both(self.inertia.is_ceiling, self._bends & np.isnan(self._true.time))
        is_own = self.units["dynamic_torque_is_curve"]
        return (
            *gaps,
            Gap("dynamic_torque", ~(leaves & is_own), where=_PAST_THE_CURVE),
            Gap("torque_derating", ~(leaves & ~is_own), where=_PAST_THE_CURVE),
        )

    @property
    def _overruns(self) -> bool:
        return self.case.overhauls and self.case.role == "clutch"

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(np.shape(self.slip_speed), self.units.shape)

    @cached_property
    def _can_bound(self) -> Truth:
        """A clutch that may be overrun has no worse end of its pull-in."""
        known = self.torque.is_floor & self.switching.has_rise
        return known & self.switching.has_pull_in if self._overruns else known

    @cached_property
    def _bends(self) -> Truth:
        """Where the true motion can be worse than the formula."""
        if self._overruns:
            return self._can_bound & (self._has_valley | self._may_overrun)
        if self.case.overhauls:
            return self.units["slipping_is_curve"] & self.torque.is_floor
        return self._has_valley

    @cached_property
    def _has_valley(self) -> Truth:
        """Where the torque can be less at a lower slip speed."""
        rises = self.units["slipping_rises"] & self.torque.is_floor
        if not rises.any():
            return rises
        return rises & (self.units["slipping_valley"] * self.scale < self.torque.value)

    @cached_property
    def _may_overrun(self) -> Truth:
        """Where the load can reach the driver before the least torque would hold it."""
        least, most = (
            self.units[f"{end}_slipping_torque"] * self.scale for end in ("least", "most")
        )
        pull, (pull_in, rise, *_) = -self.load_torque, self.switching
        share = pull / least
        impulse = pull * pull_in + (rise - pull_in) * share * (pull + most * share / 2)
        return (share >= 1) | (impulse >= self.inertia.value * self.slip_speed)

    @cached_property
    def _formula_peak(self) -> Number:
        if self.case.role == "brake" and self.case.overhauls:
            return peak_speed(*self._inputs(lambda values: values, self.torque.value))
        return 0.0 * self.slip_speed

    @cached_property
    def _true(self) -> Course | None:
        """At the earliest switching times, where it can be the worse one. Elsewhere it is NaN."""
        if self.is_rough or not self._bends.any():
            return None
        return Course(*np.where(self._bends, self._followed[0], np.nan))

    @cached_property
    def _followed(self) -> Number:
        """The true `Course` at the early and the late end of the pull-in, in one integration."""
        wanted = self._bends | (self.units["slipping_varies"] & self.torque.is_floor)
        early, late = (
            Cells(wanted, self._shape),
            Cells(wanted & self.switching.is_late, self._shape),
        )
        pull_in = np.concatenate([early(self.switching.pull_in), late(self.switching.rise)])
        found = np.array(self._follow(early.then(late), pull_in))
        ends = np.full((2, len(found), np.prod(self._shape)), np.nan)
        ends[:, :, early.places] = found[:, : early.count]
        ends[1][:, late.places] = found[:, early.count :]
        return ends.reshape(2, len(found), *self._shape)

    @cached_property
    def _special(self) -> tuple[Cells, Course] | None:
        """The cells in which the formula is no ceiling, and their own ceilings."""
        switching = self.switching
        is_special = self._bends | (switching.is_late & self._can_bound)
        if not is_special.any():
            return None
        cells = Cells(is_special, self._shape)
        late = np.where(cells(switching.is_late), cells(switching.rise), cells(switching.pull_in))
        return cells, self._bounded(cells, late) if self.is_rough else self._exact(cells, late)

    def _worst(self, name: str) -> Number:
        """A ceiling of one part of the `Course` wherever `_can_bound`, and NaN past the curve."""
        if name not in self._ceilings:
            if name == "reach":
                value = np.maximum(self._formula_peak, self.slip_speed)
            else:
                value = self._formula_peak if name == "peak" else getattr(self._slip, name)
            if self._special and (self.case.overhauls or name in Engagement._fields):
                cells, worst = self._special
                value = cells.into(value, getattr(worst, name))
            self._ceilings[name] = value
        return self._ceilings[name]

    @cached_property
    def _ceilings(self) -> dict[str, Number]:
        return {}

    def _bounded(self, cells: Cells, late: Number) -> Course:
        bends, torque = cells(self._bends), cells(self.torque.value)
        column = "least_slipping_torque" if self.case.overhauls else "slipping_valley"
        if bends.any():
            least = cells.column(self.units, column) * cells(self.scale)
            torque = np.where(bends, np.minimum(least, torque), torque)
        worst = self._at_late_end(cells, torque, late)
        inertia, speed, _, load_torque, _, rise = self._inputs(cells, torque)
        if self._overruns:
            # No overrun is worse than one that starts at the pull-in.
            ahead = np.maximum(-load_torque * late / inertia - speed, 0.0)
            over = inertia, ahead, torque, load_torque, 0.0, rise - late
            (time, work, _), peak = engage_brake(*over), peak_speed(*over)
            time, work = np.maximum(worst.time, late + time), worst.work + work
            worst = Course(time, work, worst.angle, peak, np.maximum(peak, speed))
        elif self.case.role == "clutch" and bends.any():
            # A load that starts sooner on a stronger part of the curve can still make more work.
            turned = worst.angle - speed * cells(self.switching.pull_in)
            work = inertia * speed**2 / 2 + load_torque * turned
            return worst._replace(work=np.where(bends, np.maximum(work, worst.work), worst.work))
        if not self.case.overhauls:
            return worst
        is_past = bends & (worst.reach > cells(self.units["slipping_top"]) * (1 + TOLERANCE))
        return Course(*np.where(is_past, np.nan, worst)) if is_past.any() else worst

    def _exact(self, cells: Cells, late: Number) -> Course:
        worst = np.array(self._at_late_end(cells, cells(self.torque.value), late))
        if self._true is None:
            return Course(*worst)
        true = self._followed.reshape(2, len(worst), -1)[:, :, cells.places].max(axis=0)
        bends = cells(self._bends)
        worst[4] = np.where(bends, true[4], worst[4])
        worst = np.where(bends, np.maximum(worst, true), worst)
        return Course(*np.where(np.isnan(worst[0]), np.nan, worst))

    def _at_late_end(self, cells: Cells, torque: Number, late: Number) -> Course:
        inertia, speed, _, load_torque, _, rise = self._inputs(cells, torque)
        slip = self._engage(inertia, speed, torque, load_torque, late, rise)
        time, work, angle = slip.time, slip.work, slip.angle
        if self.case.role == "clutch":
            if self.case.opposition > 0:
                work = np.maximum(work, cells(self._slip.work))
            return Course(time, work, angle, 0.0 * speed, speed)
        peak = speed
        if self.case.overhauls:
            peak = peak_speed(inertia, speed, torque, load_torque, late, rise)
        return Course(time, work, angle, peak, peak)

    def _follow(self, cells: Cells, pull_in: Number) -> Course:
        """The true motion. Past the curve's end only its peak is kept, as far as that end."""
        follow: Callable[..., curve_motion.Motion] = curve_motion.follow_brake
        if self.case.role == "clutch":
            follow = curve_motion.follow_overrun if self._overruns else curve_motion.follow_clutch
        inertia, speed, _, load_torque, _, rise = self._inputs(cells, 0.0)
        if not self._overruns and self.case.role == "clutch":
            load_torque = np.maximum(load_torque, 0.0)
        curves = cells.torque_curves(self.units, self.scale)
        time, work, angle, peak = follow(inertia, speed, curves, load_torque, pull_in, rise)
        top = cells(self.units["slipping_top"]) * (1 + TOLERANCE)
        is_past = (peak > top) & np.isfinite(time)
        peak = np.where(is_past, top, peak)
        time, work, angle = np.where(is_past, np.nan, [time, work, angle])
        return Course(time, work, angle, peak, np.maximum(peak, speed))

    def _inputs(self, pick: Callable[[Number], Number], torque: Number) -> tuple[Number, ...]:
        """The arguments of the formulas. `torque` is already picked."""
        inertia, speed, load_torque, pull_in, rise = map(
            pick, (self.inertia.value, self.slip_speed, self.load_torque, *self.switching[:2])
        )
        return inertia, speed, torque, load_torque, pull_in, rise

    @property
    def _engage(self) -> type[ClutchSlip | BrakeSlip]:
        return ClutchSlip if self.case.role == "clutch" else BrakeSlip
