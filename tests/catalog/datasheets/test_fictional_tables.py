from pathlib import Path

import pytest

from catalog.datasheets.reader import ImportOptions, read_ratings
from tests.catalog.datasheets.scoring import score

TABLES = sorted(Path(__file__).with_name("fictional_tables").glob("*.tsv"))
# A brake may idle faster than it may be applied.
ASKED = {"43-eu-slim-pm": ["max_speed"]}


@pytest.mark.parametrize("table", TABLES, ids=lambda it: it.stem)
def test_every_rating_is_read_rightly_with_no_mapping(table):
    found = score(table, read_ratings, ImportOptions)
    assert (found.refusal, found.wrong, found.passed_over) == ("", [], ASKED.get(table.stem, []))
    assert found.right
    assert found.has_right_models
