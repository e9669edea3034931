"""Every field of an application as a flag."""

import json

import click
import pytest

from api.cli.select import select
from selector.request.paths import FIELDS
from tests.support.processes import cli

LIFT = {
    "function": "brake",
    "mechanism": "hoist",
    "mass": "1500 kg",
    "counterweight": "900 kg",
    "velocity": "4 m/s",
    "diameter": "1.2 m",
    "inertia": "95",
    "stop-distance": "2.667 m",
}


@pytest.fixture
def backend():
    return "sqlite"


def run(flags, *others):
    return cli("select", *(f"--{name}={value}" for name, value in flags.items()), *others)


def test_each_field_has_a_flag_of_its_own():
    flags = select.get_params(click.Context(select))
    spellings = [spelling for flag in flags for spelling in flag.opts]
    assert len(spellings) == len(set(spellings))
    assert {flag.name.replace("__", ".") for flag in flags} >= FIELDS.keys()


@pytest.mark.usefixtures("database")
def test_a_lift_by_flags():
    lowering, raising, holding = json.loads(run(LIFT, "--json").stdout)["cases"]
    torques = [case["min_dynamic_torque_nm"] for case in (lowering, raising)]
    assert [*torques, -holding["load_torque_nm"]] == pytest.approx([8327, 1263, 3532], rel=0.01)


@pytest.mark.usefixtures("database")
def test_a_switch_can_be_turned_off_and_a_list_is_json():
    small = LIFT | {"mass": "1000 kg", "driveline": '[{"kind": "gear", "ratio": 20}]'}
    assert '"rule": "fail_safe"' in run(small, "--json").stdout
    assert '"rule": "fail_safe"' not in run(small, "--no-fail-safe", "--json").stdout


@pytest.mark.parametrize(
    ("changes", "field"),
    [({"lead": "5 mm"}, "mechanism.lead"), ({"parts": "[{"}, "mechanism.parts")],
)
def test_a_bad_flag_names_its_field(changes, field):
    result = run(LIFT | changes)
    assert result.exit_code == 2
    assert field in result.output
