"""A flag for each field of an application. They follow from the request's declarations."""

from functools import cache
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from selector.request.paths import RequestField

# The flags whose name or help is not that of their field.
_FLAGS: dict[str, tuple[str, str]] = {
    "--function": ("function", "clutch, brake, clutch_brake or torque_limiter."),
    "--engagement": ("engagement", "running, or at_rest for tooth clutches and holding brakes."),
    "--speed": ("speed", 'Of the unit\'s shaft, such as "1750 rpm".'),
    "--power": ("motor.power", 'The motor\'s, such as "0.75 kW" or "1 hp".'),
    "--machine": ("machine", "Sets the safety factor, such as conveyor."),
    "--load-class": ("load_class", "Or this: light, medium, heavy or shock."),
    "--safety-factor": ("safety_factor", "Or the factor itself."),
    "--brake-ratio": ("brake_ratio", "Brake torque over motor torque."),
    "--inertia": (
        "load.inertia",
        "The load's, at the unit's shaft; or of what turns at a mechanism's shaft.",
    ),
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
    "--rank-by": ("rank_by", ""),
    "--quantity": ("quantity", "How many are to be bought."),
    "--limit": ("limit", "How many candidates to show."),
}
# In these groups a field's own name says enough.
_PLAIN_GROUPS = ("mechanism", "require", "duty")
_METAVARS = {"json": "JSON", "count": "N", "choice": "WORD", "names": "NAME", "text": "TEXT"}


class ApplicationCommand(click.Command):
    """Makes its flags only when it is run, so that other commands need not load the selector."""

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        own = {parameter.name for parameter in self.params}
        self.params += [flag for flag in _flags() if flag.name not in own]
        return super().get_params(ctx)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        first = {_name(path) for path, _ in _FLAGS.values()}
        sections: dict[str, list[tuple[str, str]]] = {"Options": [], "The machine": []}
        for parameter in self.get_params(ctx):
            record = isinstance(parameter, click.Option) and parameter.get_help_record(ctx)
            if not record:
                continue
            name = parameter.name or ""
            title = "The application" if name in first else "Other fields of the application"
            if name.startswith("mechanism__"):
                title = "The machine"
            sections.setdefault(title if parameter in _flags() else "Options", []).append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records)


def _name(path: str) -> str:
    return path.replace(".", "__")


@cache
def _flags() -> list[click.Option]:
    from selector.request.paths import FIELDS, KIND

    named = {path: (flag, text) for flag, (path, text) in _FLAGS.items()}
    named[KIND] = "--mechanism", ""
    for path, field in FIELDS.items():
        flag = "--" + field.leaf.replace("_", "-")
        if field.group not in _PLAIN_GROUPS or any(flag == taken for taken, _ in named.values()):
            flag = "--" + path.replace(".", "-").replace("_", "-")
        named.setdefault(path, (flag, ""))
    return [_flag(FIELDS[path], *given) for path, given in named.items()]


def _flag(field: "RequestField", flag: str, text: str) -> click.Option:
    name, text = _name(field.path), text or _help(field)
    if field.kind == "switch":
        return click.Option([f"{flag}/--no-{flag[2:]}", name], default=None, help=text)
    return click.Option(
        [flag, name],
        type=int if field.kind == "count" else str,
        multiple=field.kind == "names",
        metavar=field.quantity.name.split()[-1].upper()
        if field.quantity
        else _METAVARS.get(field.kind, "VALUE"),
        help=text,
    )


def _help(field: "RequestField") -> str:
    from selector.request.mechanisms.kinds import MECHANISMS

    if field.kind == "choice":
        return f"{field.description} One of {', '.join(field.choices)}.".strip()
    sentences = [field.description or f"As {field.path} in a file."]
    kinds = [kind for kind, model in MECHANISMS.items() if field.leaf in model.model_fields]
    if field.group == "mechanism" and len(kinds) < len(MECHANISMS):
        # What it means for each kind, where they differ.
        meanings: dict[str, list[str]] = {}
        for kind in kinds:
            meaning = MECHANISMS[kind].model_fields[field.leaf].description
            meanings.setdefault(meaning or "", []).append(kind)
        sentences = [f"{', '.join(kinds)}: {meaning}" for meaning, kinds in meanings.items()]
    return " ".join(sentences)


def with_flags(application: Any, flags: dict[str, Any]) -> Any:
    """Flags override the file. What is malformed in it is left for validation to name."""
    from api.documents import read_json
    from selector.request.paths import FIELDS, IN_PLACE_OF, KIND

    if not isinstance(application, dict):
        return application
    has_mechanism = flags.get(_name(KIND)) or application.get("mechanism")
    for name, value in flags.items():
        if value is None or value == ():
            continue
        field = FIELDS[name.replace("__", ".")]
        if has_mechanism and field.path == _FLAGS["--inertia"][0]:
            field = FIELDS[IN_PLACE_OF[field.path]]
        if field.kind == "json":
            value = read_json(value, field.path)
        target = application.setdefault(field.group, {}) if field.group else application
        if isinstance(target, dict):
            target[field.leaf] = list(value) if isinstance(value, tuple) else value
    return application
