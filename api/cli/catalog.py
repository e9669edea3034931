"""`clutchwright catalog`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from api.cli.import_report import echo_report
from api.cli.running import (
    EXISTING_FILE,
    NEW_FILE,
    actor,
    echo_json,
    open_database,
    printable,
    read_file,
    write_file,
)
from selector.errors import Fault, InputError

_DEFAULTS = ("maker", "series", "role", "family", "source")


@click.group()
def catalog() -> None:
    """Import, export and look after the ratings."""


def table_options(command: Callable[..., None]) -> Callable[..., None]:
    """The options of any command that reads a table."""
    options = (
        click.option(
            "--decimal", type=click.Choice([".", ","]), help="Where the file leaves it open."
        ),
        click.option(
            "--encoding", help="Where the file leaves it open, such as cp1252 or shift_jis."
        ),
        click.option("--sheet", help="Read only this sheet, or table: 'page 9, table 1'."),
    )
    for option in reversed(options):
        command = option(command)
    return command


def mapping_of(entries: tuple[str, ...]) -> dict[str, str]:
    if any("=" not in entry for entry in entries):
        raise InputError(Fault("--map", 'Write it as "HEADER=COLUMN".'))
    return {header: column for header, _, column in (entry.rpartition("=") for entry in entries)}


@catalog.command("import")
@click.argument("file", type=EXISTING_FILE)
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@click.option(
    "--map",
    "mapping",
    multiple=True,
    metavar="HEADER=COLUMN",
    help="Such as 'T=static_torque [lbf*ft]'.",
)
@click.option("--maker", help="For rows that name none; likewise the next four.")
@click.option("--series")
@click.option("--role", help="clutch or brake.")
@click.option("--family", help="Such as dry_plate or spring_applied. A wrong one lists them all.")
@click.option("--source", help="Where the figures come from.")
@click.option("--pages", help="Read only these pages of a PDF, such as 9,13-17.")
@click.option("--model-pattern", help="Makes model names from bare sizes, such as 'FX{size}-B'.")
@click.option("--no-remember", is_flag=True, help="Use no remembered mapping, and keep none.")
@table_options
@click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")
def import_file(
    file: Path,
    dry_run: bool,
    mapping: tuple[str, ...],
    no_remember: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Import a maker's table: PDF, XLSX, XLS, ODS, CSV, TSV, HTML, JSON, or - for pasted text."""
    from catalog.files.limits import MOST_BYTES
    from catalog.files.options import ImportOptions
    from catalog.models.loading.file_import import read_import
    from selector.quantities.fields import read

    given = {name: value for name, value in flags.items() if value is not None}
    defaults = {name: given.pop(name) for name in _DEFAULTS if name in given}
    options = read(ImportOptions, given | {"defaults": defaults, "mapping": mapping_of(mapping)})
    data, database = read_file(file, MOST_BYTES), open_database()
    found = read_import(database, data, printable(file.name), options, not no_remember)
    report = found.run(database, actor(), dry_run)
    if as_json:
        echo_json(report)
        return
    echo_report(report)
    for header, column in () if dry_run else report["remembered"].items():
        click.echo(printable(f"Remembered for this maker: {header} = {column}"))


@catalog.command()
@click.option("--maker", help="List only this maker's.")
@click.option("--forget", "number", type=click.IntRange(1, 2**31 - 1), help="Forget this one.")
def mappings(maker: str | None, number: int | None) -> None:
    """List the column meanings that are remembered from imports, each with its number."""
    from catalog.models.loading.remembered import Memory, forget

    database = open_database()
    if number:
        gone = forget(database, number)
        click.echo(printable(f"Forgot {gone['header']} of {gone['maker']}."))
        return
    with database.reading() as connection:
        entries = Memory(connection).listed(maker)
    for it in entries:
        click.echo(printable(f"{it['id']:>5}  {it['maker']}: {it['header']} = {it['column']}"))
    if not entries:
        click.echo("No column is remembered.")


@catalog.command()
@click.argument("file", type=NEW_FILE)
def export(file: Path) -> None:
    """Write the catalog to FILE; its extension picks CSV, XLSX or JSON."""
    from catalog.models.exporter import FILE_FORMATS, export_catalog

    extension = file.suffix.lower().lstrip(".")
    if extension not in FILE_FORMATS:
        raise InputError(Fault(file.name, "The name must end in .csv, .xlsx or .json."))
    write_file(file, export_catalog(open_database(), extension))
    click.echo(f"Wrote {file}.")


@catalog.command()
@click.argument("file", type=NEW_FILE)
def template(file: Path) -> None:
    """Write an empty XLSX workbook to fill with ratings."""
    from catalog.datasheets.writer import template as empty_workbook

    write_file(file, empty_workbook())
    click.echo(f"Wrote {file}.")


@catalog.command()
def demo() -> None:
    """Add a fully rated example range with prices, by a fictional maker and supplier."""
    from catalog.models.demo import MAKER, demo_rows
    from catalog.models.importer import import_rows
    from catalog.procurement.price_lists.demo_prices import SUPPLIER, add_demo_prices

    database = open_database()
    click.echo(f"{MAKER} is a fictional maker: none of its products exists.")
    echo_report(import_rows(database, demo_rows(), actor(), "Fictional example range"))
    prices = add_demo_prices(database, actor())
    offered = prices["created"] + prices["updated"] + prices["unchanged"]
    click.echo(f"{SUPPLIER} is fictional too, and offers {offered} of them at invented prices.")


@catalog.command()
@click.option("--limit", type=click.IntRange(1, 1000), default=20, show_default=True)
def history(limit: int) -> None:
    """List the latest revisions."""
    from catalog.models.history import list_revisions
    from catalog.storage.paging import Paging

    with open_database().reading() as connection:
        revisions, _ = list_revisions(connection, Paging(limit=limit))
    for made in revisions:
        undone = f" (undone by {made['undone_by']})" if made["undone_by"] else ""
        what = printable(f"{made['action']}: {made['summary']}, by {made['actor']}{undone}")
        click.echo(f"{made['revision']:>5}  {made['at']:%Y-%m-%d %H:%M} UTC  {what}")


@catalog.command()
@click.argument("revision", type=click.IntRange(1, 2**31 - 1))
def undo(revision: int) -> None:
    """Take back a whole import of ratings or prices, edit, renaming, merge or update."""
    from catalog.models.undo import undo as undo_revision

    report = undo_revision(open_database(), revision, actor())
    click.echo(
        f"{report['restored']} restored, {report['removed']} removed. "
        f"This is revision {report['revision']}."
    )


COMMANDS = [catalog]
