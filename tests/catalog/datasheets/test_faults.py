"""Small fictional tables that the first release misread or refused, with the right results."""

from pathlib import Path

import pytest

from tests.catalog.files.samples import MAKER, fault, read

FOLDER = Path(__file__).with_name("faults")
POUND_INCH, POUND_INCH_SQUARED = 0.112984829, 2.92639653e-4
CROSSWISE = {"pull_in_time": [0.02], "release_time": [0.09]}

# The columns that must be read, and how many warnings there are.
RIGHT = {
    "pull-in-drop-out.tsv": ({"static_torque": [5], "dynamic_torque": [4], **CROSSWISE}, 2),
    "attraction-release.tsv": ({"static_torque": [5], **CROSSWISE}, 2),
    "notes-column.tsv": ({"model": ["FB-1", "FB-2"], "release_time": [0.045, 0.075]}, 1),
    "symbol-t12.tsv": ({"pull_in_time": [0.015, 0.015], "rise_time": [0.033, 0.035]}, 0),
    "gd2-over-4.tsv": ({"inertia": [0.004]}, 0),
    "gd2-over-4-unmapped.tsv": ({"inertia": [0.004]}, 0),
    "merged-across.tsv": ({"max_speed": [1800] * 3, "static_torque": [2, 8, 43]}, 1),
    "four-line-header.tsv": (
        {
            "model": ["06", "08"],
            "dynamic_torque": [5, 9],
            "pull_in_time": [0.012, 0.014],
            "rise_time": [0.026, 0.031],
            "release_time": [0.04, 0.055],
        },
        0,
    ),
    "model-header.tsv": ({"model": ["FB-1"], "static_torque": [5]}, 0),
    "subheader.tsv": ({"model": ["FC-1"], "static_torque": [5]}, 2),
    "us-subheader.tsv": (
        {
            "static_torque": [7 * POUND_INCH],
            "inertia_rotor": [0.006 * POUND_INCH_SQUARED],
            "inertia_armature": [0.003 * POUND_INCH_SQUARED],
            "mass": [0.1134],
        },
        0,
    ),
    "two-units.tsv": ({"static_torque": [16.27]}, 0),
    "min-max.tsv": ({"static_torque": [12.5], "pull_in_time": [0.04]}, 0),
    "dotted-unit.tsv": ({"static_torque": [1.13]}, 0),
    "symbol-slash-J.tsv": ({"static_torque": [2], "max_energy": [70]}, 0),
    "colon-list.txt": (
        {"model": ["FB-1"], "static_torque": [5], "max_speed": [5000], "mass": [0.9]},
        0,
    ),
    "power-106.tsv": ({"inertia": [5.5e-7], "total_work": [4e6]}, 1),
    "rounded-twin.tsv": ({"mass": [6.35]}, 0),
    "no-ratings.tsv": (
        {
            "model": ["90", "120", "150"],
            "static_torque": [40, 85, 150],
            "rise_time": [0.07, 0.09, 0.12],
            "mass": [2, 5, 8],
        },
        1,
    ),
}


def defaults(data):
    role, family = ("clutch", "dry_plate") if b"FC-" in data else ("brake", "spring_applied")
    return {"maker": MAKER, "role": role, "family": family}


@pytest.mark.parametrize("name", RIGHT)
def test_it_is_read_rightly(name):
    data = (FOLDER / name).read_bytes()
    found = read(data, defaults=defaults(data))
    columns, warnings = RIGHT[name]
    for column, expected in columns.items():
        right = expected if column == "model" else pytest.approx(expected, rel=2e-4)
        assert [row.values[column] for row in found.rows] == right
    assert len(found.warnings) == warnings


def test_a_quarter_of_gd2_is_not_divided_again_when_it_is_mapped():
    data = (FOLDER / "gd2-over-4.tsv").read_bytes()
    [row] = read(data, mapping={"Inertia moment (GD2/4) [kg·m2]": "inertia"}).rows
    assert row.values["inertia"] == 0.004


def test_a_cell_on_each_line_is_refused_once():
    assert "one cell on each line" in fault((FOLDER / "cell-per-line.txt").read_bytes()).message
