"""The ratings of one table: numbers in their default units, and curves."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from catalog.datasheets.headers import READABLE, RISE_AFTER_DELAY, Meaning
from catalog.files.cells import Cell, Mask, cell_text
from catalog.files.findings import Findings
from catalog.files.tables.columns import Column
from catalog.files.tables.decimals import Decimals
from catalog.files.tables.values import Measure, Numbers, read_cells, read_quantities
from selector.errors import quoted
from selector.products.ratings import (
    HIGHEST_CURVE_SPEED_RPM,
    MOST_CURVE_POINTS,
    Rating,
    storable_number,
)
from selector.quantities import units

# Makers round a figure separately in each unit, and each part of a sum.
_ROUNDING = 0.05
_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
_TOO_MANY_POINTS = f"A curve may have at most {MOST_CURVE_POINTS} points. Leave some out."


@dataclass
class _Figures:
    """A column's numbers, and by record the curves that are written in one cell."""

    column: Column
    meaning: Meaning
    numbers: Numbers
    curves: dict[int, list[list[float]]] = field(default_factory=dict)


@dataclass
class TableRatings:
    """`values` has a list for each rating. `whole` has the records whose curve is in one cell."""

    values: dict[str, list[Any]] = field(default_factory=dict)
    curve_speeds: dict[str, frozenset[float]] = field(default_factory=dict)
    whole: dict[str, list[int]] = field(default_factory=dict)


def read_table_ratings(
    columns: Sequence[tuple[Column, Meaning]], decimals: Decimals, findings: Findings
) -> TableRatings:
    by_rating: dict[str, dict[float | None, _Figures]] = {}
    for column, meaning in columns:
        try:
            speed = _header_speed(meaning.speed, decimals) if meaning.speed else None
        except ValueError as error:
            findings.faults.add(column.fault(str(error)))
            continue
        figures = _read_column(column, meaning, decimals, findings)
        first = by_rating.setdefault(meaning.name, {}).setdefault(speed, figures)
        if first is not figures:
            _merge_repeat(first, figures, findings)
    for side in ("", "_ac"):
        if after_delay := by_rating.pop(RISE_AFTER_DELAY.name + side, None):
            _add_delay(after_delay[None], side, by_rating, findings)
    ratings = TableRatings()
    for name, by_speed in by_rating.items():
        plain = by_speed.pop(None, None)
        points = {speed: figures for speed, figures in by_speed.items() if speed is not None}
        ratings.values[name] = _values(plain, dict(sorted(points.items())), findings)
        if points:
            ratings.curve_speeds[name] = frozenset(points)
            ratings.whole[name] = list(plain.curves) if plain else []
    return ratings


def _header_speed(text: str, decimals: Decimals) -> float:
    # Headers are text, so they keep their marks when a spreadsheet changes those of the cells.
    return _curve_speed(replace(decimals, is_given=False).split(text)[0])


def _curve_speed(rpm: float) -> float:
    if not 0 <= rpm <= HIGHEST_CURVE_SPEED_RPM:
        raise ValueError(f"A curve's speeds must be from 0 to {HIGHEST_CURVE_SPEED_RPM:.0f} rpm.")
    return storable_number(rpm)


def _read_column(
    column: Column, meaning: Meaning, decimals: Decimals, findings: Findings
) -> _Figures:
    rating = READABLE[meaning.name]
    measure = Measure(meaning.quantity, decimals, meaning.unit, meaning.power)
    curves = {}
    if rating.is_curve and meaning.speed is None and "@" in column.lines:
        read = read_cells(column, lambda cell: _curve_in_cell(cell, rating, measure), findings)
        curves = {record: points for record, points in enumerate(read) if points}
        is_curve = np.array([_is_curve(cell) for cell in column.cells])
        column = replace(column, cells=np.where(is_curve, "", column.cells))
    with np.errstate(over="ignore"):
        numbers = rating.quantity.from_si(read_quantities(column, measure, findings))
    return _Figures(column, meaning, _checked(numbers, rating, column, findings), curves)


def _checked(numbers: Numbers, rating: Rating, column: Column, findings: Findings) -> Numbers:
    numbers = _storable(numbers)
    is_bad = (numbers < rating.lowest) | (numbers > rating.highest)
    if rating.whole:
        is_bad |= numbers > np.floor(numbers)

    def problem(record: int) -> str:
        try:
            rating.check(float(numbers[record]))
        except ValueError as error:
            return f"{error} Check the number and its unit."
        raise AssertionError("Rating.check allows what its limits do not.")

    findings.faults.add_each(
        np.flatnonzero(is_bad).tolist(), lambda record: column.fault(problem(record), record)
    )
    return np.where(is_bad, np.nan, numbers)


def _storable(numbers: Numbers) -> Numbers:
    """`storable_number` of each. Arithmetic gives it where 15 digits scale to a whole number."""
    with np.errstate(all="ignore"):
        places = 14 - np.floor(np.log10(np.abs(numbers)))
        scale = _POWERS_OF_TEN[np.clip(np.nan_to_num(places), 0, 22).astype(int)]
        scaled = numbers * scale
        digits = np.rint(scaled)
        is_exact = (np.abs(scaled - digits) < 0.3) & (digits > 1e14) & (digits < 1e15)
        rounded: Numbers = digits / scale
    others = np.flatnonzero(~is_exact & ~np.isnan(numbers))
    distinct, which = np.unique(numbers[others], return_inverse=True)
    # Adding zero turns -0 into 0.
    rounded[others] = np.array([storable_number(n) + 0.0 for n in distinct.tolist()])[which]
    return rounded


def _is_curve(cell: Cell) -> bool:
    return isinstance(cell, str) and "@" in cell


def _curve_in_cell(cell: Cell, rating: Rating, measure: Measure) -> list[list[float]] | None:
    """Read `42 @ 0 rpm; 117 @ 1750 rpm`."""
    if not isinstance(cell, str) or not _is_curve(cell):
        return None
    written = re.split(r"[;\n]", cell.strip().removesuffix(";"))
    if len(written) > MOST_CURVE_POINTS:
        raise ValueError(_TOO_MANY_POINTS)
    points: dict[float, float] = {}
    for point in written:
        value, _, speed = point.partition("@")
        si = measure.read(value), Measure(units.SPEED, measure.decimals, "rpm").read(speed)
        if np.isnan(si).any():
            raise ValueError(f"{quoted(point)} is not a point. Write 42 @ 0 rpm; 117 @ 1750 rpm.")
        rpm = _curve_speed(units.SPEED.from_si(si[1]))
        if rpm in points:
            raise ValueError(f"The curve has two points at {rpm:g} rpm. Keep one.")
        points[rpm] = rating.check(storable_number(rating.quantity.from_si(si[0])))
    return [list(point) for point in sorted(points.items())]


def _differ(first: Numbers, second: Numbers, tolerance: float) -> Mask:
    return np.abs(first - second) > tolerance * np.fmax(first, second)


def _last_digit(figures: _Figures, record: int) -> float:
    """How far rounding may have moved a figure: 6 kg may be 6.5."""
    written = re.search(r"[\d.,]+", cell_text(figures.column.cells[record]))
    digits = int(re.sub(r"\D", "", written[0])[:20] or 0) if written else 0
    return float(figures.numbers[record]) * 0.5 / digits if digits else 0.0


def _merge_repeat(first: _Figures, repeat: _Figures, findings: Findings) -> None:
    """Data sheets give a rating in two units. The first column stands, if both agree."""
    is_same_unit = bool(first.meaning.unit) and first.meaning.unit == repeat.meaning.unit
    differs = _differ(first.numbers, repeat.numbers, 0 if is_same_unit else _ROUNDING)
    for record in np.flatnonzero(differs).tolist() if not is_same_unit else ():
        one, other = first.numbers[record], repeat.numbers[record]
        slack = _last_digit(first, record) + _last_digit(repeat, record)
        differs[record] = abs(one - other) > _ROUNDING * max(one, other) + slack
    differs[list(repeat.curves)] = True
    if first.curves or differs.any():
        message = (
            f"{quoted(first.column.label)} also gives {first.meaning.name}, with other figures. "
            "Map one of the two to another column, or to 'ignore'."
        )
        findings.faults.add(repeat.column.fault(message))
    first.numbers = np.where(np.isnan(first.numbers), repeat.numbers, first.numbers)


def _add_delay(
    rise: _Figures,
    side: str,
    by_rating: dict[str, dict[float | None, _Figures]],
    findings: Findings,
) -> None:
    """Turn a rise counted from the end of the delay into one from the switching instant."""
    column = rise.column
    delay = by_rating.get(f"pull_in_time{side}", {}).get(None)
    total = rise.numbers + (delay.numbers if delay else np.nan)
    total = _checked(total, READABLE["rise_time"], column, findings)
    given = by_rating.setdefault(f"rise_time{side}", {}).setdefault(
        None, replace(rise, numbers=total)
    )
    has_no_delay = np.isnan(delay.numbers) if delay else True
    problems = {
        "This rise is counted from the end of the delay, so the row needs its pull-in time.": (
            ~np.isnan(rise.numbers) & has_no_delay & np.isnan(given.numbers)
        ),
        f"With the pull-in time, this does not add up to {quoted(given.column.label)}. "
        "Correct one of the three.": _differ(given.numbers, total, _ROUNDING),
    }
    for message, is_bad in problems.items():
        column.report(findings.faults, is_bad, message)
    given.numbers = np.where(np.isnan(given.numbers), total, given.numbers)


def _values(plain: _Figures | None, points: dict[float, _Figures], findings: Findings) -> list[Any]:
    """For each record a number, a curve or None."""
    if plain is None:
        return _curves(points, findings)
    is_given = ~np.isnan(plain.numbers)
    values: list[Any] = np.where(is_given, plain.numbers, np.array(None)).tolist()
    if points:
        curves = _curves(points, findings)
        values = [curve or value for curve, value in zip(curves, values, strict=True)]
        is_given[list(plain.curves)] = True
        message = "This row has both a value here and points in the curve's columns. Keep one."
        has_points = np.array([curve is not None for curve in curves], dtype=bool)
        plain.column.report(findings.faults, is_given & has_points, message)
    for record, curve in plain.curves.items():
        values[record] = [list(point) for point in curve]
    return values


def _curves(points: dict[float, _Figures], findings: Findings) -> list[Any]:
    numbers = np.column_stack([figures.numbers for figures in points.values()])
    is_given = ~np.isnan(numbers)
    counts = is_given.sum(axis=1)
    last = list(points.values())[-1].column
    last.report(findings.faults, counts > MOST_CURVE_POINTS, _TOO_MANY_POINTS)
    speeds = np.broadcast_to(list(points), numbers.shape)
    pairs = np.column_stack([speeds[is_given], numbers[is_given]]).tolist()
    ends = np.cumsum(counts).tolist()
    return [pairs[start:end] or None for start, end in zip([0, *ends], ends, strict=False)]
