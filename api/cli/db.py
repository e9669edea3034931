"""`clutchwright db`."""

from pathlib import Path

import click

from api.cli.running import NEW_FILE, open_database, refuse_missing_folder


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
def backup(file: Path) -> None:
    """Write everything to FILE. The service may go on running."""
    from catalog.storage.backup import back_up

    refuse_missing_folder(file)
    back_up(open_database(), file)
    click.echo(f"Backed up to {file}.")


@db.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Replace everything with the backup in FILE, from either kind of database."""
    from catalog.storage.backup import restore as restore_from

    database = open_database(with_builtin=False)
    if kept := restore_from(database, file):
        click.echo(f"What the database held before is in {kept}.")
    click.echo(f"Restored catalog revision {database.revision()}.")


COMMANDS = [db]
