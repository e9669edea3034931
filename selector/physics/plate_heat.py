"""The temperature of a body with one heat capacity C, cooled through one resistance R.

C·dθ/dt = power(t) − θ/R is solved exactly for power that is linear in each segment. θ is the rise
in K over the coolant's inlet, C is in J/K, R in K/W, power in W and time in s.

A thick plate's face runs hotter than its mean. In a slab of diffusion time l²·ρc/k that is heated
on one side, the difference is a Fourier series. Its term n behaves as a body of capacity C/2 with
the time constant l²·ρc/(k·n²π²), so the same solution serves.

Source: the wet multi-plate clutch paper, equations 14 to 16.
"""

from dataclasses import dataclass

import numpy as np

from selector.arrays import Floats, Number

# Times are counted in time constants. These bounds stand in for zero and for ever.
_INSTANT = 1e-120
_FOREVER = 1e120
_SERIES_BELOW = 1e-3
_TERMS = np.arange(1, 41)
# The later terms follow the power without delay. This is their sum of 1/n².
_LATER_TERMS = np.pi**2 / 6 - (1.0 / _TERMS**2).sum()
# A face's peak is looked for at these fractions of a segment.
_FRACTIONS = np.linspace(0, 1, 21)


def _span(time: Number, capacity: Number, resistance: Number) -> Number:
    return np.clip(time / (capacity * resistance), _INSTANT, _FOREVER)


def _rise_after(start: Number, steady_start: Number, steady_end: Number, span: Number) -> Number:
    """The rise after `span` time constants, while the steady rise R·power changes linearly."""
    step = -np.expm1(-span)
    short = np.minimum(span, _SERIES_BELOW)
    # 1 − step/span loses its digits to cancellation in a short span.
    series = short / 2 * (1 - short / 3 * (1 - short / 4 * (1 - short / 5)))
    ramp = np.where(span < _SERIES_BELOW, series, 1 - step / span)
    return start * np.exp(-span) + steady_start * (step - ramp) + steady_end * ramp


def _rise_within(
    start: Number, steady_start: Number, steady_end: Number, span: Number, fraction: Number
) -> Number:
    steady = steady_start + (steady_end - steady_start) * fraction
    return _rise_after(start, steady_start, steady, np.maximum(span * fraction, _INSTANT))


def _crest(start: Number, steady_start: Number, steady_end: Number, span: Number) -> Number:
    """The fraction of a segment at which a falling steady rise meets the body's, or else 1."""
    lead, fall = steady_start - start, steady_start - steady_end
    meets = (lead > 0) & (fall > 0)
    crest = np.log1p(span * np.where(meets, lead, 0) / np.where(meets, fall, 1)) / span
    return np.where(meets, np.minimum(crest, 1), 1)


def _peak_within(start: Number, steady_start: Number, steady_end: Number, span: Number) -> Number:
    segment = start, steady_start, steady_end, span
    return np.maximum(start, _rise_within(*segment, _crest(*segment)))


def _pulse(
    capacity: Number,
    resistance: Number,
    power_start: Number,
    power_end: Number,
    duration: Number,
    period: Number,
) -> tuple[Number, Number, Number, Number]:
    """A settled pulse's first rise, steady rises and span."""
    span = _span(duration, capacity, resistance)
    cycle = np.maximum(_span(period, capacity, resistance), span)
    steady = resistance * power_start, resistance * power_end
    return _rise_after(0, *steady, span) * np.exp(span - cycle) / -np.expm1(-cycle), *steady, span


def pulse_peak_rise(
    capacity: Number,
    resistance: Number,
    power_start: Number,
    power_end: Number,
    duration: Number,
    period: Number,
) -> Number:
    """The true peak rise in K under one linear pulse of power, repeated every `period`.

    An infinite period is a single engagement; one within `duration` leaves no rest. With τ = R·C,
    each pulse starts from θ₀ = θ₁·exp(−rest/τ)/(1 − exp(−period/τ)), where θ₁ is the rise that
    it leaves behind from cold. Under power falling at m W/s the peak comes after
    τ·ln(1 + (R·p₀ − θ₀)/(τ·R·m)).

    >>> pulse_peak_rise(713.1, 0.01434, 20e3, 0, 1.5, np.array([np.inf, 10])).round(1)
    array([19.2, 30.8])
    """
    return _peak_within(*_pulse(capacity, resistance, power_start, power_end, duration, period))


def _bodies(capacity: Number, resistance: Number, diffusion_time: Number) -> tuple[Floats, Floats]:
    """C and R of the bodies whose rises add up to the face's, along a new first axis."""
    capacity, resistance, diffusion_time = np.broadcast_arrays(capacity, resistance, diffusion_time)
    first = 2 * diffusion_time / (np.pi**2 * capacity)
    capacities = [capacity, *[capacity / 2] * len(_TERMS), capacity * _INSTANT]
    resistances = [resistance, *np.multiply.outer(1.0 / _TERMS**2, first), _LATER_TERMS * first]
    return np.array(capacities), np.array(resistances)


def _face_peak(start: Number, steady_start: Number, steady_end: Number, span: Number) -> Number:
    segment = start, steady_start, steady_end, span
    return np.max([_rise_within(*segment, at).sum(axis=0) for at in _FRACTIONS], axis=0)


def pulse_face_rise(
    capacity: Number,
    resistance: Number,
    diffusion_time: Number,
    power_start: Number,
    power_end: Number,
    duration: Number,
    period: Number,
) -> Number:
    """As `pulse_peak_rise`, but at the rubbing face. It costs some hundred times as much.

    >>> round(float(pulse_face_rise(1000, 1e6, 0.5, 1e6, 0, 0.15, np.inf)))  # 75 K in the mean
    146
    """
    *plates, start, end, duration, period = np.broadcast_arrays(
        capacity, resistance, diffusion_time, power_start, power_end, duration, period
    )
    return _face_peak(*_pulse(*_bodies(*plates), start, end, duration, period))


@dataclass(frozen=True)
class DutyCycle:
    """Segments of linear power, one after another: three arrays of one length."""

    duration: Floats
    power_start: Floats
    power_end: Floats

    @property
    def period(self) -> float:
        return float(self.duration.sum())

    @property
    def energy(self) -> float:
        """The heat of one cycle in J."""
        return float(self.duration @ (self.power_start + self.power_end) / 2)

    def _segments(
        self, capacity: Number, resistance: Number, repeating: bool
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Each segment's first rise, steady rises and span, along a new last axis."""
        capacity, resistance = (
            each[..., np.newaxis] for each in np.broadcast_arrays(capacity, resistance)
        )
        span = _span(self.duration, capacity, resistance)
        steady = resistance * self.power_start, resistance * self.power_end
        gained, kept = _rise_after(0, *steady, span), np.exp(-span)
        start, rise = np.empty_like(span), np.zeros(span.shape[:-1])
        for index in range(self.duration.size):
            start[..., index] = rise
            rise = rise * kept[..., index] + gained[..., index]
        if repeating:
            fixed_point = rise / -np.expm1(-span.sum(axis=-1))
            elapsed = np.zeros_like(span)
            elapsed[..., 1:] = span[..., :-1].cumsum(axis=-1)
            start += fixed_point[..., np.newaxis] * np.exp(-elapsed)
        return start, *steady, span

    def peak_rise(self, capacity: Number, resistance: Number, repeating: bool = True) -> Number:
        """The true peak rise in K of the settled cycle, or of the first one from cold.

        >>> cycle = DutyCycle(np.array([1.5, 8.5]), np.array([20e3, 0]), np.zeros(2))
        >>> round(float(cycle.peak_rise(713.1, 0.01434)), 1)
        30.8
        """
        return _peak_within(*self._segments(capacity, resistance, repeating)).max(axis=-1)

    def face_rise(self, capacity: float, resistance: float, diffusion_time: float) -> float:
        """The settled cycle's peak rise in K at the rubbing face."""
        bodies = _bodies(capacity, resistance, diffusion_time)
        return float(_face_peak(*self._segments(*bodies, repeating=True)).max())

    def history(
        self, capacity: float, resistance: float, steps: int
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Time, power, and the rise in the first and in the settled cycle.

        Each segment is cut into `steps`, with a point added at each cycle's crest.
        """
        cycles = [self._segments(capacity, resistance, repeating) for repeating in (False, True)]
        even = np.linspace(np.zeros_like(self.duration), 1, steps + 1)
        fraction = np.sort(np.vstack([even, *(_crest(*cycle) for cycle in cycles)]), axis=0)
        begins = np.append(0, self.duration[:-1].cumsum())
        columns = (
            begins + fraction * self.duration,
            self.power_start + fraction * (self.power_end - self.power_start),
            *(_rise_within(*cycle, fraction) for cycle in cycles),
        )
        is_new = np.diff(fraction, axis=0, prepend=-1) > 0
        time, power, first, settled = (column.T[is_new.T] for column in columns)
        return time, power, first, settled
