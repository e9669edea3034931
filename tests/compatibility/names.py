"""Lists a version's Python names and command-line flags, and finds what would break a program."""

import ast
import importlib
import inspect
from pathlib import Path

import click

PACKAGES = ("api", "catalog", "selector")


def python_names(root):
    """For each module, the public names that it defines, with their parameters and members."""
    return {
        module: {
            name: _described(getattr(importlib.import_module(module), name)) for name in defined
        }
        for module, defined in defined_names(root).items()
        if defined
    }


def defined_names(root):
    paths = sorted(path for package in PACKAGES for path in Path(root, package).rglob("*.py"))
    return {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): [
            name for name in _top_level_names(path) if not name.startswith("_")
        ]
        for path in paths
    }


def _top_level_names(path):
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = getattr(node, "targets", None) or [node.target]
            yield from (target.id for target in targets if isinstance(target, ast.Name))


def _described(thing):
    if not (inspect.isclass(thing) or inspect.isroutine(thing)):
        return {}
    described = {"parameters": _parameters(thing)}
    if inspect.isclass(thing):
        described["members"] = {
            name: _parameters(member) if inspect.isroutine(member := getattr(thing, name)) else None
            for name in vars(thing)
            if not name.startswith(("_", "model_"))
        }
    return described


def _parameters(function):
    """`name` is required and `name=` optional; those after `*` are given by name."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None

    def listed(kinds):
        return [
            each.name + ("" if each.default is each.empty else "=")
            for each in parameters
            if each.kind in kinds
        ]

    kind = inspect.Parameter
    positional = listed((kind.POSITIONAL_ONLY, kind.POSITIONAL_OR_KEYWORD))
    return [*positional, "*", *listed((kind.KEYWORD_ONLY,))]


def python_breaks(module, name, was):
    try:
        thing = getattr(importlib.import_module(module), name)
    except (ImportError, AttributeError):
        yield f"{module}.{name} is gone"
        return
    if was.get("parameters"):
        for fault in parameter_breaks(was["parameters"], _parameters(thing) or ["*"]):
            yield f"{module}.{name}: {fault}"
    for member, parameters in was.get("members", {}).items():
        if not hasattr(thing, member):
            yield f"{module}.{name}.{member} is gone"
        elif parameters:
            for fault in parameter_breaks(parameters, _parameters(getattr(thing, member))):
                yield f"{module}.{name}.{member}: {fault}"


def parameter_breaks(was, now):
    old, new = ([name.rstrip("=") for name in names] for names in (was, now))
    if old[: old.index("*")] != new[: old.index("*")]:
        yield "its positional parameters have changed"
    yield from (f"{name} is gone" for name in old if name not in new)
    yield from (f"{n} is now required" for n in now if not n.endswith("=") and n not in was)


def command_flags(command, path="clutchwright"):
    """For each command, its arguments and flags in the form of `_parameters`."""
    listed = {click.Argument: [], click.Option: []}
    context = click.Context(command)
    for parameter in command.get_params(context):
        kind = click.Argument if isinstance(parameter, click.Argument) else click.Option
        for spelling in (*parameter.opts, *parameter.secondary_opts):
            listed[kind].append(spelling + ("" if parameter.required else "="))
    found = {path: [*listed[click.Argument], "*", *listed[click.Option]]}
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        found |= command_flags(command.get_command(context, name), f"{path} {name}")
    return found
