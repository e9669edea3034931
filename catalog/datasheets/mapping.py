"""The caller's mapping from a file's headers to the catalog's columns."""

from collections.abc import Iterable, Mapping

from catalog.datasheets.headers import READABLE, Meaning, likely_names, mapped, recognise
from catalog.datasheets.recognition.parts import take_apart
from catalog.datasheets.recognition.rules import MAPPED
from catalog.datasheets.text_columns import TEXT_COLUMNS
from catalog.files.findings import Findings
from catalog.files.options import IGNORE
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.headers import split_header
from catalog.files.tables.layout import Vocabulary
from selector.errors import Fault, did_you_mean, quoted
from selector.quantities.numerals import plain_text

COLUMN_NAMES = (*TEXT_COLUMNS, *READABLE)

_IGNORED = Meaning(IGNORE, MAPPED)


class ColumnMapping:
    """The caller's mapping over the built-in names. Its faults are noted in `findings`.

    A `remembered` mapping gives way to it, and may name headers that the file lacks.
    """

    def __init__(
        self,
        mapping: Mapping[str, str],
        findings: Findings,
        remembered: Mapping[str, str] | None = None,
    ) -> None:
        self._findings = findings
        self._written = {_header_key(header): header for header in mapping}
        self._remembered = remembered or {}
        both = {**self._remembered, **mapping}
        self._specs = {_header_key(header): self._spec(spec) for header, spec in both.items()}
        self.vocabulary = Vocabulary(self._name, "model", frozenset(TEXT_COLUMNS), _likely_name)

    def _spec(self, text: str) -> Meaning:
        meaning = _IGNORED if text.casefold() == IGNORE else recognise(text)
        if meaning is None:
            hint = did_you_mean(split_header(text).name, COLUMN_NAMES)
            problem = f"{quoted(text)} is not a column, or only a curve takes a speed.{hint}"
        elif meaning.twin_units:
            problem = f"{quoted(text)} has two units. Keep one."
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

    def meaning(self, column: Column) -> Meaning | None:
        """What the column is mapped to, if it is."""
        spec = self._mapped(*_names_of(column))
        return spec and mapped(spec, column.header)

    def _used(self, columns: Iterable[Column]) -> set[str]:
        return (
            {key for it in columns for key in self._keys(*_names_of(it))} if self._specs else set()
        )

    def remembered_in(self, tables: Iterable[Table]) -> dict[str, str]:
        """The remembered entries that these tables were read by."""
        used = self._used(it for table in tables for it in table.columns) - self._written.keys()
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


def _names_of(column: Column) -> tuple[str, ...]:
    """A header may be named whole, by one of its lines, or without its line of symbols."""
    without_symbol = " ".join(column.parts[:1] + column.parts[2:])
    return (column.label, column.header, *column.parts, without_symbol)


def _likely_name(header: str) -> str | None:
    return next(iter(likely_names(take_apart(header))), None)


def _header_key(header: str) -> str:
    return plain_text(header).casefold().replace(" ", "").replace("_", "")
