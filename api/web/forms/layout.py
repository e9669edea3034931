"""Turns a form's flat fields into a nested request, and back."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from werkzeug.datastructures import MultiDict

from api.web.forms.form import Form
from api.web.forms.inputs import Input
from selector.errors import Fault, did_you_mean, quoted
from selector.quantities.fields import LONGEST_NAME

Values = MultiDict[str, str]

_ROW_FIELD = re.compile(r"([\w.]+)\[([0-9]{1,4})\]\.(\w+)")
# In an address, `units` chooses between SI and US units.
RENAMED = {"units": "unit_count"}
_WHOLE = re.compile(r"[+-]?[0-9]{1,15}")


@dataclass(frozen=True)
class RowKind:
    label: str
    inputs: Sequence[Input]


@dataclass(frozen=True)
class Row:
    name: str
    label: str
    inputs: Sequence[Input]


@dataclass(frozen=True)
class Rows:
    """A list in the request. Where its members are of several kinds, the field `tag` says which."""

    name: str
    label: str
    kinds: Mapping[str, RowKind]
    tag: str = ""

    def of(self, values: Values) -> list[Row]:
        rows = []
        for index, cells in enumerate(self.cells(values).values()):
            name = f"{self.name}[{index}]"
            kind = self.kinds.get(cells.get(self.tag, ""), RowKind("Unknown", ()))
            tags = [Input(self.tag, self.tag, "hidden")] if self.tag else []
            inputs = [each.within(name) for each in (*tags, *kind.inputs)]
            rows.append(Row(name, f"{index + 1}. {kind.label}", inputs))
        return rows

    def cells(self, values: Values) -> dict[int, dict[str, str]]:
        rows: dict[int, dict[str, str]] = {}
        for name, value in values.items():
            if (match := _ROW_FIELD.fullmatch(name)) and match[1] == self.name:
                rows.setdefault(int(match[2]), {})[match[3]] = value
        return dict(sorted(rows.items()))


@dataclass(frozen=True)
class Layout:
    """`others` are the names in the address that are the page's own, and not of the request."""

    inputs: Mapping[str, Input]
    lists: Sequence[Rows] = ()
    others: Sequence[str] = ("units",)

    def fill(self, given: Values) -> Form:
        """The form with its rows numbered from 0, after any `add` or `remove` button."""
        form = Form(MultiDict())
        names = {rows.name for rows in self.lists}
        for name, values in given.lists():
            if name in self.inputs and self.inputs[name].kind == "lines":
                form.values[name] = "\n".join(values)
            elif not ((match := _ROW_FIELD.fullmatch(name)) and match[1] in names):
                form.values.setlist(name, values)
        for rows in self.lists:
            self._fill_rows(form, rows, given)
        return self.with_faults(form, self._strays(form.values))

    def _fill_rows(self, form: Form, rows: Rows, given: Values) -> None:
        removed = given.get("remove", "")
        kept = [cells for at, cells in rows.cells(given).items() if f"{rows.name}[{at}]" != removed]
        if removed.partition("[")[0] == rows.name:
            form.focus = rows.name
        name, _, kind = given.get("add", "").partition(":")
        if name == rows.name and kind in rows.kinds:
            first = rows.kinds[kind].inputs[0].name
            form.focus = f"{rows.name}[{len(kept)}].{first}"
            kept.append({first: ""} | ({rows.tag: kind} if rows.tag else {}))
        for index, cells in enumerate(kept):
            form.values.update({f"{rows.name}[{index}].{key}": text for key, text in cells.items()})

    def inputs_of(self, values: Values) -> Mapping[str, Input]:
        """The controls outside the lists, as they are labelled for these values."""
        return self.inputs

    def controls(self, values: Values) -> dict[str, Input]:
        """Those of the rows included, which are labelled with their row."""
        return dict(self.inputs_of(values)) | {
            each.name: replace(each, label=f"{rows.label} {row.label}: {each.label.lower()}")
            for rows in self.lists
            for row in rows.of(values)
            for each in row.inputs
        }

    def _strays(self, values: Values) -> Iterator[Fault]:
        """A mistyped address must not quietly give the answer to another question."""
        controls = self.controls(values)
        for name, given in values.lists():
            if name in (*self.others, "add", "remove") or not any(given):
                continue
            if name not in controls:
                hint = did_you_mean(name, controls)
                yield Fault("", f"The address has an unknown field, {quoted(name)}.{hint}")
            elif len(set(given)) > 1 and controls[name].kind != "choices":
                yield Fault(name, "The address gives this twice. Keep one.")

    def request(self, form: Form) -> dict[str, Any]:
        """As the API would be sent it, with each quantity as it was typed."""
        document: dict[str, Any] = {}
        for each in self.inputs.values():
            if (value := _value(each, form.values)) is not None:
                _put(document, each.name, value)
        for rows in self.lists:
            members = [
                {
                    each.name.rpartition(".")[2]: value
                    for each in row.inputs
                    if (value := _value(each, form.values)) is not None
                }
                for row in rows.of(form.values)
            ]
            if members:
                _put(document, rows.name, members)
        return document

    def with_faults(self, form: Form, faults: Iterable[Fault]) -> Form:
        """A fault of a whole group stands at the group's first control."""
        labels = {name: each.label for name, each in self.controls(form.values).items()}
        labels |= {rows.name: rows.label for rows in self.lists}
        placed = [replace(fault, field=_nearest(fault.field, labels)) for fault in faults]
        return replace(form, faults=placed, labels=labels, focus="" if placed else form.focus)


def is_rearranging(given: Values) -> bool:
    """Whether the user asked for a machine's form or for a row more or less, and no answer."""
    return "add" in given or "remove" in given or given.keys() - {"units"} == {"mechanism.kind"}


def flattened(document: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """A request's fields under the names of their controls.

    >>> list(flattened({"load": {"parts": [{"subtract": True}]}, "filter": {"maker": ["A", "B"]}}))
    [('load.parts[0].subtract', 'true'), ('filter.maker', 'A'), ('filter.maker', 'B')]
    """
    if isinstance(document, dict):
        for key, value in document.items():
            yield from flattened(value, f"{path}.{key}" if path else RENAMED.get(key) or key)
    elif isinstance(document, list):
        for index, value in enumerate(document):
            yield from flattened(value, f"{path}[{index}]" if isinstance(value, dict) else path)
    elif document is not None:
        yield path, str(document).lower() if isinstance(document, bool) else str(document)


def _value(control: Input, values: Values) -> Any:
    text = values.get(control.name, "").replace("\r\n", "\n").strip()
    if not text:
        return None
    if control.kind == "choices":
        return [choice for choice in values.getlist(control.name) if choice.strip()]
    if control.kind == "lines":
        return [line.strip() for line in text.split("\n") if line.strip()]
    if control.kind == "switch" or control.options.keys() == {"true", "false"}:
        return {"true": True, "false": False}.get(text, text)
    return int(text) if control.kind == "whole" and _WHOLE.fullmatch(text) else text


def _put(document: dict[str, Any], path: str, value: Any) -> None:
    *groups, key = path.split(".")
    for group in groups:
        document = document.setdefault(group, {})
    document[key] = value


def _nearest(field: str, names: Mapping[str, str]) -> str:
    if field in names or not field:
        return field
    related = (n for n in names if n.startswith(f"{field}.") or field.startswith(f"{n}["))
    return next(related, field[:LONGEST_NAME])
