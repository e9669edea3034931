"""The text columns of one table of ratings, completed by the caller's defaults."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from catalog.datasheets.printed_names import check_lone_prefix, plain_names
from catalog.datasheets.text_columns import CHOOSERS, PROSE_COLUMNS, TEXT_COLUMNS, family_named_in
from catalog.files.cells import DASHES, Cells, Mask
from catalog.files.findings import Findings
from catalog.files.options import SIZE_PLACE
from catalog.files.tables.columns import Column, Table
from catalog.files.tables.values import checked_text, read_texts
from selector.errors import Fault, did_you_mean, quoted
from selector.products.ratings import USUAL_ACTUATION

_REQUIRED = {"maker": "Fill it in, or give a default maker.", "model": "Fill it in."}
_NAMES = ("maker", "series", "model", "built_into", "set")
_WITH_DEFAULTS = tuple(name for name in TEXT_COLUMNS if name != "model")


@dataclass(frozen=True)
class Kinds:
    """What a table's records are. `role` is set where they all have the same."""

    families: frozenset[str]
    role: str | None
    power_off: Mask
    has_actuation: Mask

    @property
    def is_mixed(self) -> bool:
        return bool(self.power_off.any() and not self.power_off.all())


@dataclass(frozen=True)
class TableTexts:
    """`values` has a list for each text that the table has a column or a default for.

    `defaulted` marks, for each default, the records that took it.
    """

    values: dict[str, list[Any]]
    defaulted: dict[str, Mask]

    def kinds(self, records: int) -> Kinds:
        nothing = [None] * records
        families, roles = self.values.get("family", nothing), set(self.values.get("role", ()))
        actuations = np.array(self.values.get("actuation", nothing), dtype=object)
        usual = np.array(list(map(USUAL_ACTUATION.get, families)), dtype=object)
        actuations = np.where(_is_none(actuations), usual, actuations)
        return Kinds(
            frozenset(family or "" for family in set(families)) if any(families) else frozenset(),
            roles.pop() if len(roles) == 1 else None,
            actuations == "power_off",
            ~_is_none(actuations),
        )

    def defaulted_names(self, records: int) -> list[frozenset[str]]:
        """For each record. Those that took the same defaults share one set."""
        codes = np.zeros(records, np.intp)
        for bit, taken in enumerate(self.defaulted.values()):
            codes[taken] |= 1 << bit
        sets = {
            code: frozenset(name for bit, name in enumerate(self.defaulted) if code >> bit & 1)
            for code in np.unique(codes).tolist()
        }
        return [sets[code] for code in codes.tolist()]


def read_defaults(given: Mapping[str, str], findings: Findings) -> dict[str, str]:
    defaults = {}
    for name, text in given.items():
        try:
            if name not in _WITH_DEFAULTS:
                hint = did_you_mean(name, _WITH_DEFAULTS)
                raise ValueError(f"Defaults are for {', '.join(_WITH_DEFAULTS)}.{hint}")
            if text:
                defaults[name] = CHOOSERS.get(name, str)(checked_text(text, name in PROSE_COLUMNS))
        except ValueError as error:
            findings.faults.add(Fault(f"defaults.{name}", str(error)))
    return defaults


def read_table_texts(
    table: Table,
    named: Sequence[tuple[Column, str]],
    defaults: Mapping[str, str],
    findings: Findings,
    model_pattern: str | None = None,
) -> TableTexts:
    columns: dict[str, Column] = {}
    for column, name in named:
        if columns.setdefault(name, column) is not column:
            message = (
                f"This column was not read, as {quoted(columns[name].label)} is also {name}. "
                "Map one of them to 'ignore'."
            )
            if name == "model":
                message += " If that holds a prefix, give it as a model pattern such as FX-{size}."
            # The first of two notes is read. Of two names, neither can be trusted.
            found = findings.warnings if name in PROSE_COLUMNS else findings.faults
            found.add(column.fault(message))
    for name in filter(columns.__contains__, _NAMES):
        columns[name] = plain_names(columns[name], name, table, findings)
    normalisers = CHOOSERS | (
        {"model": partial(model_name, model_pattern)} if model_pattern else {}
    )
    texts = {
        name: read_texts(
            column,
            findings,
            prose=name in PROSE_COLUMNS,
            required=name in _REQUIRED,
            normalise=normalisers.get(name, str),
        )
        for name, column in columns.items()
    }
    if "model" in columns:
        check_lone_prefix(columns["model"], texts["model"].tolist(), findings)
    _unmerge(columns, texts, defaults, findings)
    if (
        "family" not in texts
        and (headed := _families_by_heading(table, defaults, findings)) is not None
    ):
        texts["family"] = headed
    defaulted = {}
    for name, default in defaults.items():
        values = texts.setdefault(name, np.full(len(table), None, dtype=object))
        defaulted[name] = _is_none(values)
        values[defaulted[name]] = default
    for name, mend in _REQUIRED.items():
        if name in columns:
            lacking = _is_none(texts[name])
            lacking[lacking] = [_is_blank(cell) for cell in columns[name].cells[lacking]]
            columns[name].report(findings.faults, lacking, f"The {name} is missing. {mend}")
    if "maker" not in texts and len(table):
        message = "The table has no maker column. Add one, or give a default maker."
        findings.faults.add(table.fault("maker", message))
    return TableTexts({name: values.tolist() for name, values in texts.items()}, defaulted)


def _families_by_heading(
    table: Table, defaults: Mapping[str, str], findings: Findings
) -> Cells | None:
    """A heading between the rows, such as `Permanent magnet brakes`, holds up to the next one."""
    families = np.full(len(table), None, dtype=object)
    for aside in table.asides if len(table) and not table.transposed else ():
        if aside.row is None or aside.is_below or aside.row <= table.header_at:
            continue
        family = family_named_in(aside.text)
        families[table.records_at > aside.row] = (
            None if family == defaults.get("family") else family
        )
        if family and family != defaults.get("family"):
            message = f"The rows under {quoted(aside.text)} were read as the family {family}."
            findings.warnings.add(table.aside_fault(aside, "family", message))
    return None if _is_none(families).all() else families


def model_name(pattern: str, size: str) -> str:
    """
    >>> model_name("FX{size:3}/B", "90"), model_name("FX{size}/B", "FX120/B")
    ('FX090/B', 'FX120/B')
    """
    before, digits, after = SIZE_PLACE.split(pattern)
    size = size.removeprefix(before).removesuffix(after).strip() or size
    return checked_text(before + size.zfill(int(digits or 0)) + after, prose=False)


def _is_none(values: Cells) -> Mask:
    found: Mask = np.equal(values, np.array(None))
    return found


def _is_blank(cell: object) -> bool:
    return isinstance(cell, str) and (not cell or bool(DASHES.fullmatch(cell.strip())))


def _unmerge(
    columns: Mapping[str, Column],
    texts: dict[str, Cells],
    defaults: Mapping[str, str],
    findings: Findings,
) -> None:
    """Merged cells become one filled cell and empty ones when they are copied or saved as text.

    An empty series is also simply left out, so it is filled only where the maker is not
    written either.
    """
    may_fill: Mask | bool = True
    for name in ("maker", "series"):
        column = columns.get(name)
        if column is None or column.grid.keyed:
            continue
        is_empty = column.cells == ""
        above = np.maximum.accumulate(np.where(is_empty, 0, np.arange(len(is_empty))))
        if name == "series" and "maker" in columns:
            # A new maker ends the series before it.
            starts = ~is_empty | (columns["maker"].cells != "")
            above = np.maximum.accumulate(np.where(starts, np.arange(len(starts)), 0))
        is_repeated = ~is_empty[1:] & (column.cells[1:] == column.cells[:-1])
        fill = is_empty & ~is_empty[above] & may_fill
        if name not in defaults and fill.any() and not is_repeated.any():
            texts[name][fill] = texts[name][above[fill]]
            message = f"Empty {name} cells were read as merged, and take the {name} before them."
            findings.warnings.add(column.fault(message, int(fill.argmax())))
        may_fill = is_empty
