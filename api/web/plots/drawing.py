"""Lays a plot out. Values come in the units of their keys, and are drawn in the reader's."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from flask import render_template
from markupsafe import Markup

from api.web import display
from api.web.plots import axes

_WIDTH, _TOP, _BOTTOM, _LEFT = 384, 12, 212, 66
_LEGEND_TOP, _LEGEND_LINE, _LETTER = 272, 18, 6.3
_LONGEST_LABEL = 22

Marker = Literal["dot", "cross", "at_least", "at_most"]


class Stroke(NamedTuple):
    """Dashes tell the lines apart without colour."""

    colour: str
    dashes: str = "none"
    width: float = 2.0


STROKES = (
    Stroke("#155a9c"),
    Stroke("#c26a00", "7 3"),
    Stroke("#1d7d5c", "2 3"),
    Stroke("#7a4aa8", "9 3 2 3"),
)
LIMIT = Stroke("#ad2318", "4 4", 1.5)
GUIDE = Stroke("#8794a3", width=1.2)
EMPHASIS = Stroke("#b9d3ec", width=7)


class Axis(NamedTuple):
    """`key` ends in the unit of the values. A linear axis `from_zero` always shows it."""

    label: str
    key: str
    is_log: bool = False
    from_zero: bool = False

    @property
    def title(self) -> str:
        unit = display.chosen().unit(self.key).label
        return f"{self.label} ({'1/min' if unit == '/min' else unit})" if unit else self.label


class Line(NamedTuple):
    """With no `x`, or no `y`, it is a level or upright line across the plot."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    stroke: Stroke = STROKES[0]
    on_right: bool = False


class Point(NamedTuple):
    """`label` goes in the legend, and `name` beside the point."""

    label: str
    x: float
    y: float
    marker: Marker = "dot"
    name: str = ""
    is_chosen: bool = False


class Figure(NamedTuple):
    """A plot, or with no `svg` only the note that says why there is none."""

    title: str
    svg: Markup = Markup()
    note: str = ""


@dataclass(frozen=True)
class _Ruler:
    axis: Axis
    scale: axes.Scale
    start: float
    end: float

    @classmethod
    def over(cls, axis: Axis, values: Sequence[float], start: float, end: float) -> "_Ruler":
        shown = [display.chosen().unit(axis.key).of(value) for value in values]
        if axis.is_log:
            return cls(axis, axes.logarithmic(shown), start, end)
        zero = [0.0] if axis.from_zero else []
        return cls(axis, axes.linear(shown + zero, axis.key == "phase_deg"), start, end)

    def _place(self, shown: float) -> float:
        return round(self.start + (self.end - self.start) * self.scale.share(shown), 1)

    def at(self, value: float) -> float:
        return self._place(display.chosen().unit(self.axis.key).of(value))

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return [(self._place(tick), self.scale.label(tick)) for tick in self.scale.ticks]


def draw(
    title: str,
    x: Axis,
    y: Axis,
    lines: Sequence[Line],
    points: Sequence[Point] = (),
    right: Axis | None = None,
    note: str = "",
) -> Figure:
    xs = [value for line in lines for value in line.x] + [point.x for point in points]
    ys = [value for line in lines if not line.on_right for value in line.y] + [p.y for p in points]
    rights = [value for line in lines if line.on_right for value in line.y]
    if not (_fits(x, xs) and _fits(y, ys) and (right is None or _fits(right, rights))):
        return Figure(title, note="These values are beyond what can be drawn.")
    across = _Ruler.over(x, xs, _LEFT, _WIDTH - (_LEFT - 10 if right else 22))
    up = _Ruler.over(y, ys, _BOTTOM, _TOP)
    second = _Ruler.over(right, rights, _BOTTOM, _TOP) if right else None
    items: list[Line | Point] = [*lines, *points]
    legend = list(_legend({item.label: item for item in items if item.label}))
    svg = render_template(
        "web/plot.svg",
        title=title,
        width=_WIDTH,
        height=legend[-1][1] + 10 if legend else _LEGEND_TOP - 14,
        across=across,
        up=up,
        second=second,
        paths=[
            (line, _path(line, across, second if second and line.on_right else up))
            for line in lines
        ],
        points=[(point, across.at(point.x), up.at(point.y)) for point in points],
        legend=legend,
    )
    return Figure(title, Markup(svg), note)


def _fits(axis: Axis, values: Sequence[float]) -> bool:
    lowest = 1e-100 if axis.is_log else -1e100
    return bool(values) and all(math.isfinite(v) and lowest < v < 1e100 for v in values)


def shortened(name: str) -> str:
    """A model's name, cut to fit a plot."""
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"


def _path(line: Line, across: _Ruler, up: _Ruler) -> str:
    xs = [across.at(value) for value in line.x] or [across.start, across.end]
    ys = [up.at(value) for value in line.y] or [up.start, up.end]
    pairs = zip(xs if line.y else xs * 2, ys if line.x else ys * 2, strict=True)
    return " ".join(f"{x},{y}" for x, y in pairs)


def _legend(entries: dict[str, Line | Point]) -> Iterator[tuple[float, int, Line | Point]]:
    x, y = 8.0, _LEGEND_TOP
    for label, item in entries.items():
        width = 40 + _LETTER * len(label)
        if x + width > _WIDTH + 10 and x > 8:
            x, y = 8.0, y + _LEGEND_LINE
        yield round(x), y, item
        x += width
