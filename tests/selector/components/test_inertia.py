import pytest

from selector.components.inertia import InertiaRequest, analyse
from selector.quantities.fields import read


def inertia_of(*parts):
    return analyse(read(InertiaRequest, {"speed": 100, "parts": parts}))


def test_a_radius_of_gyration_gives_mass_times_its_square():
    drum = {"shape": "gyration", "mass": "50 kg", "radius": "0.7 m"}
    assert inertia_of(drum)["inertia_kgm2"] == pytest.approx(24.5)
    assert inertia_of(drum | {"offset": 1})["inertia_kgm2"] == pytest.approx(74.5)
