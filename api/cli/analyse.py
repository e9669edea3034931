"""`clutchwright analyse`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from api.cli.running import echo_json, printable, read_document
from selector.errors import Fault, InputError, did_you_mean
from selector.quantities.numerals import significant


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("name")
@click.argument("inputs", nargs=-1, metavar="[FILE] [--FIELD VALUE]...")
@click.option("--example", is_flag=True, help="Print a request to start from.")
@click.option("--json", "as_json", is_flag=True, help="Print the API's answer, with its curves.")
def analyse(name: str, inputs: tuple[str, ...], example: bool, as_json: bool) -> None:
    """Run a stand-alone calculation.

    NAME is inertia, wet-clutch, band-clutch, gear-coupling or universal-joint. The request is a
    JSON or TOML file, or its fields as flags, such as --shaft-angle "30 deg".
    """
    from selector.components.analyses import ANALYSES
    from selector.quantities.fields import read

    if name not in ANALYSES:
        raise InputError(Fault("NAME", f"Use {', '.join(ANALYSES)}.{did_you_mean(name, ANALYSES)}"))
    analysis = ANALYSES[name]
    if example:
        return echo_json(analysis.example)
    result = analysis.run(read(analysis.request, _request(list(inputs))))
    if as_json:
        return echo_json(result)
    return click.echo("\n".join([analysis.title, *_lines(result, "  ")]))


def _request(words: list[str]) -> Any:
    from api.documents import read_json

    request = read_document(Path(words.pop(0))) if words and not words[0].startswith("--") else {}
    while words and isinstance(request, dict):
        flag, is_joined, value = words.pop(0).partition("=")
        if not flag.startswith("--") or not (is_joined or words):
            raise InputError(Fault(flag, "Give each field as --name VALUE."))
        value = value if is_joined else words.pop(0)
        is_json = (
            value[:1] in ("[", "{")
            or value in ("true", "false")
            or (value.isascii() and value.isdigit() and value[0] != "0")
        )
        request[flag[2:].replace("-", "_")] = read_json(value, flag) if is_json else value
    return request


def _is_curve(value: object) -> bool:
    if isinstance(value, dict):
        return bool(value) and all(map(_is_curve, value.values()))
    return isinstance(value, list) and any(isinstance(point, int | float) for point in value)


def _lines(result: dict[str, Any], indent: str) -> Iterator[str]:
    """Everything but the curves, which only a program or a plot can use."""
    for key, value in result.items():
        if _is_curve(value) or value in ([], {}):
            continue
        if isinstance(value, dict):
            yield f"{indent}{key}:"
            yield from _lines(value, indent + "  ")
        elif isinstance(value, list):
            yield f"{indent}{key}:"
            yield from (f"{indent}  - {_shown(item)}" for item in value)
        else:
            yield f"{indent}{key}: {_shown(value)}"


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_shown(part)}" for key, part in value.items() if part is not None)
    return (
        significant(value, 4)
        if isinstance(value, float)
        else "-"
        if value is None
        else printable(value)
    )


COMMANDS = [analyse]
