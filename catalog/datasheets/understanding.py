"""One table of ratings: what its columns mean, and the rows that it gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from catalog.datasheets.headers import READABLE, Meaning
from catalog.datasheets.mapping import ColumnMapping
from catalog.datasheets.meanings import choices, rating_meanings, report, text_meanings
from catalog.datasheets.notation import plain_figures
from catalog.datasheets.numbers import read_table_ratings
from catalog.datasheets.pairs import halves
from catalog.datasheets.recognition.candidates import Candidate
from catalog.datasheets.recognition.rules import MAPPED
from catalog.datasheets.roles import check_family, check_roles
from catalog.datasheets.text_columns import TEXT_COLUMNS
from catalog.datasheets.texts import Kinds, TableTexts, read_table_texts
from catalog.files.findings import Findings
from catalog.files.tables.asides import check_asides
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.decimals import Decimals
from catalog.files.tables.finder import lack_of_key
from catalog.files.tables.merges import spread_merged
from catalog.files.tables.previews import PreviewTable, preview_table
from catalog.records import FileRow
from selector.errors import Fault, quoted


@dataclass(frozen=True)
class Understood:
    """`figures` are the columns to read as ratings. `findings` are those made so far."""

    table: Table
    candidates: list[Candidate]
    texts: TableTexts
    kinds: Kinds
    figures: list[tuple[Column, Meaning]]
    findings: Findings

    @property
    def passed_over(self) -> list[Candidate]:
        """Columns with something in them that nothing else gives."""
        return [
            it
            for it in self.candidates
            if not it.meaning and it.likely[:1] != ["model"] and (it.column.cells != "").any()
        ]

    def rows(self, decimals: Decimals, findings: Findings) -> list[FileRow]:
        table = self.table
        findings.take(self.findings)
        ratings = read_table_ratings(self.figures, decimals, findings)
        meanings = [it.meaning for it in self.candidates if it.meaning]
        check_asides(table, findings, [it.spec for it in meanings if it.rank == MAPPED])
        check_roles(table, self.candidates, self.texts, findings)
        check_family(table, self.texts, findings)
        model = next((it.column for it in self.candidates if it.name == "model"), None)
        if model is None:
            findings.faults.add(lack_of_key(table, "model"))
        if model is None or findings.faults:
            return []
        values = self.texts.values | ratings.values
        sheet, speeds = table.grid.sheet, ratings.curve_speeds
        rows = [
            FileRow(dict(zip(values, record, strict=False)), at, sheet, speeds, None, defaulted)
            for at, defaulted, record in zip(
                table.records_at.tolist(),
                self.texts.defaulted_names(len(table)),
                zip(*values.values(), strict=True),
                strict=True,
            )
        ]
        for record, row in enumerate(rows if table.transposed else ()):
            row.row, row.column = model.place(record)
        for name, records in ratings.whole.items():
            for row in (rows[record] for record in records):
                row.curve_speeds = {
                    other: at for other, at in row.curve_speeds.items() if other != name
                }
        if any(it.crosswise is not None and it.rank < MAPPED - 15 for it in meanings):
            for record in np.flatnonzero(~self.kinds.has_actuation).tolist():
                rows[record].by_coil = True
        return rows

    def preview(self, faults: list[Fault], warnings: list[Fault]) -> PreviewTable:
        specs = [it.meaning.spec if it.meaning else None for it in self.candidates]
        shown = preview_table(self.table, specs, faults, warnings)
        columns = [
            replace(column, likely=choices(it), doubtful=it.is_doubtful or bool(it.confirm))
            for column, it in zip(shown.columns, self.candidates, strict=True)
        ]
        return replace(shown, columns=columns)


def understand(
    table: Table, mapping: ColumnMapping, defaults: Mapping[str, str], model_pattern: str | None
) -> Understood:
    findings = Findings()
    candidates = text_meanings(table, mapping)
    _name_columns(candidates)
    named = [(it.column, it.name) for it in candidates if it.name in TEXT_COLUMNS]
    prefix = next((it.parts.prefix for it in candidates if it.name == "model"), "")
    pattern = model_pattern or (prefix and prefix + "{size}")
    texts = read_table_texts(table, named, defaults, findings, pattern)
    kinds = texts.kinds(len(table))
    candidates = rating_meanings(table, candidates, kinds, mapping)
    _name_columns(candidates)
    report(candidates, findings)
    footnotes = [aside.text for aside in table.asides if aside.is_below]
    ratings = [it for it in candidates if it.is_rating]
    figures = [pair for it in ratings for pair in _figures(it, kinds, footnotes, findings)]
    table = replace(table, columns=[it.column for it in candidates])
    return Understood(table, candidates, texts, kinds, figures, findings)


def _name_columns(candidates: list[Candidate]) -> None:
    for it in candidates:
        if it.column.name != (name := it.name or None):
            it.column = replace(it.column, name=name)


def _figures(
    it: Candidate, kinds: Kinds, footnotes: list[str], findings: Findings
) -> Iterator[tuple[Column, Meaning]]:
    """A column gives two where its cells have two units, or its rows two kinds of actuation."""
    meaning, column = it.meaning, it.column
    if meaning is None or meaning.problem:
        return
    if not it.parts.is_literal:
        column = spread_merged(column, findings)
    readings = [(column, meaning)]
    both = halves(column) if meaning.twin_units or not meaning.unit else None
    if both:
        twins = meaning.twin_units or ("", "")
        readings = [
            (half, replace(meaning, unit=unit)) for half, unit in zip(both, twins, strict=False)
        ]
    elif meaning.twin_units and meaning.rank < MAPPED and (column.cells != "").any():
        two = " and ".join(map(quoted, meaning.twin_units[:2]))
        message = f"This header has two units, {two}, and not all its cells two figures. Keep one."
        findings.faults.add(column.fault(message))
        return
    for column, meaning in readings:
        column = plain_figures(column, READABLE[meaning.name], findings, footnotes)
        if meaning.crosswise and kinds.is_mixed:
            crosswise = replace(column, cells=np.where(kinds.power_off, column.cells, ""))
            yield crosswise, replace(meaning, name=meaning.crosswise)
            column = replace(column, cells=np.where(kinds.power_off, "", column.cells))
        yield column, meaning
