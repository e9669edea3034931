"""Hold the rows' roles and families against what sheet names, titles and group names say."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from catalog.datasheets.recognition.candidates import Candidate
from catalog.datasheets.recognition.parts import ideas_in
from catalog.datasheets.text_columns import CHOOSERS, family_named_in
from catalog.datasheets.texts import TableTexts
from catalog.datasheets.words import Ideas
from catalog.files.cells import NOT_PUBLISHED, Mask, cell_text
from catalog.files.findings import Findings
from catalog.files.tables.columns import Aside, Column, Table
from catalog.files.tables.headers import split_header
from selector.errors import quoted
from selector.products.ratings import ROLES


def check_roles(
    table: Table, candidates: Sequence[Candidate], texts: TableTexts, findings: Findings
) -> None:
    ratings = [it for it in candidates if it.is_rating]
    _check_groups([it for it in ratings if not it.is_settled or it.column.groups], texts, findings)
    if "role" in texts.defaulted and texts.defaulted["role"].any():
        default = texts.values["role"][int(texts.defaulted["role"].argmax())]
        _check_default(table, default, findings)


def check_family(table: Table, texts: TableTexts, findings: Findings) -> None:
    """A title is not used, as it may be about the motor, or about only a part of the design."""
    if "family" not in texts.defaulted or not texts.defaulted["family"].any():
        return
    default = texts.values["family"][int(texts.defaulted["family"].argmax())]
    titles = [it for it in table.asides if not it.is_below and (it.row or 0) <= table.header_at]
    for title in (Aside(table.grid.sheet or ""), *titles):
        if (family := family_named_in(title.text)) not in (None, default):
            message = (
                f"{quoted(title.text)} contradicts the default family, {default}, which the rows "
                f"were given. If they are {family}, import this table with that default."
            )
            findings.warnings.add(table.aside_fault(title, "family", message))


def _check_groups(ratings: Sequence[Candidate], texts: TableTexts, findings: Findings) -> None:
    """Where the rows have both roles, or none, each role's columns must keep to its own rows."""
    grouped = [(it.column, role) for it in ratings if (role := _one_role(it.parts.ideas))]
    has_both = len({role for _, role in grouped}) > 1
    for column, role in grouped:
        roles = texts.values.get("role", [None] * len(column.cells))
        is_other = [it != role and (it is not None or has_both) for it in roles]
        if (np.array(is_other, bool) & _is_published(column)).any():
            message = (
                f"This column is for a {role}, but not all its rows are. Give a combined unit "
                "one row for each role, or import the file once with each role as the default."
            )
            findings.faults.add(column.fault(message))


def _is_published(column: Column) -> Mask:
    cells, codes = column.distinct
    texts = (cell_text(cell).strip() for cell in cells)
    return np.array([bool(it) and not NOT_PUBLISHED.fullmatch(it) for it in texts], bool)[codes]


def _check_default(table: Table, default: str, findings: Findings) -> None:
    # A name over some columns is checked with those columns.
    checked = {group for column in table.columns for group in column.groups}
    titles = [it for it in table.asides if not it.is_below and it.text not in checked]
    for title in (Aside(table.grid.sheet or ""), *titles):
        if _role_mentioned(title.text) in (None, default):
            continue
        message = (
            f"{quoted(title.text)} contradicts the default role, {default}. Add a role column, "
            "or import each role's sheet or table with its own default."
        )
        # A longer text may only mention the other role, as in "Coils for brake motors".
        found = findings.faults if _is_role(title.text) else findings.warnings
        found.add(table.aside_fault(title, "role", message))


def _role_mentioned(text: str) -> str | None:
    return _one_role(ideas_in(text))


def _one_role(ideas: Ideas) -> str | None:
    roles = ideas.intersection(ROLES)
    return next(iter(roles)) if len(roles) == 1 else None


def _is_role(text: str) -> bool:
    with suppress(ValueError):
        return bool(CHOOSERS["role"](split_header(text).name))
    return False
