"""Names that look alike, and sizes that stand in several tables."""

import pytest

from catalog.models.importer import import_rows
from catalog.names import folded_name
from catalog.records import FileRow, FileRows
from selector.errors import InputError

SPRING = {"maker": "Fictional Drives", "role": "brake", "family": "spring_applied"}


def row(model, torque=5.0, sheet=None):
    return FileRow(SPRING | {"model": model, "static_torque": torque}, 2, sheet)


def warnings(database, *rows):
    report = import_rows(database, FileRows(list(rows)), "Kim", "")
    return [it["message"] for it in report["warnings"]]


def test_names_that_differ_in_leading_zeros_look_alike(database):
    warnings(database, row("FX090/B"), row("FX-1.05"))
    [message] = warnings(database, row("FX90/B"), row("FX900/B"), row("FX-1.5"))
    assert "beside 'FX090/B'" in message
    assert "{size:3}" in message
    assert folded_name("FX090/B") != folded_name("FX90/B")


@pytest.mark.parametrize(("sheet", "field"), [("page {}", "pages"), ("table {}", "sheet")])
def test_the_same_sizes_in_several_tables_are_one_fault(database, sheet, field):
    rows = [row(size, 5.0 * at, sheet.format(at)) for at in (1, 2, 3) for size in ("90", "120")]
    with pytest.raises(InputError) as caught:
        warnings(database, *rows)
    [fault] = caught.value.faults
    assert fault.field == field
    assert "model pattern" in fault.message
    assert sheet.format(3) in fault.message


def test_a_full_name_in_two_tables_is_still_named(database):
    with pytest.raises(InputError, match="also in row 2 of sheet page 1"):
        warnings(database, row("FX-90", 5.0, "page 1"), row("FX-90", 6.0, "page 2"))


def test_one_pattern_for_all_tables_of_a_pdf_is_one_fault(database):
    rows = [row(f"FX{size}", 5.0 * at, f"page {at}") for at in (1, 2) for size in range(1, 9)]
    with pytest.raises(InputError) as caught:
        warnings(database, *rows)
    assert [it.field for it in caught.value.faults] == ["pages"]
