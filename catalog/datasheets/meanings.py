"""Give each column of a table its meaning, from the mapping, its header and its surroundings."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from catalog.datasheets.headers import READABLE, Meaning, likely_names, meaning_in, recognise
from catalog.datasheets.mapping import COLUMN_NAMES, ColumnMapping
from catalog.datasheets.notation import sampled_figures
from catalog.datasheets.pairs import halves, ways_to_split
from catalog.datasheets.recognition import look_alikes, noted
from catalog.datasheets.recognition.candidates import Candidate
from catalog.datasheets.recognition.parts import Parts, take_apart
from catalog.datasheets.recognition.rivals import settle_rivals
from catalog.datasheets.recognition.rules import STAND_IN
from catalog.datasheets.recognition.setting import Setting
from catalog.datasheets.text_columns import CHOOSERS, TEXT_COLUMNS
from catalog.datasheets.texts import Kinds
from catalog.files.cells import cell_text
from catalog.files.findings import Findings
from catalog.files.options import IGNORE
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.headers import name_key, split_header
from catalog.files.tables.previews import Choice
from selector.errors import did_you_mean, quoted
from selector.quantities.units import is_unit

# A list of these, as in 24/96/205 V, is common, and no reason to refuse the other columns.
_OFTEN_LISTED = ("coil_voltage", "coil_power", "bore_min", "bore_max", "outer_diameter")
# Over a first column of names these mean the product, and elsewhere something else.
_PRODUCT_WORDS = ("unit", "item", "brake", "clutch", "bremse", "kupplung", "freno", "frein")
_MODEL_NAME = re.compile(r"[A-Z]\D*\d")
_UNITS_OFFERED = 8


def text_meanings(table: Table, mapping: ColumnMapping) -> list[Candidate]:
    """One for each column. Ratings wait for `rating_meanings`, as they depend on the texts."""
    found = [
        Candidate(column, take_apart(column.header), mapping.meaning(column))
        for column in table.columns
    ]
    for it in found:
        it.meaning = it.meaning or _text_meaning(it.column)
    first = found[0] if found else None
    has_names = first and not first.meaning and _holds_names(first.column)
    if first and has_names and first.parts.name in _PRODUCT_WORDS:
        first.meaning = Meaning("model", STAND_IN - 1)
    settle_rivals([it for it in found if it.name in TEXT_COLUMNS])
    for it in found if first and has_names and not first.meaning else ():
        if it.meaning and it.name == "model" and it.meaning.rank < STAND_IN:
            it.confirm = "Read as model. If the first column names the models, map that to model."
    return found


def _holds_names(column: Column) -> bool:
    texts = [cell_text(cell) for cell in column.cells[:100] if cell != ""]
    return bool(texts) and all(_MODEL_NAME.match(it) and not is_unit(it) for it in texts)


def _text_meaning(column: Column) -> Meaning | None:
    meaning = recognise(column.header)
    if meaning is None or meaning.name not in TEXT_COLUMNS:
        # The finder has taken this column for the models, or its first line names them.
        return Meaning("model", STAND_IN - 10) if column.name == "model" else None
    chosen = _word_column(column) if meaning.name != "model" or meaning.rank <= STAND_IN else None
    if meaning.rank <= STAND_IN:
        # "Type" may head the model, the role or the family. Only its cells tell which.
        return replace(meaning, name=chosen or meaning.name)
    if meaning.name in ("actuation", "service") and not _has_a_choice(column, meaning.name):
        return None
    return meaning


def _word_column(column: Column) -> str | None:
    texts = [cell_text(cell) for cell in column.cells[:1000] if cell != ""]
    for name in ("role", "family", "status"):
        with suppress(ValueError):
            if [CHOOSERS[name](text) for text in texts]:
                return name
    return None


def _has_a_choice(column: Column, name: str) -> bool:
    """Makers also use these headers for other things, such as `pneumatic`."""
    texts = [cell_text(cell) for cell in column.distinct[0] if cell != ""]
    for text in texts[:100]:
        with suppress(ValueError):
            return bool(CHOOSERS[name](text))
    return not texts or column.header == name


def rating_meanings(
    table: Table, candidates: list[Candidate], kinds: Kinds, mapping: ColumnMapping
) -> list[Candidate]:
    """All the table's columns, with one that holds two ratings in each cell as two."""
    for it in candidates:
        it.parts = _with_groups(it.parts, it.column) if it.name not in TEXT_COLUMNS else it.parts
    setting = Setting(kinds.families, [it.parts for it in candidates])
    candidates = [half for it in candidates for half in _split(it, setting, mapping)]
    setting = Setting(kinds.families, [it.parts for it in candidates])
    before = None
    for it in candidates:
        if not it.meaning and not it.reason:
            _recognise(it, setting)
            _check_cells(it, before)
        before = it
    ratings = [it for it in candidates if it.name not in TEXT_COLUMNS]
    look_alikes.pass_over_motors(ratings, setting)
    if kinds.role:
        look_alikes.pass_over_other_role(ratings, kinds.role)
    look_alikes.fit_to_family(ratings, setting, kinds.role)
    if kinds.power_off.any():
        look_alikes.settle_own_time_names(ratings)
        _read_crosswise(ratings, kinds)
    settle_rivals(
        [it for it in ratings if not (it.meaning and it.meaning.crosswise and kinds.is_mixed)]
    )
    if not kinds.is_mixed:
        look_alikes.doubt_short_rises(ratings)
    noted.take_speed(table, ratings)
    look_alikes.confirm_loose_names(ratings)
    noted.point_out_footnotes(table, ratings)
    return candidates


def _with_groups(parts: Parts, column: Column) -> Parts:
    """A name over several columns counts by the ideas that it shares with no other quantity."""
    for group in map(take_apart, column.groups):
        ideas = parts.ideas | group.ideas
        merged = replace(parts, ideas=ideas, units=parts.units or group.units * (not group.power))
        if not parts.ideas:
            # A symbol and a unit say too little to be read without the words above them.
            parts = replace(merged, unknown=parts.unknown + group.unknown)
            continue
        if merged == parts:
            continue
        is_clear = not group.unknown and not group.power and not parts.is_literal
        if is_clear and meaning_in(replace(merged, name=""), column.header, Setting()):
            parts = replace(
                merged, basis=parts.basis or group.basis, speed=parts.speed or group.speed
            )
        else:
            weighty = group.ideas & {"motor", "motor_rating", "brake", "clutch", "variant"}
            parts = replace(parts, ideas=parts.ideas | weighty)
    return parts


def _split(whole: Candidate, setting: Setting, mapping: ColumnMapping) -> list[Candidate]:
    if whole.meaning or whole.reason:
        return [whole]
    for columns in ways_to_split(whole.column):
        both = [Candidate(it, _with_groups(take_apart(it.header), it)) for it in columns]
        meanings = [meaning_in(it.parts, it.column.header, setting) for it in both]
        if len({it.name for it in meanings if it}) == 2:
            for it in both:
                it.meaning = mapping.meaning(it.column)
            return both
    return [whole]


def _recognise(it: Candidate, setting: Setting) -> None:
    parts, header = it.parts, it.column.header
    it.meaning = meaning_in(parts, header, setting) if header else None
    if it.meaning and it.name not in READABLE:
        it.meaning = None
    if not it.meaning and header and not parts.units:
        # The cells may show the quantity: `Static` over `5 Nm`.
        in_cells = tuple(filter(None, sampled_figures(it.column, READABLE["mass"])))[:1]
        parts = replace(parts, units=in_cells)
        found = meaning_in(parts, header, setting) if in_cells else None
        it.meaning = replace(found, unit="") if found and found.name in READABLE else None
    if it.meaning and it.is_settled:
        return
    it.likely = likely_names(parts, setting)
    if it.meaning:
        return
    if "motor" in parts.ideas and it.likely:
        it.pass_over(look_alikes.OF_THE_MOTOR)
    elif it.likely:
        *others, last = it.likely[:4]
        it.doubt(f"could be {', '.join(others)}{' or ' * bool(others)}{last}.")
    else:
        hint = did_you_mean(split_header(header).name, COLUMN_NAMES) if header else ""
        it.pass_over(f"is not a known column.{hint}")


def _check_cells(it: Candidate, before: Candidate | None) -> None:
    """Under the catalog's own names a bad cell is a fault. Under a maker's, the header may be."""
    meaning = it.meaning
    if meaning is None or it.parts.is_literal:
        return
    if meaning.problem:
        is_ours = name_key(split_header(it.column.header).name) == name_key(meaning.name)
        if not meaning.unit and not meaning.power and not is_ours:
            _ask_for_unit(it, meaning, "its unit is not known")
        return
    if not meaning.twin_units and halves(it.column):
        # Only such cells show that the `in` of `Bore in (mm)` is a unit.
        word = re.search(r"(\S+?)\.? ?[(\[][^(\[]*$", it.column.header)
        if word and meaning.unit and _is_another_unit(word[1], meaning):
            it.meaning = meaning = replace(
                meaning, unit=word[1], twin_units=(word[1], meaning.unit)
            )
    column = (halves(it.column) or [it.column])[0] if meaning.twin_units else it.column
    figures = sampled_figures(column, READABLE[meaning.name])
    is_listed = meaning.name in _OFTEN_LISTED and None in figures
    if figures and (is_listed or (not it.has_own_name and set(figures) == {None})):
        if not halves(it.column) or is_listed or not _has_units_in_both(it.column):
            it.pass_over(f"would be {meaning.name}, but its cells do not hold one figure each.")
    elif figures and not any(figures) and meaning.quantity.unit and not meaning.unit:
        above = before.meaning if before and before.is_rating else None
        if before and above and above.quantity is meaning.quantity and _has_unit_line(before):
            caution = f"with the unit of {quoted(before.column.label)}, whose cell looks merged"
            it.meaning = replace(meaning, unit=above.unit, power=above.power, caution=caution)
            it.column = replace(it.column, parts=(*it.column.parts, before.column.parts[-1]))
        elif not it.has_own_name:
            _ask_for_unit(it, meaning, "has no unit")


def _is_another_unit(word: str, meaning: Meaning) -> bool:
    quantity = meaning.quantity
    return quantity.knows(word) and quantity.to_si(1.0, word) != quantity.to_si(1.0, meaning.unit)


def _ask_for_unit(it: Candidate, meaning: Meaning, lack: str) -> None:
    specs = (replace(meaning, unit=unit).spec for unit in meaning.quantity.units[:_UNITS_OFFERED])
    it.meaning, it.likely = None, []
    it.doubt(f"would be {meaning.name}, but {lack}.", *specs)


def _has_units_in_both(column: Column) -> bool:
    return all(any(sampled_figures(half, READABLE["mass"])) for half in halves(column) or ())


def _has_unit_line(candidate: Candidate) -> bool:
    column = candidate.column
    is_text = column.grid.delimiter is not None
    return is_text and len(column.parts) > 1 and not split_header(column.parts[-1]).name


def _read_crosswise(candidates: Sequence[Candidate], kinds: Kinds) -> None:
    for it in candidates:
        meaning = it.meaning
        if meaning is None or meaning.crosswise is None:
            continue
        if not meaning.crosswise:
            reason = "could end when a power_off unit starts to engage, or when it has engaged."
            it.doubt(reason, "pull_in_time", "rise_time")
            continue
        it.likely = [meaning.crosswise, meaning.name, *it.likely]
        it.confirm = (
            f"Read as {meaning.crosswise}{' for the power_off units' * kinds.is_mixed}. This time "
            "is named after the coil, and a power_off unit engages when its armature is released."
        )
        if not kinds.is_mixed:
            it.meaning = replace(meaning, name=meaning.crosswise, crosswise=None)


def report(candidates: Sequence[Candidate], findings: Findings) -> None:
    """A warning for each column that is not read, or is read with a reservation."""
    for it in candidates:
        column, meaning = it.column, it.meaning
        if meaning is None:
            mend = f"It was not read: map it to a column, or to '{IGNORE}'."
            findings.warnings.add(column.fault(f"{quoted(column.label)} {it.reason} {mend}"))
            continue
        if meaning.problem:
            findings.faults.add(column.fault(meaning.problem))
        elif meaning.caution:
            findings.warnings.add(column.fault(f"Read as {meaning.spec}, {meaning.caution}."))
        if it.confirm:
            findings.warnings.add(column.fault(it.confirm))


def choices(candidate: Candidate) -> list[Choice]:
    """What a person may choose for a column, starting with how it was read."""
    own = [candidate.name] if candidate.name not in ("", IGNORE) else []
    found = []
    for spec in dict.fromkeys([*own, *candidate.likely]):
        name, _, rest = spec.partition(" ")
        label = READABLE[name].label if name in READABLE else name.replace("_", " ").capitalize()
        found.append(Choice(spec, f"{label} {rest}".strip()))
    return found
