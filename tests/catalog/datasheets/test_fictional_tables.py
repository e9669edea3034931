from pathlib import Path

import pytest

from catalog.datasheets.reader import ImportOptions, read_ratings
from tests.catalog.datasheets.scoring import score

TABLES = sorted(Path(__file__).with_name("fictional_tables").glob("*.tsv"))
ASKED = {
    # A brake may idle faster than it may be applied.
    "43-eu-slim-pm": ["max_speed"],
    # A braking time may be the delay, the time to full torque, or the whole stop.
    "49-servo-holding-brake": ["rise_time"],
    "62-zh-shidian": ["rise_time"],
    "64-it-freno-molle": ["rise_time"],
    # A shipping weight includes the packing.
    "53-us-cface-module": ["mass"],
    # A nominal torque may be static or dynamic.
    "66-fr-frein-manque": ["static_torque"],
    # An external inertia may be the load's.
    "73-us-hysteresis": ["inertia"],
}


@pytest.mark.parametrize("table", TABLES, ids=lambda it: it.stem)
def test_every_rating_is_read_rightly_with_no_mapping(table):
    found = score(table, read_ratings, ImportOptions)
    assert (found.refusal, found.wrong, found.passed_over) == ("", [], ASKED.get(table.stem, []))
    assert found.right
    assert found.has_right_models
