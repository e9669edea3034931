import pytest

from catalog.datasheets.reader import ImportOptions, read_ratings
from tests.catalog.files.samples import MAKER

OPTIONS = ImportOptions(defaults={"maker": MAKER, "role": "brake", "family": "spring_applied"})


@pytest.mark.parametrize(
    ("loose", "settling", "other"),
    [
        ("Braking torque [Nm]", "Holding torque [Nm]", "static_torque"),
        ("Closing time [ms]", "Time to full torque [ms]", "rise_time"),
    ],
)
def test_a_loose_name_is_pointed_out_unless_another_column_settles_it(loose, settling, other):
    def warns(text):
        found = read_ratings(text.encode(), "table.tsv", OPTIONS)
        return any(f"map it to {other}" in it.message for it in found.warnings)

    assert warns(f"Model\t{loose}\nA-1\t8\n")
    assert not warns(f"Model\t{loose}\t{settling}\nA-1\t8\t9\n")


def test_a_size_beside_an_unknown_column_of_names_is_pointed_out():
    text = "Gadget\tFrame\tHolding torque [Nm]\nFX-1\t56C\t8\nFX-2\t145TC\t9\n"
    found = read_ratings(text.encode(), "table.tsv", OPTIONS)
    assert any("map that to model" in it.message for it in found.warnings)
