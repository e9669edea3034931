import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from api.examples import APPLICATIONS
from api.web.forms.application import LAYOUT
from tests.api.web.reading import FLYWHEEL, visit

CONVEYOR = {"function": "clutch", "speed": "1750", "motor.power": "0.75", "machine": "conveyor"}


@pytest.mark.parametrize("title", APPLICATIONS)
def test_an_example_ranks_as_the_api_does(guest, title):
    [link] = visit(guest, "/").tree.xpath(f'//a[strong="{title}"]/@href')
    first = guest.post("/api/v1/select", json=APPLICATIONS[title]).json["candidates"][0]
    assert (first.get("clutch") or first["brake"])["model"] in visit(guest, link).rows(
        "Candidates"
    )[0]


def test_the_address_holds_the_application_and_nothing_else(guest):
    page = visit(guest, "/").press("Find models", CONVEYOR)
    assert page.response.request.args.to_dict() == CONVEYOR
    assert "Set-Cookie" not in page.response.headers
    assert "Safety factor 2.5 Static torque needed 10.2 N·m" in page.text
    assert page.rows("Candidates")[0].startswith("1 JC-1.2 Sinfonia ✓ Pass +17 % Static torque")
    assert page.texts('//option[@value="conveyor"][@selected]') == ["Conveyor (Kt 2.5)"]


@pytest.mark.parametrize(
    ("name", "typed", "error"),
    [
        ("speed", "fast", "number"),
        ("speed", "1e400", ""),
        ("motor.power", "1,500", "ambiguous"),
        ("motor.power", "3 kg", "not a unit of power"),
        ("limit", "9" * 5000, "integer"),
        ("require.stop_time", "3 s", "This is for a brake or clutch and brake"),
        ("safety_factor", "2", "Give only one of safety factor and machine"),
        ("rank_by", "price", "signing in"),
        ("machine", "rocket", "not in the safety-factor table"),
    ],
)
def test_an_error_stands_beside_its_field_with_the_input_kept(guest, name, typed, error):
    page = visit(guest, "/", CONVEYOR | {name: typed})
    assert page.error(name)
    assert error in page.error(name)
    assert page.value(name) == typed
    assert not page.tree.xpath(f'//details[not(@open)]//*[@name="{name}"]')
    assert not page.rows("Candidates")


def test_a_mistyped_address_is_not_answered(guest):
    page = visit(guest, "/", CONVEYOR | {"load.inertai": "5", "speed": ["1750", "900"]})
    assert "Did you mean 'load.inertia'?" in page.text
    assert "twice" in page.error("speed")
    assert not page.rows("Candidates")


def test_the_inertia_builder_gives_the_sources_flywheel(guest):
    page = visit(guest, "/", CONVEYOR)
    for button in ("+ Disc or tube", "+ Block", "+ Disc or tube"):
        page = page.press(button)
    page = page.press("Remove", {"remove": "load.parts[1]"})
    parts = [
        {"diameter": "500 mm", "length": "76 mm"},
        {"diameter": "430 mm", "bore": "150 mm", "length": "38 mm", "subtract": "true"},
    ]
    fields = {
        f"load.parts[{index}].{name}": value
        for index, part in enumerate(parts)
        for name, value in (part | {"material": "steel"}).items()
    }
    assert "Load inertia at shaft 2.67 kg·m²" in page.press("Find models", fields).text
    wrong = page.press("Find models", fields | {"load.parts[1].bore": "450 mm"})
    assert "smaller than the diameter" in wrong.error("load.parts[1].bore")


def test_a_driveline_stage_is_added_and_counted(guest):
    page = visit(guest, "/", CONVEYOR | {"load.inertia": "0.9"}).press("+ Gears")
    assert "required" in page.press("Find models").error("driveline[0].ratio")
    gears = {"driveline[0].ratio": "3", "driveline[0].efficiency": "1"}
    assert "Load inertia at shaft 0.1 kg·m²" in page.press("Find models", gears).text


def test_misses_say_what_would_pass_and_bounds_are_marked(guest):
    page = visit(guest, "/", FLYWHEEL)
    assert page.rows("Candidates")[0].startswith(
        "1 JB-5 Sinfonia ✓ Pass +10 % Time 50 1.6 × the demand 2.73 141"
    )
    # Its static 25 N·m at the most must stop (0.5 + 0.000895) kg·m² from 183.3 rad/s.
    miss, remedy, *_ = page.rows("Nearest misses")
    assert miss.startswith("1 JB-2.5 Sinfonia ✕ Fail ≤ −18 % Time 25 0.82 × the demand ≥ 3.67")
    assert "It would need an allowed time of 3.68 s" in remedy


def test_an_unverified_model_names_what_to_ask_for_and_draws_no_guess(guest):
    page = visit(guest, "/", FLYWHEEL | {"load.inertia": "0.1", "filter.model": "JB-2.5"})
    question = page.rows("Candidates")[1]
    assert question.startswith("Passes if its")
    assert "its dynamic torque at 1750 r/min is at least" in question
    engagement, energy, _ = page.texts("//figure")
    assert "not in the catalog: dynamic torque at this speed, pull-in time, rise time" in engagement
    assert "heat dissipation for this duty is not in the catalog" in energy
    assert len(page.tree.xpath("//figure/svg")) == 1


def test_us_units_cover_the_sentences_and_plots_and_follow_the_reader(guest):
    hot = FLYWHEEL | {"duty.rate": "2/min", "filter.model": "JB-5"}
    page = visit(guest, "/", hot).follow("US")
    # 2 × 8433 J a minute, and 116 W × 0.75 + 320 W × 0.25, at 0.73756 ft·lb to the joule.
    assert "The heat is 12440 ft·lb/min; the unit sheds 7390 ft·lb/min." in page.text
    for shown in (page, page.follow("Calculation sheet"), page.press("Compare side by side")):
        results = " ".join(shown.texts('//*[@id="results" or @id="working"] | //table | //figure'))
        results = results.replace("Load inertia 0.5 kg·m²", "")
        assert not [unit for unit in (" N·m", " kg·m²", " W ", " W;", "(J)") if unit in results]
    assert "36.88 lb·ft" in page.follow("All ratings of JB-5").text


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_remedy_passes_when_it_is_typed_back_in(guest, units):
    for rate in ("1.5", "2", "2.5", "3"):
        hot = FLYWHEEL | {"duty.rate": rate, "filter.model": "JB-5", "units": units}
        page = visit(guest, "/", hot)
        inertia = re.search(r"a load inertia of at most (\S+ \S+²)", page.text)[1]
        assert "1 pass" in page.press("Find models", {"load.inertia": inertia}).text


def test_the_ticked_candidates_are_compared(guest, id_of):
    ticked = {"compare": [id_of("JB-2.5"), id_of("JB-5")]}
    page = visit(guest, "/", FLYWHEEL).press("Compare side by side", ticked)
    assert page.texts("//thead//a") == ["JB-2.5", "JB-5"]
    assert "Time ≥ 3.67 s 2.73 s" in page.rows("Comparison")


@pytest.mark.usefixtures("demo")
def test_fictional_models_are_labelled(guest):
    page = visit(guest, "/", FLYWHEEL | {"filter.maker": "Fictional Drives"})
    assert all("fictional" in row for row in page.rows("Candidates"))
    assert "(fictional)" in page.follow("Calculation sheet").texts("//h1")[0]


def test_price_fields_are_for_those_who_see_prices(guest, owner):
    controls = '//*[@name="quantity" or @name="filter.max_price"] | //option[@value="price"]'
    assert not visit(guest, "/").tree.xpath(controls)
    assert len(visit(owner, "/").tree.xpath(controls)) == 3


NAMES = [*LAYOUT.inputs, "add", "remove", "pick", "compare", "units", "offset", "_anchor"]
NAMES += ["load.parts[0].shape", "load.parts[7].mass", "driveline[0].kind", "driveline[0].ratio"]
VALUES = ["0", "-1", "2", "1e-14", "1e14", "nan", "\0", "true", "gear", "known", "driveline:belt"]


@pytest.mark.usefixtures("demo")
@settings(max_examples=60)
@given(
    path=st.sampled_from(["/", "/", "/sheet", "/compare", "/models"]),
    changes=st.dictionaries(
        st.sampled_from(NAMES), st.sampled_from(VALUES) | st.text(max_size=6), max_size=2
    ),
)
def test_no_address_breaks_a_page(guest, path, changes):
    fields = changes if path == "/models" else FLYWHEEL | {"filter.maker": []} | changes
    assert visit(guest, path, fields).status in (200, 404, 422)
