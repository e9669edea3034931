"""An analysis's result in words and plots. A key that has no label here is shown by its name."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from api.web import display
from api.web.candidates import Pairs
from api.web.plots.drawing import EMPHASIS, LIMIT, STROKES, Axis, Figure, Line, draw
from selector.components.analysis_output import Curve


@dataclass(frozen=True)
class Subject:
    """`headline` names the results that are shown large."""

    lead: str
    headline: tuple[str, ...]


SUBJECTS = {
    "inertia": Subject("The inertia of a load's parts, reflected to one shaft.", ("inertia_kgm2",)),
    "wet-clutch": Subject(
        "The torque of a plate pack. With its oil and a duty cycle, also its temperature.",
        ("peak_temperature_c", "torque_nm", "least_oil_flow_l_per_min", "least_plate_pairs"),
    ),
    "band-clutch": Subject(
        "The slip torque of a band limiter as friction wanders, and the settings for a target.",
        ("slip_torque_nm", "slip_torque_min_nm", "slip_torque_max_nm", "governing_law"),
    ),
    "gear-coupling": Subject(
        "How crowned teeth move and touch under misalignment, and the torque that they carry.",
        ("torque_capacity_nm", "teeth_needed", "tooth_load_n", "max_axial_slide_m"),
    ),
    "universal-joint": Subject(
        "The speed and torque ripple of one joint or two, with pin loads and efficiency.",
        (
            "speed_ratio_min",
            "speed_ratio_max",
            "output_speed_min_rpm",
            "output_speed_max_rpm",
            "efficiency",
            "max_pin_load_n",
        ),
    ),
}
_LABELS = {
    "torque_low_nm": "Torque at low friction",
    "torque_high_nm": "Torque at high friction",
    "torque_run_in_nm": "Torque, run in",
    "torque_new_nm": "Torque, new",
    "heat_capacity_j_per_k": "Heat capacity of the plates",
    "first_cycle_peak_rise_k": "Peak rise in the first cycle",
    "first_cycle_peak_temperature_c": "Peak in the first cycle",
    "face_temperature_c": "Peak at the rubbing face",
    "limit_temperature_c": "Seizure temperature",
    "limit_c": "Seizure limit",
    "life_cycles": "Life",
    "power_w": "Friction power",
    "pair_thickness_m": "Thickness of a plate pair",
    "heat_transfer_w_per_m2_k": "Heat transfer coefficient",
    "peak_with_flow_in_proportion_c": "With oil flow in proportion",
    "torque_gap_open_nm": "Torque, gap open",
    "torque_gap_closed_nm": "Torque, gap closed",
    "torque_capped_nm": "Torque, capped",
    "governing_law_at_min": "Governing law at the lowest friction",
    "governing_law_at_max": "Governing law at the highest friction",
    "slip_torque_spread": "Spread of the slip torque",
    "spread": "Spread",
    "settings": "For the target torque",
    "spread_by_law": "Over the friction range",
    "ellipse_long_m": "Contact ellipse, long half axis",
    "ellipse_short_m": "Contact ellipse, short half axis",
    "tooth_load_n": "Permitted tooth load",
    "two_tooth_torque_nm": "Torque on two teeth",
    "teeth_sharing": "Teeth that share the load",
    "measured_shares": "Measured load sharing",
    "load_share": "Share of the most loaded tooth",
    "efficiency": "Efficiency",
    "share": "Share",
    "phase_deg": "Angle of rotation",
    "alpha_deg": "Tilt α",
    "beta_deg": "Tilt β",
    "gamma_deg": "Twist γ",
}
# Each curve's title, and what its upright axis shows.
_CURVES = {
    "temperature": ("Plate temperature against the limit", "Plate temperature"),
    "peak_against_thickness": ("Peak against plate thickness", "Peak temperature"),
    "peak_against_flow": ("Peak against oil flow", "Peak temperature"),
    "peak_against_area": ("Peak against friction area", "Peak temperature"),
    "peak_against_heat_transfer": ("Peak against heat transfer", "Peak temperature"),
    "torque_against_spring_force": ("Torque against spring force", "Torque"),
    "torque_against_friction": ("Torque against friction", "Torque"),
    "tooth_shift": ("Tooth motion: shift", "Shift"),
    "tooth_tilt": ("Tooth motion: tilt and twist", "Angle"),
    "speed_ratio": ("Speed ripple", "Output over input speed"),
    "torque": ("Torque ripple", "Torque"),
}
_SHOWN_ELSEWHERE = ("curves", "warnings", "assumptions", "within_limit", "within_capacity")


def label(key: str) -> str:
    """
    >>> label("output_torque_min_nm"), label("max_pin_load_n")
    ('Lowest output torque', 'Greatest pin load')
    """
    if key in _LABELS:
        return _LABELS[key]
    name = display.without_unit(key)
    for ending, word in (("_min", "lowest"), ("_max", "highest")):
        if name.endswith(ending):
            name = f"{word}_{name.removesuffix(ending)}"
    return display.words(name.replace("max_", "greatest_"))


def _text(key: str, value: Any) -> str:
    if isinstance(value, str):
        return value if key == "name" else display.words(value)
    return display.chosen().amount(key, value, digits=4)


def headline(name: str, result: Mapping[str, Any]) -> Pairs:
    keys = SUBJECTS[name].headline
    return [(label(key), _text(key, result[key])) for key in keys if result[key] is not None]


def details(name: str, result: Mapping[str, Any]) -> Pairs:
    return [
        (label(key), _text(key, value))
        for key, value in result.items()
        if key not in (*_SHOWN_ELSEWHERE, *SUBJECTS[name].headline)
        and isinstance(value, int | float | str)
    ]


def tables(result: Mapping[str, Any]) -> Iterator[tuple[str, list[str], list[list[str]]]]:
    """The results that are lists or groups, each with its title, headers and rows."""
    for key, value in result.items():
        if key in _SHOWN_ELSEWHERE or not isinstance(value, list | dict) or not value:
            continue
        rows = value if isinstance(value, list) else [value]
        if all(isinstance(member, dict) for member in rows[0].values()):
            rows = [{"law": law, **member} for law, member in rows[0].items()]
        cells = [[_text(name, cell) for name, cell in row.items()] for row in rows]
        yield label(key), list(map(label, rows[0])), cells


def verdict(result: Mapping[str, Any]) -> tuple[str, str] | None:
    sayings = {
        "within_limit": ("Under the seizure limit", "Over the seizure limit"),
        "within_capacity": ("Carries the torque", "Does not carry the torque"),
    }
    for key, (passed, failed) in sayings.items():
        if result.get(key) is not None:
            return ("pass", passed) if result[key] else ("fail", failed)
    return None


def plots(result: Mapping[str, Any]) -> Iterator[Figure]:
    for name, curve in (result.get("curves") or {}).items():
        if curve:
            yield from _plots_of(*_CURVES.get(name, (display.words(name),) * 2), curve)


def _plots_of(title: str, height: str, curve: Curve) -> Iterator[Figure]:
    """Columns in another unit than the first get a plot of their own."""
    across, *keys = curve
    by_unit: dict[str, list[str]] = {}
    for key in keys:
        by_unit.setdefault(display.chosen().unit(key).label, []).append(key)
    for index, alike in enumerate(by_unit.values()):
        lines = []
        for place, key in enumerate(alike):
            stroke = {"limit_c": LIMIT, "slip_torque_nm": EMPHASIS}.get(
                key, STROKES[place % len(STROKES)]
            )
            lines.append(
                Line(label(key) if len(alike) > 1 else "", curve[across], curve[key], stroke)
            )
        lines.sort(key=lambda line: line.stroke != EMPHASIS)
        if index:
            title = height = label(alike[0])
        yield draw(title, Axis(label(across), across), Axis(height, alike[0]), lines)
