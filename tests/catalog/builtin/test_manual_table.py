"""The manual says what each maker's built-in rows lack."""

import re

from catalog.builtin import builtin_rows
from catalog.models.importer import records_of
from tests.support.processes import ROOT

TOPICS = {
    "static torque": {"static_torque"},
    "dynamic torque": {"dynamic_torque"},
    "speed": {"max_speed"},
    "inertia": {"inertia", "inertia_rotor", "inertia_armature"},
    "time": {"rise_time"},
    "energy": {"max_energy"},
    "heat": {"heat_dissipation", "transition_rate"},
    "life": {"total_work", "work_to_readjust"},
}


def by_maker():
    makers = {}
    for record in records_of(builtin_rows()):
        makers.setdefault(record["maker"], []).extend(record["ratings"].values())
    return makers


def lacking(rows):
    counts = {topic: sum(map(names.isdisjoint, rows)) for topic, names in TOPICS.items()}
    parts = (topic if n == len(rows) else f"{topic} ({n})" for topic, n in counts.items() if n)
    return ", ".join(parts).capitalize()


def test_the_table_follows_the_data():
    manual = (ROOT / "docs/catalog.md").read_text("utf-8")
    listed = re.findall(r"^\| (.+?) \| (\d+) .+? \| (.+?) \|$", manual, re.MULTILINE)
    expected = [(maker, str(len(rows)), lacking(rows)) for maker, rows in by_maker().items()]
    assert sorted(listed) == sorted(expected)
