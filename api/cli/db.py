"""`clutchwright db`."""

from pathlib import Path

import click

from api.cli.running import NEW_FILE, actor, open_database, refuse_missing_folder


@click.group()
def db() -> None:
    """Upgrade, back up and restore the database."""


@db.command()
def upgrade() -> None:
    """Bring the schema up to date. Every other command does so too."""
    from catalog.storage.connections import describe
    from catalog.storage.schema import known_versions

    database = open_database()
    where = describe(database.url)
    click.echo(
        f"{where} has schema {known_versions()[0]} and catalog revision {database.revision()}."
    )


@db.command()
@click.argument("file", type=NEW_FILE)
@click.option("--force", is_flag=True, help="Overwrite FILE, whatever it holds.")
def backup(file: Path, force: bool) -> None:
    """Write everything to FILE. The service may go on running."""
    from catalog.storage.backup import back_up, refuse_missing
    from catalog.storage.connections import database_url

    refuse_missing_folder(file)
    refuse_missing(database_url())
    back_up(open_database(with_builtin=False), file, force)
    click.echo(f"Backed up to {file}.")


@db.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--lost",
    is_flag=True,
    help="The database that FILE came from is gone. Skip every revision number it may have used.",
)
@click.pass_context
def restore(context: click.Context, file: Path, lost: bool) -> None:
    """Replace everything with the backup in FILE, from either kind of database."""
    from catalog.storage.backup import restore_and_report
    from catalog.storage.connections import describe
    from catalog.storage.transactions import Storage

    # It is not opened first, as it may be damaged.
    database = context.meta["database"] = Storage()
    context.call_on_close(database.close)
    restored = restore_and_report(database, file, actor(), lost)
    if restored.kept:
        click.echo(f"What the database held before is in {restored.kept}.")
    if restored.set_aside:
        click.echo(f"The database was damaged. What it held is in {restored.set_aside}.")
    # A mistyped path makes a new database, and only its name shows that.
    where = describe(database.url)
    click.echo(f"Restored into {where}. The catalog is at revision {database.revision()}.")
    if lost or restored.may_revive_tokens:
        click.echo("A token revoked since the backup may be live: see `clutchwright token list`.")


COMMANDS = [db]
