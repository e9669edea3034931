"""Bad applications are refused by field, and parts make the inertia that textbooks give."""

import math

import pytest

from selector.components.inertia import InertiaRequest, analyse
from selector.engine import prepare
from selector.errors import InputError
from selector.quantities.fields import read
from selector.request.application import Application

GOOD = {"function": "clutch", "speed": 1500, "motor": {"power": 1}}
COUPLING = {"kind": "gear_coupling", "module": 3, "allowable_stress": 1000}
DISC = {"shape": "cylinder", "diameter": 0.2, "mass": 1}


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"speed": "12 kW"}, "speed", "not a unit of speed"),
        ({"speed": 0}, "speed", "more than 0"),
        ({"speed": "-5 rpm"}, "speed", "more than 0"),
        ({"speed": math.nan}, "speed", "finite"),
        ({"speed": 10**400}, "speed", "finite"),
        ({"speed": "1e200"}, "speed", "beyond any machine"),
        ({"speed": True}, "speed", "Give a number"),
        ({"speed": "1,500 rpm"}, "speed", "ambiguous"),
        ({"speed": "1.450 rpm"}, "speed", "write 1450"),
        ({"driveline": [COUPLING]}, "driveline[0].module", "at most 0.1 m"),
        ({"driveline": [COUPLING]}, "driveline[0].allowable_stress", "at least"),
        (
            {
                "driveline": [{"kind": "gear", "ratio": 2}],
                "load": {"inertia": 1, "inertia_includes_unit": True},
            },
            "load.inertia_includes_unit",
            "far end",
        ),
        ({"sped": 1}, "sped", "Did you mean 'speed'"),
        ({"motor": {"power": 1, "cilinders": 4}}, "motor.cilinders", "'cylinders'"),
        ({"motor": {"power": 1, "cylinders": 4}}, "motor.cylinders", "engine"),
        ({"motor": None}, "load", "at least one"),
        ({"machine": "press"}, "machine", "small press"),
        ({"machine": "convayor"}, "machine", "'conveyor'"),
        ({"machine": "fan", "safety_factor": 2}, "machine", "only one"),
        ({"safety_factor": 0.5}, "safety_factor", "at least 1"),
        ({"slip": {"torque": 1}}, "slip", "torque_limiter"),
        ({"require": {"stop_time": 1}}, "require.stop_time", "brake"),
        ({"require": {"life": "1 year"}}, "duty.rate", "duration"),
        ({"require": {"life": "3 kg"}}, "require.life", "count or a duration"),
        ({"engagement": "at_rest", "slip_speed": 5}, "slip_speed", "at_rest"),
        ({"load": {"inertia": 1, "parts": [DISC]}}, "load.parts", "not both"),
        ({"load": {"torque": 1, "force": 1}}, "load.force", "not both"),
        ({"load": {"force": 1}}, "load.velocity", "needs its velocity"),
        ({"load": {"torque": 5, "peak_torque": 4}}, "load.peak_torque", "below"),
        ({"load": {"parts": [DISC, DISC | {"bore": 0.3}]}}, "load.parts[1].bore", "smaller"),
        ({"load": {"parts": [DISC | {"width": 1}]}}, "load.parts[0].width", "has no width"),
        ({"load": {"parts": [DISC | {"material": "steel"}]}}, "load.parts[0].mass", "one of"),
        ({"load": {"parts": [DISC | {"subtract": True}]}}, "load.parts", "no inertia"),
        ({"load": {"parts": [DISC] * 201}}, "load.parts", "200"),
        ({"driveline": [{"kind": "chain"}]}, "driveline[0].kind", "gear"),
        (
            {"driveline": [{"kind": "belt", "ratio": 2, "ration": 1}]},
            "driveline[0].ration",
            "'ratio'",
        ),
        ({"filter": {"maker": ["a\0"]}}, "filter.maker[0]", "U+0000"),
        ({"rank_by": "lifetime_cost"}, "service_period", "service period"),
        ({"limit": 501}, "limit", "500"),
    ],
)
def test_bad_input_names_its_field(change, field, words):
    with pytest.raises(InputError) as raised:
        prepare(GOOD | change)
    assert words in {fault.field: fault.message for fault in raised.value.faults}[field]


def test_all_faults_are_listed_at_once():
    with pytest.raises(InputError) as raised:
        read(Application, {"speed": 0, "motor": {"power": "1 m"}, "colour": "red"})
    assert {f.field for f in raised.value.faults} == {"function", "speed", "motor.power", "colour"}


@pytest.mark.parametrize(
    ("part", "inertia"),
    [
        ({"shape": "cylinder", "mass": 8, "diameter": 0.4, "bore": 0.2}, 8 * (0.04 + 0.01) / 2),
        (
            {"shape": "block", "mass": 6, "length": 1, "width": 0.2, "offset": 0.5},
            6 * (4 + 0.04) / 12,
        ),
        (
            {"shape": "block", "material": "brass", "length": 1, "width": 1, "height": 0.1},
            894.9 / 6,
        ),
        (
            {"shape": "rod", "mass": 3, "length": 1, "diameter": 0.2, "offset": 0.5},
            3 * (4 + 0.03) / 12,
        ),
        ({"shape": "rod", "density": 1000, "length": 2, "diameter": 0.2}, 20 * math.pi * 4.03 / 12),
        ({"shape": "linear", "mass": 100, "diameter": 0.4, "speed": 30}, 100 * 0.04 / 4),
        ({"shape": "linear", "mass": 100, "lead": "10 mm/rev"}, 100 * (0.01 / 2 / math.pi) ** 2),
        ({"shape": "known", "inertia": 1, "mass": 2, "offset": 0.5, "count": 3}, 4.5),
    ],
)
def test_shapes(part, inertia):
    request = read(InertiaRequest, {"speed": 60, "parts": [part]})
    assert analyse(request)["inertia_kgm2"] == pytest.approx(inertia)
