"""Columns that look like a rating of the unit, and are another's, or another rating."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from catalog.datasheets.recognition.candidates import Candidate
from catalog.datasheets.recognition.rules import ALIAS
from catalog.datasheets.recognition.setting import Setting
from catalog.files.cells import cell_text
from catalog.files.tables.values import Numbers

OF_THE_MOTOR = "seems to be the motor's, not its brake's."
# A motor has these too.
_OF_MOTORS = (
    "max_speed",
    "inertia",
    "mass",
    "coil_",
    "outer_",
    "inner_",
    "bore_",
    "heat_",
    "drag_",
)
_NUMBER = re.compile(r"\d*[.,]?\d+")
_COMPARED_ROWS = 1000


def pass_over_motors(candidates: Sequence[Candidate], setting: Setting) -> None:
    for it in candidates:
        ideas = it.parts.ideas
        is_of_brake = bool(ideas & {"brake", "braking", "static", "time", "energy", "added"})
        if it.is_doubtful and setting.is_of_motors and not is_of_brake:
            it.pass_over(OF_THE_MOTOR)
        if not it.meaning or not it.is_rating or it.is_settled:
            continue
        written = it.meaning.unit + "".join(map(cell_text, it.column.cells[:1]))
        is_of_coil = it.name.startswith("coil_") and (ideas & {"coil", "dc"} or "DC" in written)
        is_bare = it.name.startswith(_OF_MOTORS) and not is_of_brake and not is_of_coil
        is_rotor = it.name == "inertia_rotor" and setting.names_motors
        if is_bare and (setting.is_of_motors or is_rotor):
            it.pass_over(OF_THE_MOTOR)
        elif (
            it.name.endswith("ic_torque")
            and it.meaning.rank < ALIAS - 5
            and "holding_brake" not in ideas
            and setting.is_of_motors
        ):
            it.doubt("could be static_torque or dynamic_torque.", "static_torque")


def pass_over_other_role(candidates: Sequence[Candidate], role: str) -> None:
    """A combined unit is printed as one row, with its clutch's and its brake's columns."""
    other = "brake" if role == "clutch" else "clutch"
    for it in candidates:
        is_mapped = it.meaning and it.is_settled and not it.parts.is_literal
        is_others = other in it.parts.ideas and role not in it.parts.ideas
        if is_others and not is_mapped and (it.is_rating or it.is_doubtful):
            it.pass_over(f"is for a {other}, and these rows are for a {role}.")


def fit_to_family(candidates: Sequence[Candidate], setting: Setting, role: str | None) -> None:
    inertias = [it for it in candidates if it.name.startswith("inertia")]
    has_one_side = len({it.name for it in inertias}) == 1
    for it in candidates:
        if not it.meaning or it.is_settled:
            continue
        is_dry = setting.families and "wet_multi_plate" not in setting.families
        if it.name == "inner_diameter" and is_dry and not it.has_own_name:
            it.doubt("could be a bore.", "bore_max", "bore_min")
        # A brake has one side that turns.
        if role == "brake" and it in inertias and has_one_side and "side" in it.parts.ideas:
            it.meaning = replace(it.meaning, name="inertia")


def settle_own_time_names(candidates: Sequence[Candidate]) -> None:
    """`Pull-in time` and `Release time` are our names, and also a maker's names for the coil's.

    The coil of a power_off unit takes longer to pull in than to let go, if anything.
    """
    named = {it.parts.name: it for it in candidates if it.meaning}
    if (on_ac := named.get("pullintimeac")) and on_ac.meaning and "risetimeac" in named:
        on_ac.meaning = replace(on_ac.meaning, crosswise=None)
    pull_in, release = named.get("pullintime"), named.get("releasetime")
    if pull_in is None or pull_in.is_settled:
        if pull_in and release and release.meaning:
            release.meaning = replace(release.meaning, crosswise=None)
        return
    has_partner = any(
        it.name.startswith(("pull_in", "rise", "release")) for it in candidates if it is not pull_in
    )
    is_ours = "risetime" in named or any(it.parts.is_literal for it in named.values())
    if release is None and has_partner and not is_ours:
        return
    pair = [it for it in (pull_in, release) if it]
    is_longer = release and bool((_figures(pull_in) > _figures(release)).any())
    for it in pair:
        assert it.meaning
        other = "release_time" if it is pull_in else "pull_in_time"
        if is_longer and not is_ours:
            reason = "may be named after the coil, which works crosswise in a power_off unit."
            it.doubt(reason, other)
            continue
        it.meaning, it.likely = replace(it.meaning, crosswise=None), [it.name, other]
        if not is_ours:
            it.confirm = (
                f"Read as {it.name}. If the maker names this time after the coil, "
                f"map it to {other}."
            )


def doubt_short_rises(candidates: Sequence[Candidate]) -> None:
    """A rise that ends before the delay does was counted from the end of the delay."""
    named = {it.name: it for it in candidates}
    for side in ("", "_ac"):
        rise, delay = named.get(f"rise_time{side}"), named.get(f"pull_in_time{side}")
        if rise and delay and not rise.is_settled and (_figures(rise) < _figures(delay)).any():
            reason = "is shorter than the delay, so it may be counted from the end of the delay."
            rise.doubt(reason, f"rise_after_delay{side}")


def confirm_loose_names(candidates: Sequence[Candidate]) -> None:
    """Makers use some names for either of two ratings. A column for the other one settles it."""
    names = {it.name for it in candidates}
    for it in candidates:
        if not it.meaning or it.is_settled or it.has_own_name or it.confirm:
            continue
        ideas, other = it.parts.ideas, it.name.replace("pull_in", "rise")
        if it.name == "dynamic_torque" and "braking" in ideas:
            is_loose = not it.meaning.speed and not ideas & {"dynamic", "slip"}
            other, meant = "static_torque", "the torque that holds at rest"
        elif it.name.startswith("pull_in_time"):
            is_loose = bool(ideas & {"response", "close", "set"}) and "delay" not in ideas
            is_loose = is_loose and "t11" not in it.parts.symbols
            meant = "the time to full torque"
        else:
            continue
        if is_loose and other not in names:
            it.likely = [it.name, other, *it.likely]
            it.confirm = f"Read as {it.name}. If the maker means {meant}, map it to {other}."


def _figures(candidate: Candidate) -> Numbers:
    """Roughly, in SI, and only of cells in the header's unit."""
    meaning = candidate.meaning
    assert meaning
    found = [_NUMBER.search(cell_text(it)) for it in candidate.column.cells[:_COMPARED_ROWS]]
    numbers: Numbers = np.array([float(it[0].replace(",", ".")) if it else np.nan for it in found])
    if not meaning.quantity.knows(meaning.unit):
        return numbers * np.nan
    return meaning.quantity.to_si(numbers * 10.0**meaning.power, meaning.unit)
