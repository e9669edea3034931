"""`clutchwright select`."""

from pathlib import Path
from typing import Any

import click

from api.cli.application_flags import ApplicationCommand, with_flags
from api.cli.catalog import table_options
from api.cli.running import (
    BAD_INPUT,
    EXISTING_FILE,
    NEW_FILE,
    echo_json,
    open_database,
    read_document,
)
from selector.errors import Fault, InputError

NOTHING_FOUND = 1

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_PLANT_OPTIONS = ("consolidate", "max_oversize", "decimal", "encoding", "sheet")


@click.command(cls=ApplicationCommand)
@click.argument("file", type=EXISTING_FILE, required=False)
@click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")
@click.option("-o", "--output", type=NEW_FILE, help="A plant's workbook; FILE-results.xlsx.")
@click.option("--consolidate", is_flag=True, help="Also find few models that pass a whole plant.")
@click.option("--max-oversize", help="The most that consolidating may multiply a rated torque.")
@table_options
def select(file: Path | None, as_json: bool, output: Path | None, **flags: Any) -> None:
    """Rank models for an application, from a JSON or TOML FILE, or from flags.

    A CSV or XLSX FILE is a plant, with one application a row; flags then fill its empty cells.
    A length without a unit is in metres.

    \b
    clutchwright select --function brake --mechanism hoist --mass "250 kg" \\
        --diameter "200 mm" --velocity "0.5 m/s" --ratio 30 --stop-distance "100 mm"
    """
    options = {name: value for name in _PLANT_OPTIONS if (value := flags.pop(name))}
    if file and file.suffix.lower() in _TABLE_SUFFIXES:
        from api.cli.plant import select_for_plant

        verdicts = select_for_plant(file, output, as_json, options, with_flags({}, flags))
    elif options or output:
        flag = "--" + next(iter(options), "output").replace("_", "-")
        raise InputError(Fault(flag, "This is for a plant, in a CSV or XLSX file."))
    else:
        verdicts = _select_one(with_flags(read_document(file) if file else {}, flags), as_json)
    if not verdicts & {"pass", "unverified"}:
        raise click.exceptions.Exit(BAD_INPUT if verdicts == {"error"} else NOTHING_FOUND)


def _select_one(request: object, as_json: bool) -> set[str]:
    from api.cli.selection_report import echo_selection
    from catalog.selecting import current_catalog
    from selector import engine
    from selector.quantities.fields import read
    from selector.request.application import Application

    application = read(Application, request)
    # Otherwise the answer is the one that the API gives without a token.
    asks_price = application.needs_prices or {"quantity", "currency"} & application.model_fields_set
    with current_catalog(open_database(), bool(asks_price)) as catalog:
        answer = engine.select(application, *catalog)
    echo_json(answer) if as_json else echo_selection(answer)
    return {candidate["verdict"] for candidate in answer["candidates"]}


COMMANDS = [select]
