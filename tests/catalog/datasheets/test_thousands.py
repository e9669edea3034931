import pytest

from catalog.datasheets.reader import ImportOptions, read_ratings
from selector.errors import InputError
from tests.catalog.files.samples import MAKER

OPTIONS = ImportOptions(defaults={"maker": MAKER, "role": "brake", "family": "spring_applied"})


def read(text):
    return read_ratings(text.replace("|", "\t").encode(), "table.tsv", OPTIONS)


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("Model|Max. speed [rpm]\nA-1|5,000\nA-2|3,600", "max_speed", 5000),
        (
            "Model|Holding torque (lb-ft)|Weight (lb)\nA-1|1,000|90\nA-2|1,250|120",
            "static_torque",
            1355.818,
        ),
    ],
)
def test_speeds_and_inch_pound_tables_have_thousands(text, name, value):
    found = read(text)
    assert found.rows[0].values[name] == pytest.approx(value)
    assert any("set the decimal option" in it.message for it in found.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "Model|Holding torque (Nm)|Weight (lb)\nA-1|1,000|90\nA-2|1,250|120",
        "Model|Max. speed [rpm]\nA-1|1,500",
        "model|max_speed [rpm]\nA-1|5,000\nA-2|3,600",
        "Typ;Max. Drehzahl [1/min]\nA-1;5,000\nA-2;3,600",
    ],
)
def test_other_commas_stay_in_doubt(text):
    with pytest.raises(InputError, match="ambiguous"):
        read(text)
