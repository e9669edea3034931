"""What every analysis promises: a result of its declared shape, whatever request validates."""

import copy
import json
from contextlib import suppress
from functools import reduce
from operator import getitem

import pytest
from hypothesis import HealthCheck, given, reject, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from selector.components.analyses import ANALYSES
from selector.errors import InputError
from selector.quantities.fields import read

RESULTS = {name: TypeAdapter(analysis.result) for name, analysis in ANALYSES.items()}


def between(lowest, highest):
    return st.sampled_from([lowest, highest]) | st.floats(lowest, highest)


SIZE = between(-15, 15).map(lambda power: 10.0**power)
SHARE = between(-15, 0).map(lambda power: 10.0**power)
SIZE_OR_ZERO = SIZE | st.just(0)
FLOW = between(-10, 19).map(lambda power: 10.0**power)
SEGMENT = st.one_of(
    st.fixed_dictionaries(
        {"duration": SIZE, f"{kind}_start": SIZE_OR_ZERO, f"{kind}_end": SIZE_OR_ZERO}
    )
    for kind in ("power", "slip_speed")
)
SHAFT_ANGLE = between(0, 89.9)
CROSS_ANGLE = st.just(90) | between(0.1, 179.9)


def sizes(names):
    return dict.fromkeys(names.split(), SIZE)


EXTREMES = {
    "wet-clutch": {
        **sizes("outer_diameter inner_diameter clamp_force friction_plate_thickness"),
        **sizes("mating_plate_thickness plate_density plate_specific_heat heat_transfer"),
        **sizes("oil_heat_capacity wear_allowance"),
        "oil_flow": FLOW,
        "heat_transfer_flow": FLOW,
        "plate_pairs": st.integers(1, 200),
        "friction_coefficient": SHARE,
        "spline_friction": SHARE,
        "oil_temperature": st.just(170) | between(-60, 300),
        "cycle": st.lists(SEGMENT, min_size=1, max_size=4),
    },
    "band-clutch": {
        **sizes("drum_radius lever_ratio spring_force gap_stiffness gap_set_force"),
        **sizes("dead_end_force target_torque"),
        "spring_rate": SIZE_OR_ZERO,
        "gap": SIZE_OR_ZERO,
        "wrap_angle": between(1e-13, 360),
        "friction_coefficient": SHARE | st.just(2),
        "friction_min": st.none() | st.just(1e-15),
        "friction_max": st.none() | st.just(2),
    },
    "gear-coupling": {
        **sizes("module face_width crown_radius torque allowable_stress elastic_modulus"),
        "teeth": st.integers(6, 2000),
        "pressure_angle": between(5, 45),
        "misalignment": SHARE | between(0, 44.99),
        "poisson_ratio": between(0, 0.5),
        "contact_from": SIZE_OR_ZERO | SIZE.map(lambda size: -size),
        "contact_to": SIZE,
    },
    "universal-joint": {
        **sizes("torque pin_distance"),
        "pin_radius": st.none() | SIZE,
        "friction_coefficient": between(0, 1),
        "shaft_angle": SHAFT_ANGLE,
        "cross_angle": CROSS_ANGLE,
        "second_shaft_angle": SHAFT_ANGLE,
        "second_cross_angle": CROSS_ANGLE,
        "yoke_phase": between(-360, 360),
    },
}


def check_result(name, request):
    result = ANALYSES[name].run(request)
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    assert RESULTS[name].validate_python(result, strict=True) == result
    assert "np." not in repr(result)
    for curve in filter(None, (result.get("curves") or {}).values()):
        assert len({len(column) for column in curve.values()}) == 1


@pytest.mark.parametrize("name", ANALYSES)
def test_the_example_runs(name):
    check_result(name, read(ANALYSES[name].request, json.loads(json.dumps(ANALYSES[name].example))))


@pytest.mark.parametrize("name", EXTREMES)
def test_every_field_can_be_put_on_a_form(name):
    request = ANALYSES[name].request
    assert all(field.title and field.description for field in request.model_fields.values())
    properties = request.model_json_schema()["properties"]
    published = {key: each["default"] for key, each in properties.items() if "default" in each}
    example = ANALYSES[name].example
    assert dict(read(request, published | example)) == dict(read(request, example))


@pytest.mark.parametrize("name", EXTREMES)
@settings(
    max_examples=60,
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(data=st.data())
def test_no_valid_request_is_too_extreme(name, data):
    changes = data.draw(
        st.fixed_dictionaries(EXTREMES[name]) | st.fixed_dictionaries({}, optional=EXTREMES[name])
    )
    try:
        request = read(ANALYSES[name].request, ANALYSES[name].example | changes)
    except InputError:
        reject()
    check_result(name, request)


def lengths_in_mm(document, path=()):
    members = document.items() if isinstance(document, dict) else enumerate(document)
    for key, value in members:
        if isinstance(value, dict | list):
            yield from lengths_in_mm(value, (*path, key))
        elif str(value).endswith(" mm"):
            yield *path, key


@pytest.mark.parametrize("name", ANALYSES)
def test_millimetres_without_their_unit_never_go_unremarked(name):
    analysis = ANALYSES[name]
    paths = list(lengths_in_mm(analysis.example))
    assert "metres" not in str(analysis.run(read(analysis.request, analysis.example))["warnings"])
    for bared in [*([path] for path in paths), paths]:
        request = copy.deepcopy(analysis.example)
        for *way, key in bared:
            holder = reduce(getitem, way, request)
            holder[key] = holder[key].removesuffix(" mm")
        with suppress(InputError):
            warnings = analysis.run(read(analysis.request, request))["warnings"]
            assert any("in metres" in warning for warning in warnings), bared


@pytest.mark.parametrize(
    ("name", "left_out"),
    [("universal-joint", ["torque"]), ("wet-clutch", ["heat_transfer", "oil_flow", "cycle"])],
)
def test_a_part_of_the_result_needs_a_part_of_the_request(name, left_out):
    analysis = ANALYSES[name]
    check_result(name, read(analysis.request, analysis.example | dict.fromkeys(left_out)))
    whole = analysis.run(read(analysis.request, analysis.example))
    schema = RESULTS[name].json_schema()["properties"]
    assert None not in [whole[key] for key in schema if "x-null-unless-asked" in schema[key]]
