"""`clutchwright select`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from api.cli.running import EXISTING_FILE, echo_json, open_database, read_document

NOTHING_FOUND = 1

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
def select(file: Path | None, as_json: bool, **flags: Any) -> None:
    """Rank models for an application, from a JSON or TOML FILE, or from flags."""
    from api.cli.selection_report import echo_selection
    from catalog.selecting import current_catalog
    from selector import engine
    from selector.application import Application
    from selector.fields import read

    application = read(Application, _with_flags(read_document(file) if file else {}, flags))
    with current_catalog(
        open_database(),
        with_prices=application.needs_prices or "quantity" in application.model_fields_set,
    ) as catalog:
        answer = engine.select(application, *catalog)
    echo_json(answer) if as_json else echo_selection(answer)
    if not answer["candidates"]:
        click.get_current_context().exit(NOTHING_FOUND)


COMMANDS = [select]
