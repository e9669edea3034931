"""An axis that covers its values with round numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from api.web.display import grouped

_MOST_STEPS = 6
_STEPS = (1, 2, 2.5, 5, 10)
_DEGREE_STEP = 90
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Scale:
    ticks: Sequence[float]
    is_log: bool = False

    def share(self, value: float) -> float:
        """0 at the first tick, and 1 at the last."""
        ends = (self.ticks[0], self.ticks[-1], value)
        low, high, at = map(math.log10, ends) if self.is_log else ends
        return (at - low) / (high - low)

    def label(self, tick: float) -> str:
        if not self.is_log or (self.ticks[0] >= 1e-3 and self.ticks[-1] <= 1e5):
            return grouped(tick, 6)
        digit, exponent = f"{tick:.0e}".split("e")
        return (
            f"{'' if digit == '1' else f'{digit}×'}10{str(int(exponent)).translate(_SUPERSCRIPT)}"
        )


def linear(values: Sequence[float], is_angle: bool = False) -> Scale:
    """
    >>> linear([0, 2.73]).ticks
    [0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0]
    """
    low, high = min(values), max(values)
    if high - low <= 1e-6 * max(abs(low), abs(high), 1e-6):
        pad = abs(high) / 10 if abs(high) > 1e-9 else 1.0
        low, high = low - pad, high + pad
    least = (high - low) / (_MOST_STEPS + 0.5)
    power = 10.0 ** math.floor(math.log10(least))
    step = (
        _DEGREE_STEP if is_angle else next(s * power for s in _STEPS if s * power >= least * 0.999)
    )
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    return Scale([count * step for count in range(first, last + 1)])


def logarithmic(values: Sequence[float]) -> Scale:
    """
    >>> logarithmic([6, 50]).ticks
    [5.0, 10.0, 20.0, 50.0]
    """
    low, high = min(values), max(values)
    if high < 1.5 * low:
        low, high = low / 1.5, high * 1.5
    first, last = math.floor(math.log10(low) + 1e-9), math.ceil(math.log10(high) - 1e-9)
    if high / low > 60:
        stride = math.ceil((last - first) / _MOST_STEPS)
        return Scale([10.0**power for power in range(first, last + stride, stride)], True)
    ticks = [digit * 10.0**power for power in range(first, last + 1) for digit in (1, 2, 5)]
    start = max(tick for tick in ticks if tick <= low * (1 + 1e-8))
    end = min(tick for tick in ticks if tick >= high * (1 - 1e-8))
    return Scale([tick for tick in ticks if start <= tick <= end], True)
