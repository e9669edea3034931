"""`clutchwright token`."""

import click

from api.cli.running import open_database, printable


@click.group()
def token() -> None:
    """Issue and revoke tokens."""


@token.command()
@click.argument("name")
@click.option("--role", type=click.Choice(["viewer", "editor", "admin"]), required=True)
def create(name: str, role: str) -> None:
    """Print a new token. It is not shown again."""
    from catalog.access.tokens import NewToken, create_token
    from selector.quantities.fields import read

    new = read(NewToken, {"name": name, "role": role})
    click.echo(create_token(open_database(), new)["token"])


@token.command("list")
def list_all() -> None:
    """List the tokens' names and roles."""
    from catalog.access.tokens import list_tokens
    from catalog.storage.paging import LONGEST_PAGE, Paging

    with open_database().reading() as connection:
        listed, _ = list_tokens(connection, Paging(limit=LONGEST_PAGE))
    for entry in listed:
        state = "revoked" if entry["revoked_at"] else "live"
        note = "  (signed in by the one-time link)" if entry["by_link"] else ""
        click.echo(
            f"{entry['created_at']:%Y-%m-%d}  {entry['role']:6}  {state:7}  "
            f"{printable(entry['name'])}{note}"
        )


@token.command()
@click.argument("name")
def revoke(name: str) -> None:
    """Revoke a token, and sign out the browsers that used it."""
    from catalog.access.tokens import revoke_token

    revoke_token(open_database(), printable(name))
    click.echo("Revoked.")


COMMANDS = [token]
