"""What the footnotes under a table say about its rating columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from catalog.datasheets.footnotes import footnotes_of, header_marks
from catalog.datasheets.recognition.candidates import Candidate
from catalog.datasheets.recognition.parts import ideas_in, speeds_in
from catalog.files.tables.columns import Table
from selector.errors import quoted

_MOST_TIED_NOTES = 50
_OF_OTHER_RATINGS = frozenset({"max", "heat", "energy", "static"})
_WITH_ITS_SPEED = "with the speed in the footnote"


def take_speed(table: Table, candidates: Sequence[Candidate]) -> None:
    """A footnote that gives the dynamic torque's speed makes that column a point of a curve.

    The header's mark points to it, or else it names the torque.
    """
    torques = [it for it in candidates if it.name == "dynamic_torque"]
    if len(torques) == 0 or any(it.is_settled or it.parts.speed for it in torques):
        return
    below = (aside.text for aside in table.asides[-_MOST_TIED_NOTES:] if aside.is_below)
    named, notes = {speed for note in below for speed in _torque_speeds(note)}, footnotes_of(table)
    for it in torques:
        own = (notes.get(mark, "") for mark in header_marks(it.column))
        speeds = {
            s for note in own if "max" not in ideas_in(note) for s in speeds_in(note)
        } or named
        if it.meaning and len(speeds) == 1:
            it.meaning = replace(it.meaning, speed=next(iter(speeds)), caution=_WITH_ITS_SPEED)


def _torque_speeds(note: str) -> Iterator[str]:
    for sentence in note.replace("。", ". ").split(". "):
        ideas = ideas_in(sentence)
        is_of_torque = ideas & {"torque", "moment"} and ideas & {"dynamic", "braking", "rated"}
        if is_of_torque and not ideas & _OF_OTHER_RATINGS:
            yield from speeds_in(sentence)


def point_out_footnotes(table: Table, candidates: Sequence[Candidate]) -> None:
    """A footnote may limit a rating, or give the speed that a torque holds for."""
    notes = footnotes_of(table)
    for it in candidates:
        meaning = it.meaning
        if not meaning or not it.is_rating or it.is_settled or meaning.caution == _WITH_ITS_SPEED:
            continue
        marks = header_marks(it.column)
        said = [f"Its footnote {quoted(notes[m])} was not applied." for m in marks if m in notes]
        if marks and meaning.name == "dynamic_torque" and not meaning.speed:
            said.append(
                "If its footnote gives a speed, map it like dynamic_torque @ 100 rpm. "
                "Without one it counts as constant."
            )
        it.confirm = " ".join(filter(None, (it.confirm, *said)))
