"""`clutchwright buyer`."""

from collections.abc import Callable
from typing import Any

import click

from api.cli.running import open_database, printable

_SETTINGS = {
    "--domain": "The Sender's domain; by default any.",
    "--from-identity": "The From Identity, where a network sends for several buyers.",
    "--currency": "For comparing offers, and a mixed cart's total.",
    "--cxml-unit": "The code for a piece in cXML, such as EACH; by default EA.",
    "--oci-unit": "The code for a piece in OCI; by default PCE.",
    "--supplier": "Show and sell only this supplier's offers; by default all.",
}
_IDENTITY = "cXML: the Sender's Identity. OCI: USERNAME."
_SECRET = "cXML: SharedSecret. OCI: PASSWORD."


def _settings(command: Callable[..., None]) -> Callable[..., None]:
    for flag, words in reversed(_SETTINGS.items()):
        command = click.option(flag, help=words)(command)
    return command


def _given(flags: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}


@click.group()
def buyer() -> None:
    """Register the purchasing systems that punch out by cXML or OCI."""


@buyer.command()
@click.argument("name")
@click.option("--identity", required=True, help=_IDENTITY)
@click.option("--secret", prompt=True, hide_input=True, help=f"{_SECRET} Asked for if left out.")
@_settings
def add(**flags: Any) -> None:
    """Register a buyer, for both protocols."""
    from catalog.procurement.punchout.buyers import NewBuyer, add_buyer
    from selector.quantities.fields import read

    new = read(NewBuyer, _given(flags))
    added = add_buyer(open_database(), new)
    click.echo(f"{printable(added['name'])} may now enter at /punchout/cxml and /punchout/oci.")


@buyer.command("change")
@click.argument("which", metavar="NAME")
@click.option("--name", help="A new name.")
@click.option("--identity", help=_IDENTITY)
@click.option(
    "--secret",
    prompt="New secret",
    prompt_required=False,
    hide_input=True,
    help=f"{_SECRET} Asked for if the flag has no value.",
)
@_settings
def change_buyer(which: str, **flags: Any) -> None:
    """Change a buyer's secret or settings. An empty value, as in --supplier "", lifts a limit."""
    from catalog.procurement.punchout import buyers
    from selector.quantities.fields import read

    if not (given := {name: value or None for name, value in _given(flags).items()}):
        raise click.UsageError("Say what to change, such as --secret or --supplier.")
    buyers.change_buyer(open_database(), printable(which), read(buyers.BuyerChange, given))
    click.echo("Changed.")


@buyer.command("list")
def list_buyers() -> None:
    """List the buyers, their identities and their suppliers."""
    from catalog.procurement.punchout import buyers
    from catalog.storage.paging import LONGEST_PAGE, Paging

    with open_database().reading() as connection:
        listed, _ = buyers.list_buyers(connection, Paging(limit=LONGEST_PAGE))
    for it in listed:
        line = f"{it['created_at']:%Y-%m-%d}  {it['name']}: {it['identity']}"
        if it["from_identity"]:
            line += f", from {it['from_identity']}"
        if it["supplier_id"]:
            line += f"; buys only from {it['supplier'] or 'a supplier that was removed'}"
        click.echo(printable(line))


@buyer.command("remove")
@click.argument("name")
def remove_buyer(name: str) -> None:
    """Remove a buyer, with its visits and the calculation sheets of its lines."""
    from catalog.procurement.punchout import buyers

    buyers.remove_buyer(open_database(), printable(name))
    click.echo("Removed.")
