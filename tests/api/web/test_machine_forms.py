"""The first page, each mechanism's form, and the fields that an address must carry."""

import pytest
from werkzeug.datastructures import MultiDict

from api.web.forms.application import LAYOUT
from api.web.forms.layout import flattened
from selector.request.mechanisms.kinds import MECHANISMS
from selector.request.paths import FIELDS
from tests.api.web.reading import FLYWHEEL, SCRIPT, visit

LIFT = {
    "mechanism.mass": "1500 kg",
    "mechanism.counterweight": "900 kg",
    "mechanism.velocity": "4 m/s",
    "mechanism.diameter": "1.2 m",
    "mechanism.inertia": "95",
    "require.stop_distance": "2.667 m",
}
HOIST = {"function": "brake", "mechanism.kind": "hoist"} | LIFT
SUPPOSED = {"supposed[7].maker": "Sinfonia", "supposed[7].model": "JB-2.5"}


def names_on(page):
    added = page.tree.xpath('//*[@name="add"]/@value')
    return {*page.tree.xpath('//*[@id="known"]//@name'), *(x.partition(":")[0] for x in added)}


def through_an_address(application):
    form = LAYOUT.fill(MultiDict(list(flattened(application))))
    assert not form.faults
    return LAYOUT.request(form)


@pytest.mark.parametrize("kind", MECHANISMS)
def test_the_first_page_leads_to_a_form_with_only_that_mechanisms_fields(guest, kind):
    first = visit(guest, "/")
    assert first.texts("//h1") == ["What are you building?"]
    [tile] = first.tree.xpath(f'//a[strong="{kind.capitalize()}"]')
    labels = " ".join(tile.xpath("svg//text/text()"))
    fields = MECHANISMS[kind].model_fields
    required = {name for name, info in fields.items() if info.is_required()} - {"kind"}
    assert all(name.replace("_", " ") in labels for name in required)
    page = visit(guest, tile.get("href"))
    names = names_on(page)
    assert {n for n in names if n.startswith("mechanism.")} == {f"mechanism.{n}" for n in fields}
    assert not [name for name in names if name.startswith(("load.", "slip."))]
    assert not page.tree.xpath('//*[@role="alert"] | //details[@open]')


def test_the_forms_reach_every_field_of_an_application(owner):
    names = names_on(visit(owner, "/"))
    for kind in MECHANISMS:
        names |= names_on(visit(owner, "/", {"mechanism.kind": kind}))
    assert FIELDS.keys() - names == {"units", "supposed"}
    assert "unit_count" in names


def test_a_winder_is_offered_only_what_serves_it(guest):
    page = visit(guest, "/", {"mechanism.kind": "rewinder"})
    assert page.tree.xpath('//*[@name="function"]/@value') == ["clutch"]
    assert not names_on(page) & {"duty.rate", "require.stop_time", "require.life"}


def test_a_lift_is_typed_as_it_is_stated(guest):
    page = visit(guest, "/", {"mechanism.kind": "hoist"}).press("Find models", LIFT)
    assert page.response.request.args.to_dict() == HOIST
    # 600 kg × g × 0.6 m, and 959 kg·m² stopped from 6.667 rad/s within 4.445 rad.
    assert "8325 N·m" in page.text


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"mechanism.lead": "5 mm"}, "mechanism.lead"),
        ({"load.torque": "5"}, "load.torque"),
        ({"speed": "1450"}, "speed"),
        ({"mechanism.mass": ""}, "mechanism.mass"),
        ({"mechanism.kind": "rocket"}, "mechanism.kind"),
        ({"mechanism.kind": ""}, "mechanism.kind"),
        ({"unit_count": "0"}, "unit_count"),
        ({"units": "2"}, "unit_count"),
    ],
)
def test_a_fault_stands_at_a_control_that_can_mend_it(guest, changes, name):
    page = visit(guest, "/", HOIST | changes)
    assert page.error(name)
    assert page.tree.xpath(f'//*[@name="{name}"][not(@type="hidden")]')
    assert not page.tree.xpath(f'//details[not(@open)]//*[@name="{name}"]')
    assert not page.tree.xpath('//*[@id="results"]')


def test_an_application_survives_its_address():
    curve = [{"speed": "100", "dynamic_torque": "20"}, {"speed": "900", "dynamic_torque": "18"}]
    application = {
        "function": "brake",
        "mechanism": {"kind": "arm", "parts": [{"shape": "gyration", "mass": "2", "radius": "1"}]},
        "require": {"fail_safe": False},
        "motor": {"free": True},
        "units": 3,
        "supposed": [
            {"maker": "A", "model": "1", "ratings": {"dynamic_torque @ 1750.5 rpm": "20"}},
            {"maker": "A", "model": "2", "ratings": {"brake": {"dynamic_torque_curve": curve}}},
        ],
    }
    assert through_an_address(application) == application


def test_supposed_figures_stay_in_the_form_until_they_are_removed(guest):
    figures = SUPPOSED | {"supposed[7].ratings.brake.max_speed": "1000 rpm"}
    page = visit(guest, "/", FLYWHEEL | figures).press("Find models", {"load.inertia": "0.1"})
    name = "supposed[0].ratings.brake.max_speed"
    assert page.response.request.args[name] == "1000 rpm"
    assert not [row for row in page.rows("Candidates") if "JB-2.5 Sinfonia" in row]
    assert "not a unit" in page.press("Find models", {name: "3 kg"}).error(name)
    page = page.press("Remove").press("Find models")
    assert not [key for key in page.response.request.args if key.startswith("supposed")]
    assert [row for row in page.rows("Candidates") if "JB-2.5 Sinfonia" in row]


def test_blank_figures_are_dropped_and_later_ones_win():
    later = {name.replace("7", "900"): text for name, text in SUPPOSED.items()}
    given = SUPPOSED | later | {"supposed[3].maker": "A", "supposed[3].ratings.mass": " "}
    given |= {"supposed[900].ratings.mass": "2", "supposed[7].ratings.mass": "1"}
    assert LAYOUT.request(LAYOUT.fill(MultiDict(given)))["supposed"] == [
        {"maker": "Sinfonia", "model": "JB-2.5", "ratings": {"mass": "2"}}
    ]


@pytest.mark.parametrize(
    "keys", [["brake", "brake.mass"], ["a", "a[0].b"], ["a[9].b"], [SCRIPT], ["@"], ["a\nb"], ["."]]
)
def test_a_mistyped_supposed_rating_is_an_error_on_the_page(guest, keys):
    figures = SUPPOSED | {f"supposed[7].ratings.{key}": SCRIPT for key in keys}
    page = visit(guest, "/", FLYWHEEL | figures)
    assert page.tree.xpath('//*[@role="alert"]')
    assert SCRIPT not in page.response.text
