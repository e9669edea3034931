"""Prints what an import of ratings or of prices did, or would do."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import click

from api.cli.running import printable
from selector.errors import Fault

if TYPE_CHECKING:
    from catalog.models.importer import ImportReport
    from catalog.procurement.price_lists.reports import PriceReport

_COUNTS = {
    "created": "created",
    "updated": "updated",
    "unchanged": "unchanged",
    "unmatched": "without a model",
}


def echo_report(report: "ImportReport | PriceReport") -> None:
    for warning in report["warnings"]:
        click.echo(f"Warning: {printable(Fault(**warning))}", err=True)
    for line in _lines(report):
        click.echo(line)


def _lines(report: Mapping[str, Any]) -> Iterator[str]:
    for name in report.get("new_suppliers", ()):
        yield f"New supplier: {printable(name)}"
    counts = ", ".join(f"{report[key]} {label}" for key, label in _COUNTS.items() if key in report)
    if report["dry_run"]:
        for change in report["changes"]:
            yield from map(printable, _change_lines(change))
        yield f"Dry run, nothing written: {counts}."
    else:
        revision = f" This is revision {report['revision']}." if report["revision"] else ""
        yield f"{counts}.{revision}"


def _change_lines(change: Mapping[str, Any]) -> Iterator[str]:
    supplier = f", {change['supplier']}" if "supplier" in change else ""
    yield f"{change['change'][:-1].capitalize()} {change['maker']} {change['model']}{supplier}"
    for it in change["differences"]:
        old, new = ("(none)" if value in (None, "") else value for value in (it["old"], it["new"]))
        unit = it.get("unit") and f"[{it['unit']}]"
        name = " ".join(filter(None, (it.get("role"), it["field"], unit)))
        yield f"    {name}: {old} -> {new}"
