"""The command line. Commands import what they need when they run, so that help is instant."""

import click

from api.cli import analyse, catalog, db, procurement, select, serve, token, upkeep
from api.cli.running import Program


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="clutchwright")
def main() -> None:
    """Select clutches and brakes from a catalog of makers' ratings.

    CLUTCHWRIGHT_DATABASE_URL names the database; the default is a file in your data folder.
    Exit status: 0 done, 1 nothing passes or might, 2 bad input.
    """


for _module in (select, analyse, serve, catalog, upkeep, token, db, procurement):
    for _command in _module.COMMANDS:
        main.add_command(_command)
