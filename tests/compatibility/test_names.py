"""A program that imports a release's names, or calls its commands, keeps working."""

import importlib
import json
import re

import pytest

from api.cli import main
from selector.moved_modules import MOVED
from tests.compatibility import names
from tests.compatibility.record import RELEASES
from tests.support.processes import ROOT

# Their functions and classes never go. Any other name keeps its path for as long as it exists.
PROMISED_IN_FIRST_RELEASE = re.compile(r"selector\..*|catalog\.\w+|api\.(app|settings)")


@pytest.fixture(params=sorted(RELEASES.iterdir()), ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def recorded(release):
    return json.loads((release / "names.json").read_text("utf-8"))


def test_its_python_names_keep_their_paths_and_parameters(release, recorded):
    manual = (ROOT / "docs/python.md").read_text("utf-8")
    defined = names.defined_names(ROOT)
    breaks = []
    for module, described in recorded["python"].items():
        is_first = release.name == "0.1.0" and PROMISED_IN_FIRST_RELEASE.fullmatch(module)
        package = module.partition(".")[0]
        # A name that the release defined once, and that still stands somewhere, has only moved.
        others = {n for m, each in recorded["python"].items() if m != module for n in each}
        existing = {n for m, each in defined.items() if m.startswith(package) for n in each}
        for name, was in described.items():
            is_promised = was and (is_first or f"`{module}`" in manual)
            if is_promised or name in existing - others:
                breaks += names.python_breaks(module, name, was if is_promised else {})
    assert breaks == []


def test_its_commands_keep_their_arguments_and_flags(recorded):
    now = names.command_flags(main)
    assert recorded["commands"].keys() <= now.keys()
    for command, was in recorded["commands"].items():
        assert list(names.parameter_breaks(was, now[command])) == [], command


def test_an_old_path_gives_the_same_objects():
    defined = names.defined_names(ROOT)
    for old, homes in MOVED.items():
        module, spaces = (
            importlib.import_module(old),
            [vars(importlib.import_module(h)) for h in homes],
        )
        for name in {name for home in homes for name in defined[home]} - {*defined.get(old, ())}:
            assert any(getattr(module, name) is space.get(name) for space in spaces), (old, name)


def test_nothing_of_ours_imports_an_old_path():
    gone = MOVED.keys() - names.defined_names(ROOT).keys()
    for package in (*names.PACKAGES, "migrations"):
        for path in (ROOT / package).rglob("*.py"):
            for module, listed in re.findall(r"from (\S+) import (.*)", path.read_text("utf-8")):
                imported = {module, *(f"{module}.{name}" for name in re.findall(r"\w+", listed))}
                assert not imported & gone, path


@pytest.mark.parametrize(
    ("now", "fault"),
    [
        (["b=", "a", "*"], "positional"),
        (["a", "*"], "b is gone"),
        (["a", "b", "*"], "b is now required"),
        (["a", "b=", "*", "c"], "c is now required"),
    ],
)
def test_the_comparison_notices_a_break(now, fault):
    assert any(fault in found for found in names.parameter_breaks(["a", "b=", "*"], now))
