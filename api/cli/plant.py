"""`clutchwright select` on a table of applications."""

from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import Progress

from api.cli.running import echo_json, open_database, printable, read_file, write_file
from api.problems import problem_of
from catalog.files.limits import MOST_BYTES
from catalog.plant import Plant, PlantOptions, run_plant
from catalog.plant.workbook import plant_workbook, summary
from selector.errors import Fault, InputError
from selector.quantities.fields import read

_ERRORS_SHOWN = 20


def select_for_plant(
    file: Path, output: Path | None, as_json: bool, options: dict[str, Any], common: dict[str, Any]
) -> set[str]:
    """Write the workbook, or print JSON, and give the verdicts that the rows came to."""
    output = output or (None if as_json else file.with_name(f"{file.stem}-results.xlsx"))
    if output and (output.suffix.lower() != ".xlsx" or output.resolve() == file.resolve()):
        raise InputError(Fault("--output", "Name an .xlsx file other than the plant's own."))
    data, console = read_file(file, MOST_BYTES), Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Selecting", total=None)
        plant = run_plant(
            open_database(),
            data,
            file.name,
            read(PlantOptions, options),
            with_prices=True,
            progress=lambda done, total: bar.update(task, completed=done, total=total),
            common=common,
            answers_kept=None if as_json else _ERRORS_SHOWN,
        )
    for warning in plant.warnings:
        click.echo(f"Warning: {printable(warning)}", err=True)
    faults = [fault for outcome in plant.outcomes for fault in outcome.faults]
    for fault in faults[:_ERRORS_SHOWN]:
        click.echo(f"Error: {printable(fault)}", err=True)
    if output:
        write_file(output, plant_workbook(plant))
    if as_json:
        echo_json(_batch_answer(plant))
    else:
        click.echo("\n".join(f"{title}: {value}" for title, value in summary(plant) if value))
        click.echo(f"Wrote {output}.")
    return {outcome.verdict for outcome in plant.outcomes}


def _batch_answer(plant: Plant) -> dict[str, Any]:
    results = [o.answer or problem_of(InputError(*o.faults)).document() for o in plant.outcomes]
    return {"results": results} | (
        {"consolidation": plant.consolidation} if plant.consolidation else {}
    )
