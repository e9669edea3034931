"""`clutchwright serve`."""

import click

from api.cli.running import open_database


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, envvar="CLUTCHWRIGHT_HOST")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    envvar="CLUTCHWRIGHT_PORT",
)
def serve(host: str, port: int) -> None:
    """Run the web pages and the API."""
    from api import server
    from api.app import create_app
    from api.observation import start_logging
    from api.settings import Settings
    from catalog.access.tokens import create_sign_in_link
    from catalog.builtin import update_is_waiting

    settings = Settings.from_environment()
    database = open_database()
    start_logging()

    def announce(bound_port: int) -> None:
        name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        address = f"http://{f'[{name}]' if ':' in name else name}:{bound_port}{settings.url_prefix}"
        click.echo(f"Clutchwright is at {address}/ and its API at {address}/docs")
        if secret := create_sign_in_link(database):
            click.echo(
                f"No token exists yet. This link signs you in once: {address}/sign-in/{secret}"
            )
        if update_is_waiting(database):
            click.echo(
                "New built-in ratings are waiting. Run `clutchwright catalog update --dry-run` "
                "to see them, or use the button on the Catalog page."
            )

    server.serve(create_app(database, settings), host, port, announce)


COMMANDS = [serve]
