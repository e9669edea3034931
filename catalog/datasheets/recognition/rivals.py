"""Of several columns for one thing, which is read."""

from collections.abc import Sequence

from catalog.datasheets.headers import READABLE
from catalog.datasheets.recognition.candidates import Candidate
from catalog.files.cells import DASHES, Mask, cell_text
from catalog.files.options import IGNORE
from selector.errors import quoted


def settle_rivals(candidates: Sequence[Candidate]) -> None:
    """Those that remain must agree, which `numbers` and `texts` check."""
    rivals: dict[tuple[str, str | None], list[Candidate]] = {}
    for it in candidates:
        if it.meaning and it.name != IGNORE:
            rivals.setdefault((it.name, it.meaning.speed), []).append(it)
    curves = {name: found[0] for (name, speed), found in rivals.items() if speed}
    for (name, speed), found in rivals.items():
        best = max(map(_rank, found))
        tied = [it for it in found if _rank(it) == best]
        kept = _among_equals(tied) if len(tied) > 1 else tied
        if not speed and name in curves:
            kept = [it for it in kept if it.has_own_name or not _overlap(it, curves[name]).any()]
        for it in found:
            if it.meaning and it not in kept:
                it.pass_over(f"would be {name}, which another column gives.")


def _rank(candidate: Candidate) -> int:
    return candidate.meaning.rank if candidate.meaning else 0


def _count_of_names(candidate: Candidate) -> int:
    names = set(map(cell_text, candidate.column.cells.tolist()))
    return sum(bool(name) and not DASHES.fullmatch(name) for name in names)


def _overlap(one: Candidate, other: Candidate) -> Mask:
    both: Mask = (one.column.cells != "") & (other.column.cells != "")
    return both


def _among_equals(tied: list[Candidate]) -> list[Candidate]:
    first = tied[0]
    if first.name == "model" and len({it.column.parts[:1] for it in tied}) == 1:
        # One header over several rows of names: the same ratings hold for variants of a model.
        fullest = max(tied, key=lambda it: _count_of_names(it))
        return [fullest] if first.column.transposed else tied
    if not first.is_rating or any(it.is_settled for it in tied):
        return tied
    if len({it.parts.temperature for it in tied}) > 1:
        # A hot unit is the weaker, and a cold coil takes the more power.
        pick = min if first.name == "coil_power" else max
        chosen = pick(it.parts.temperature or 20 for it in tied)
        tied = [it for it in tied if (it.parts.temperature or 20) == chosen]
    if len({it.parts.marks for it in tied}) > 1 and READABLE[first.name].better != "higher":
        # The footnotes tell a model from its variants, and the model comes first.
        tied = [it for it in tied if it.parts.marks == tied[0].parts.marks]
    by_unit: dict[str, Candidate] = {}
    for it in tied:
        assert it.meaning
        other = by_unit.setdefault(it.meaning.unit, it)
        differs = (it.column.cells != other.column.cells) & _overlap(it, other)
        if differs.any() and not it.has_own_name:
            name, labels = it.name, (other.column.label, it.column.label)
            for each in tied:
                beside = labels[each is other]
                each.doubt(f"could be {name}, but so could {quoted(beside)}, with other figures.")
            return []
    return tied
