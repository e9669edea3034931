"""Give each column of a table its meaning, from the caller's mapping or from its header."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from catalog.datasheets.headers import MAPPED, READABLE, STAND_IN, Meaning, mapped, recognise
from catalog.datasheets.text_columns import CHOOSERS, TEXT_COLUMNS
from catalog.files.cells import cell_text
from catalog.files.findings import Findings
from catalog.files.options import IGNORE
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.headers import name_key, split_header
from catalog.files.tables.layout import Vocabulary
from catalog.files.tables.previews import Choice
from selector.errors import Fault, did_you_mean, quoted
from selector.quantities.numerals import plain_text

_IGNORED = Meaning(IGNORE, MAPPED)
_COLUMN_NAMES = (*TEXT_COLUMNS, *READABLE)


class ColumnMapping:
    """The caller's mapping over the built-in names. Its faults are noted in `findings`."""

    def __init__(
        self,
        mapping: Mapping[str, str],
        findings: Findings,
        remembered: Mapping[str, str] | None = None,
    ) -> None:
        self._findings = findings
        self._written = {_header_key(header): header for header in mapping}
        self._remembered = remembered or {}
        both = {**(remembered or {}), **mapping}
        self._specs = {_header_key(header): self._spec(spec) for header, spec in both.items()}
        self.vocabulary = Vocabulary(self._name, "model", frozenset(TEXT_COLUMNS))

    def _spec(self, text: str) -> Meaning:
        meaning = _IGNORED if text.casefold() == IGNORE else recognise(text)
        if meaning is None:
            hint = did_you_mean(split_header(text).name, _COLUMN_NAMES)
            problem = f"{quoted(text)} is not a column, or only a curve takes a speed.{hint}"
        else:
            problem = meaning.problem or ""
        if problem:
            self._findings.faults.add(Fault("mapping", problem, value=text))
        return _IGNORED if problem or meaning is None else meaning

    def _name(self, header: str) -> str | None:
        meaning = self._mapped(header) or recognise(header)
        return meaning.name if meaning else None

    def _keys(self, *headers: str) -> list[str]:
        """A mapping may name a header with or without its unit."""
        texts = [*headers, *(it.name for it in map(split_header, headers) if not it.remarks)]
        return [key for key in map(_header_key, texts) if key in self._specs]

    def _mapped(self, *headers: str) -> Meaning | None:
        keys = self._keys(*headers) if self._specs else []
        return self._specs[keys[0]] if keys else None

    def meanings(self, table: Table) -> list[Meaning | None]:
        """One for each column, with a warning for each that is not read."""
        found = [self._meaning(column) for column in table.columns]
        best: dict[tuple[str, str | None], int] = {}
        for known in filter(None, found):
            target = (known.name, known.speed)
            best[target] = max(best.get(target, known.rank), known.rank)
        for index, (column, meaning) in enumerate(zip(table.columns, found, strict=True)):
            if meaning is None:
                self._warn_unread(column, f"is not a known column.{_hint(column)}")
            elif meaning.rank < best[meaning.name, meaning.speed]:
                self._warn_unread(column, f"would be {meaning.name}, which another column gives.")
                found[index] = None
            elif meaning.problem:
                self._findings.faults.add(column.fault(meaning.problem))
            elif meaning.caution:
                message = f"Read as {meaning.spec}, {meaning.caution}."
                self._findings.warnings.add(column.fault(message))
        return found

    def _meaning(self, column: Column) -> Meaning | None:
        if spec := self._mapped(column.label, column.header, *column.parts):
            return mapped(spec, column.header)
        if not column.header:
            return Meaning(column.name, STAND_IN) if column.name else None
        meaning = recognise(column.header)
        if meaning and meaning.rank <= STAND_IN:
            # "Type" may head the model, the role or the family. Only its cells tell which.
            return replace(meaning, name=_word_column(column) or meaning.name)
        return meaning

    def _warn_unread(self, column: Column, reason: str) -> None:
        mend = f"It was not read: map it to a column, or to '{IGNORE}'."
        self._findings.warnings.add(column.fault(f"{quoted(column.label)} {reason} {mend}"))

    def _used(self, columns: Iterable[Column]) -> set[str]:
        return {key for c in columns for key in self._keys(c.label, c.header, *c.parts)}

    def remembered_in(self, tables: Iterable[Table]) -> dict[str, str]:
        """The remembered entries that these tables were read by."""
        used = self._used(c for table in tables for c in table.columns) - self._written.keys()
        return {it: spec for it, spec in self._remembered.items() if _header_key(it) in used}

    def check_used(self, tables: Iterable[Table]) -> None:
        """A mistyped header in the mapping would leave its column to be read another way."""
        columns = [column for table in tables for column in table.columns]
        used = self._used(columns)
        for key, header in self._written.items():
            if key not in used:
                hint = did_you_mean(header, {column.label for column in columns})
                message = f"The file has no header {quoted(header)} to map.{hint}"
                self._findings.faults.add(Fault("mapping", message, value=header))


def likely_meanings(column: Column, meaning: Meaning | None) -> list[Choice]:
    written = split_header(column.header).units
    names = [name for name, it in READABLE.items() if any(map(it.quantity.knows, written))]
    choices = [Choice(name, READABLE[name].label) for name in names]
    return sorted(choices, key=lambda it: meaning is None or it.value != meaning.name)


def _header_key(header: str) -> str:
    return plain_text(header).casefold().replace(" ", "").replace("_", "")


def _hint(column: Column) -> str:
    name = split_header(column.header).name
    if name_key(name).endswith(("torque", "moment", "トルク")):
        return " Is it static_torque or dynamic_torque?"
    return did_you_mean(name, _COLUMN_NAMES) if column.header else ""


def _word_column(column: Column) -> str | None:
    texts = [cell_text(cell) for cell in column.distinct[0] if cell != ""]
    for name, choose in CHOOSERS.items():
        with suppress(ValueError):
            if [choose(text) for text in texts]:
                return name
    return None
