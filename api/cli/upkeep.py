"""The commands of `clutchwright catalog` that update, rename, merge and delete."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import click

from api.cli.catalog import catalog
from api.cli.running import actor, echo_json, open_database, printable

if TYPE_CHECKING:
    from catalog.database import Database
    from catalog.models.upkeep.merging import KeptValue, UpkeepReport

_as_json = click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")


def _echo(text: str) -> None:
    click.echo(printable(text))


def _amount(value: Any, unit: str | None) -> str:
    if isinstance(value, list):
        return "; ".join(f"{_amount(height, unit)} at {speed:g} rpm" for speed, height in value)
    if isinstance(value, int | float):
        return f"{value:g} {unit or ''}".rstrip()
    return "nothing" if value is None else repr(value)


def _echo_kept(heading: str, kept: "list[KeptValue]", other: str) -> None:
    if kept:
        _echo(heading)
    for it in kept:
        value, instead = (_amount(each, it["unit"]) for each in (it["value"], it["other"]))
        field = " ".join(filter(None, (it["role"], it["field"])))
        _echo(f"  {it['maker']} {it['model']}, {field}: {value} ({other}: {instead})")


def _echo_report(report: "UpkeepReport", as_json: bool) -> None:
    if as_json:
        echo_json(report)
        return
    _echo_kept("Where the two differed, these values stay:", report["kept"], "the duplicate")
    _echo(
        f"Models: {report['changed']} changed, {report['removed']} removed. "
        f"Offers moved: {report['offers_moved']}. This is revision {report['revision']}."
    )


def _corrections(differences: Iterable[Any]) -> Iterable[str]:
    for it in differences:
        was, now = (_amount(it[side], it["unit"]) for side in ("old", "new"))
        is_prose = it["field"] in ("source", "note")
        yield it["field"] if is_prose else f"{it['field']} {was} -> {now}"


@click.command()
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@_as_json
def update(dry_run: bool, as_json: bool) -> None:
    """Bring in this release's new and corrected built-in ratings. What you changed stays."""
    from catalog.builtin.update import update_builtin

    report = update_builtin(open_database(), actor(), dry_run)
    if as_json:
        echo_json(report)
        return
    new = Counter(it["maker"] for it in report["changes"] if it["change"] == "created")
    for maker, count in sorted(new.items()):
        _echo(f"New: {count} of {maker}")
    for it in report["changes"]:
        if it["change"] == "updated":
            _echo(f"{it['maker']} {it['model']}: {', '.join(_corrections(it['differences']))}")
    _echo_kept("Your own values stay:", report["kept"], "built-in")
    for skipped in report["skipped"]:
        _echo(f"Skipped {skipped['maker']} {skipped['model']}: {skipped['reason']}")
    counts = "{created} created, {updated} updated, {unchanged} unchanged".format_map(report)
    if dry_run:
        _echo(f"{counts}. This was a dry run, and nothing was stored.")
    elif report["revision"]:
        _echo(f"{counts}. This is revision {report['revision']}.")
    else:
        _echo("The built-in ratings are up to date.")


@click.command("rename-maker")
@click.argument("maker")
@click.argument("to")
@_as_json
def rename_maker(as_json: bool, **given: str) -> None:
    """Rename MAKER. Later imports know the old name."""
    from catalog.models.upkeep import renaming
    from selector.quantities.fields import read

    asked = read(renaming.MakerRenaming, given)
    _echo_report(renaming.rename_maker(open_database(), asked, actor()), as_json)


@click.command("rename-series")
@click.argument("maker")
@click.argument("series")
@click.argument("to")
@_as_json
def rename_series(as_json: bool, **given: str) -> None:
    """Rename a SERIES of MAKER. Later imports know the old name."""
    from catalog.models.upkeep import renaming
    from selector.quantities.fields import read

    asked = read(renaming.SeriesRenaming, given)
    _echo_report(renaming.rename_series(open_database(), asked, actor()), as_json)


@click.command("merge-makers")
@click.argument("maker")
@click.argument("into")
@_as_json
def merge_makers(as_json: bool, **given: str) -> None:
    """Give the models of MAKER to the maker INTO, and merge those of the same name."""
    from catalog.models.upkeep import renaming
    from selector.quantities.fields import read

    asked = read(renaming.MakerMerging, given)
    _echo_report(renaming.merge_makers(open_database(), asked, actor()), as_json)


@click.command()
@click.argument("maker")
@click.argument("model")
@click.argument("into")
@click.option("--into-maker", help="The maker of INTO, where that is another.")
@_as_json
def merge(maker: str, model: str, into: str, into_maker: str | None, as_json: bool) -> None:
    """Merge MODEL, a duplicate, into the model INTO, with its offers."""
    from catalog.models.upkeep.merging import merge_models

    database = open_database()
    ids = _id_of(database, maker, model), _id_of(database, into_maker or maker, into)
    _echo_report(merge_models(database, *ids, None, actor()), as_json)


@click.command()
@click.argument("maker")
@click.argument("model")
@_as_json
def delete(maker: str, model: str, as_json: bool) -> None:
    """Delete a MODEL that no offer, saved selection or requisition refers to."""
    from catalog.models.upkeep.deleting import delete_model

    database = open_database()
    _echo_report(delete_model(database, _id_of(database, maker, model), None, actor()), as_json)


def _id_of(database: "Database", maker: str, model: str) -> int:
    from catalog.models.store import id_of

    with database.reading() as connection:
        return id_of(connection, printable(maker), printable(model))


@click.command()
def duplicates() -> None:
    """List the makers and models whose names differ only in spelling."""
    from catalog.models.upkeep.names import find_duplicates

    with open_database().reading() as connection:
        found = find_duplicates(connection)
    for group in found:
        title = f"Models of {group['models'][0]['maker']}" if group["models"] else "Makers"
        names = group["makers"] or [it["model"] for it in group["models"]]
        _echo(f"{title}: {', '.join(map(repr, names))}")
    if not found:
        _echo("No names look alike.")


for _command in (update, rename_maker, rename_series, merge_makers, merge, delete, duplicates):
    catalog.add_command(_command)

COMMANDS: list[click.Command] = []
