"""`clutchwright prices` and `rate`."""

from io import BytesIO
from pathlib import Path
from typing import Any

import click

from api.cli.buyers import buyer
from api.cli.catalog import mapping_of, table_options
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


def _given(flags: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}


@click.group()
def prices() -> None:
    """Import suppliers' price lists, and export BMEcat."""


@prices.command("import")
@click.argument("file", type=EXISTING_FILE)
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@click.option("--supplier", help="For lines that name none; in BMEcat, in place of the file's.")
@click.option("--maker", help="For lines that name none.")
@click.option("--currency", help="For prices that show none.")
@click.option(
    "--territory", help="Your country's code, such as DE, where prices differ by country."
)
@click.option(
    "--map", "mapping", multiple=True, metavar="HEADER=COLUMN", help="Such as 'Netto=price [EUR]'."
)
@table_options
@click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")
def import_file(
    file: Path, dry_run: bool, mapping: tuple[str, ...], as_json: bool, **flags: Any
) -> None:
    """Import a price list: CSV, TSV, XLSX, JSON, BMEcat, or - for pasted text."""
    from catalog.files.limits import MOST_BYTES
    from catalog.procurement.price_lists.importer import import_prices
    from catalog.procurement.price_lists.reader import price_list_options, read_price_list

    name = printable(file.name)
    options = price_list_options(_given(flags) | {"mapping": mapping_of(mapping)})
    price_list = read_price_list(read_file(file, MOST_BYTES), name, options)
    report = import_prices(open_database(), *price_list, actor(), name, dry_run)
    echo_json(report) if as_json else echo_report(report)


@prices.command()
@click.argument("file", type=NEW_FILE)
@click.option("--supplier", help="Only this supplier's offers, under its name.")
def bmecat(file: Path, supplier: str | None) -> None:
    """Write the active models, their ratings and their prices as BMEcat 2005.1."""
    from catalog.procurement.bmecat.writer import write_bmecat
    from catalog.procurement.offers.references import supplier_named

    with open_database().reading() as connection:
        only = supplier_named(connection, None, supplier)["id"] if supplier else None
        write_bmecat(connection, out := BytesIO(), only)
    write_file(file, out.getvalue())
    click.echo(f"Wrote {file}.")


@click.group()
def rate() -> None:
    """Keep the exchange rates at which offers are compared."""


@rate.command("set")
@click.argument("base")
@click.argument("quote")
@click.argument("value")
def set_rate(base: str, quote: str, value: str) -> None:
    """Say that one BASE is worth VALUE of QUOTE, as in: EUR USD 1.10."""
    from catalog.procurement.offers.rates import RateBody, create_rate, rate_text
    from selector.quantities.fields import read

    body = read(RateBody, {"base": base, "quote": quote, "rate": value})
    click.echo(rate_text(create_rate(open_database(), body, actor(), replace=True)))


@rate.command("list")
def list_rates() -> None:
    """List the rates."""
    from catalog.procurement.offers.rates import load_rates, rate_text

    with open_database().reading() as connection:
        for stored in load_rates(connection):
            click.echo(rate_text(stored))


@rate.command("remove")
@click.argument("base")
@click.argument("quote")
def remove_rate(base: str, quote: str) -> None:
    """Remove the rate between two currencies."""
    from catalog.procurement.offers import rates

    database = open_database()
    with database.reading() as connection:
        stored = rates.rate_between(connection, base, quote)
    rates.remove_rate(database, stored["id"], {str(stored["revision"])}, actor())
    click.echo("Removed.")


COMMANDS = [prices, rate, buyer]
