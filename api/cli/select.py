"""`clutchwright select`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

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

# Each flag, the application's field that it sets, and its help.
_FLAGS: dict[str, tuple[str, str]] = {
    "--function": ("function", "clutch, brake, clutch_brake or torque_limiter."),
    "--engagement": ("engagement", "running, or at_rest for tooth clutches and holding brakes."),
    "--speed": ("speed", 'Of the unit\'s shaft, such as "1750 rpm".'),
    "--power": ("motor.power", 'The motor\'s, such as "0.75 kW" or "1 hp".'),
    "--machine": ("machine", "Sets the safety factor, such as conveyor."),
    "--load-class": ("load_class", "Or this: light, medium, heavy or shock."),
    "--safety-factor": ("safety_factor", "Or the factor itself."),
    "--brake-ratio": ("brake_ratio", "Brake torque over motor torque."),
    "--inertia": ("load.inertia", "The load's, at the unit's shaft."),
    "--load-torque": ("load.torque", "Positive resists motion; negative overhauls."),
    "--rate": ("duty.rate", 'Engagements, such as "12/min".'),
    "--hours-per-day": ("duty.hours_per_day", "For a life in years."),
    "--days-per-year": ("duty.days_per_year", "For a life in years."),
    "--engage-time": ("require.engage_time", "The longest allowed."),
    "--stop-time": ("require.stop_time", "The longest allowed."),
    "--life": ("require.life", 'A count, or a duration such as "5 years".'),
    "--slip-torque": ("slip.torque", "A torque limiter's setting."),
    "--slip-time": ("slip.time", "How long one slip lasts."),
    "--friction-tolerance": ("friction_tolerance", 'Such as "10 %".'),
    "--maker": ("filter.maker", "Only this maker; may be repeated, like the next two."),
    "--series": ("filter.series", "Only this series."),
    "--family": ("filter.family", "Only this family."),
    "--rank-by": ("rank_by", "recommended, size, life, time, margin, price or lifetime_cost."),
    "--quantity": ("quantity", "How many are to be bought."),
    "--limit": ("limit", "How many candidates to show."),
}


def _application_flags(command: Callable[..., None]) -> Callable[..., None]:
    for flag, (field, text) in reversed(_FLAGS.items()):
        kind = int if field in ("quantity", "limit") else str
        name, repeats = field.replace(".", "__"), field.startswith("filter.")
        command = click.option(flag, name, type=kind, multiple=repeats, help=text)(command)
    return command


def _with_flags(application: Any, flags: dict[str, Any]) -> Any:
    """Flags override the file. What is malformed in it is left for validation to name."""
    for name, value in flags.items():
        *groups, key = name.split("__")
        if value in (None, ()) or not isinstance(application, dict):
            continue
        target = application.setdefault(groups[0], {}) if groups else application
        if isinstance(target, dict):
            target[key] = list(value) if isinstance(value, tuple) else value
    return application


@click.command()
@click.argument("file", type=EXISTING_FILE, required=False)
@_application_flags
@click.option("--json", "as_json", is_flag=True, help="Print the API's answer.")
@click.option("-o", "--output", type=NEW_FILE, help="A plant's workbook; FILE-results.xlsx.")
@click.option("--consolidate", is_flag=True, help="Also find few models that pass a whole plant.")
@click.option("--max-oversize", help="The most that consolidating may multiply a rated torque.")
@table_options
def select(file: Path | None, as_json: bool, output: Path | None, **flags: Any) -> None:
    """Rank models for an application, from a JSON or TOML FILE, or from flags.

    A CSV or XLSX FILE is a plant, with one application a row; flags then fill its empty cells.
    """
    options = {name: value for name in _PLANT_OPTIONS if (value := flags.pop(name))}
    if file and file.suffix.lower() in _TABLE_SUFFIXES:
        from api.cli.plant import select_for_plant

        verdicts = select_for_plant(file, output, as_json, options, _with_flags({}, flags))
    elif options or output:
        flag = "--" + next(iter(options), "output").replace("_", "-")
        raise InputError(Fault(flag, "This is for a plant, in a CSV or XLSX file."))
    else:
        verdicts = _select_one(_with_flags(read_document(file) if file else {}, flags), as_json)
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
