"""Saving what was supposed, and changes to stored models."""

import pytest

from catalog.errors import NotFoundError
from catalog.models.editing import save_supposed
from catalog.models.importer import import_rows
from catalog.models.undo import undo
from catalog.records import FileRow, FileRows
from selector.errors import InputError
from selector.request.supposed import Supposed
from tests.support.tables import all_records

SPEED = Supposed(maker="intorq", model="bfk458-06", ratings={"max_speed": "3000 rpm"})


def test_supposed_figures_are_saved_with_their_source_as_one_edit(database):
    before = all_records(database)
    saved = save_supposed(database, SPEED, ["brake"], "Fictional leaflet", "Kim")
    was = before[saved["id"]]["ratings"]["brake"]
    source = f"{was['source']}; max_speed: Fictional leaflet"
    now = all_records(database)[saved["id"]]["ratings"]["brake"]
    assert now == was | {"max_speed": 3000, "source": source}
    assert save_supposed(database, SPEED, ["brake"], "Again", "Kim")["revision"] == 2
    undo(database, 2, "Kim")
    assert all_records(database) == before


def test_they_need_a_source_and_a_model(database):
    with pytest.raises(InputError, match="source"):
        save_supposed(database, SPEED, ["brake"], " ", "Kim")
    with pytest.raises(NotFoundError):
        save_supposed(database, SPEED.model_copy(update={"model": "X"}), ["brake"], "A", "Kim")
    assert database.revision() == 1


def test_times_named_after_the_coil_are_not_guessed_for_a_stored_power_off_brake(database):
    values = {"maker": "INTORQ", "model": "BFK458-06", "pull_in_time": 0.01}
    with pytest.raises(InputError, match="read crosswise"):
        import_rows(database, FileRows([FileRow(values, 2, by_coil=True)]), "Kim", "")
