"""Hold the rows' roles against what sheet names, titles and group names say about them."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from catalog.datasheets.text_columns import CHOOSERS
from catalog.datasheets.texts import TableTexts
from catalog.files.cells import NOT_PUBLISHED, Mask, cell_text
from catalog.files.findings import Findings
from catalog.files.tables.columns import Aside, Column, Table
from catalog.files.tables.headers import split_header
from selector.errors import quoted

_MENTIONS = {
    "clutch": re.compile("clutch|kupplung|クラッチ", re.IGNORECASE),
    "brake": re.compile(r"brake|bremsen?\b|ブレーキ", re.IGNORECASE),
}


def check_roles(
    table: Table, ratings: Sequence[Column], texts: TableTexts, findings: Findings
) -> None:
    _check_groups(ratings, texts, findings)
    if "role" in texts.defaulted and texts.defaulted["role"].any():
        default = texts.values["role"][int(texts.defaulted["role"].argmax())]
        _check_default(table, ratings, default, findings)


def _check_groups(ratings: Sequence[Column], texts: TableTexts, findings: Findings) -> None:
    """A combined unit is printed as one row, with its clutch's and its brake's columns."""
    grouped = [
        (column, group, role)
        for column in ratings
        for group in column.groups
        if (role := _role_mentioned(group))
    ]
    has_both = len({role for _, _, role in grouped}) > 1
    for column, group, role in grouped:
        roles = texts.values.get("role", [None] * len(column.cells))
        is_other = [it != role and (it is not None or has_both) for it in roles]
        if (np.array(is_other, bool) & _is_published(column)).any():
            message = (
                f"This column stands under {quoted(group)}, but not all its rows are for a {role}. "
                "Give a combined unit one row for each role, or import the file once for each "
                "role with the other's columns mapped to 'ignore'."
            )
            findings.faults.add(column.fault(message))


def _is_published(column: Column) -> Mask:
    cells, codes = column.distinct
    texts = (cell_text(cell).strip() for cell in cells)
    return np.array([bool(it) and not NOT_PUBLISHED.fullmatch(it) for it in texts], bool)[codes]


def _check_default(
    table: Table, ratings: Sequence[Column], default: str, findings: Findings
) -> None:
    # Where a group name is for the default role, the table is for both.
    groups = {aside.text for aside in table.asides if aside.is_group}
    checked = groups if default in map(_role_mentioned, groups) else set()
    checked |= {group for column in ratings for group in column.groups}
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
    roles = [role for role, pattern in _MENTIONS.items() if pattern.search(text)]
    return roles[0] if len(roles) == 1 else None


def _is_role(text: str) -> bool:
    with suppress(ValueError):
        return bool(CHOOSERS["role"](split_header(text).name))
    return False
