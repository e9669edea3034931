import gzip
from io import BytesIO
from pathlib import Path

import pytest

from api.app import create_app
from api.settings import Settings
from catalog.access.tokens import NewToken, create_token
from catalog.database import Database
from tests.api.web.reading import FLYWHEEL, HOIST, SCRIPT, UNWINDER, pdf_text, visit

TABLE = """maker,model,role,family,static_torque_nm,max_speed_rpm
Acme,Small,brake,spring_applied,30,
Acme,Next,brake,spring_applied,40,
Acme,Large,brake,spring_applied,400,3000
"""
# 10 N·m to hold with a factor of 2, so that only the maximum speed is open.
HOLDING = {
    "function": "brake",
    "engagement": "at_rest",
    "speed": "1450",
    "load.torque": "-10",
    "safety_factor": "2",
    "filter.maker": "Acme",
}
MAX_SPEED = "supposed[1].ratings.brake.max_speed"
QUESTION = "Passes if its maximum speed is at least 1450 r/min."
SUPPOSED = "Supposed, and not from the catalog: maximum speed 3000 r/min."


@pytest.fixture
def acme(editor):
    stored = editor.post("/api/v1/imports", data={"file": (BytesIO(TABLE.encode()), "acme.csv")})
    assert stored.status_code < 300, stored.text


def verdict(page):
    return page.texts('//*[@id="working"]//h2')[0]


def small(client, **changes):
    return visit(client, "/", HOLDING | changes).follow("Small")


def test_what_is_not_checked_stands_beside_the_verdict(owner):
    page = visit(owner, "/", FLYWHEEL | {"duty.rate": []})
    saved, compared = page.press("Save selection"), page.press("Compare side by side")
    for each in (page, saved, compared, page.follow("Calculation sheet")):
        assert "Heat and life are not checked." in each.text


@pytest.mark.usefixtures("acme")
def test_a_smaller_unverified_model_past_the_limit_can_be_seen_and_saved(owner):
    page = visit(owner, "/", HOLDING | {"limit": "1"})
    first, second, question = page.rows("Candidates")
    assert first.startswith("1 Large Acme ✓ Pass")
    assert "400 20 × the demand" in first
    assert second.startswith("– Small Acme smaller than the first pass ? Unverified")
    assert question.startswith(QUESTION)
    assert QUESTION in page.follow("Small").follow("Calculation sheet").text
    assert "Acme Small ? Unverified" in page.follow("Small").press("Save selection").texts("//h2")


@pytest.mark.usefixtures("acme")
def test_a_typed_rating_settles_the_verdict_and_can_be_taken_back(guest):
    page = small(guest)
    assert page.texts('//*[@id="suppose"]//label') == ["Maximum speed (rpm)"]
    passed = page.press("Check with these ratings", {MAX_SPEED: "3000"})
    assert verdict(passed) == "Acme Small ✓ Pass"
    assert "Save to the catalog" not in passed.text
    sheet = passed.follow("Calculation sheet")
    assert "Maximum speed 3000 r/min (supposed)" in sheet.text
    for each in (passed, sheet, passed.press("Compare side by side")):
        assert SUPPOSED in each.text
    assert verdict(passed.follow("Take back")) == "Acme Small ? Unverified"
    assert verdict(page.press("Check with these ratings")) == "Acme Small ? Unverified"
    wrong = page.press("Check with these ratings", {MAX_SPEED: "3 kg"})
    assert "not a unit of speed" in wrong.error("supposed[0].ratings.brake.max_speed")


@pytest.mark.usefixtures("acme")
def test_a_model_stays_in_view_when_its_typed_rating_moves_it_off_the_list(guest):
    page = visit(guest, "/", HOLDING).follow("Next")
    changes = {MAX_SPEED: "3000", "limit": "1", "rank_by": "fit"}
    passed = page.press("Check with these ratings", changes)
    assert verdict(passed) == "Acme Next ✓ Pass"
    assert passed.follow("Calculation sheet").texts("//h1") == ["Acme Next"]


@pytest.mark.usefixtures("acme")
def test_an_editor_saves_typed_ratings_with_their_source(owner):
    passed = small(owner).press("Check with these ratings", {MAX_SPEED: "3000"})
    saved = passed.press("Save selection")
    assert SUPPOSED in saved.text
    assert SUPPOSED in saved.follow("Calculation sheet").text
    assert verdict(small(owner)) == "Acme Small ? Unverified"

    refused = passed.press("Save to the catalog", {"source": " "})
    assert refused.status == 422
    stored = refused.press("Save to the catalog", {"source": SCRIPT})
    assert verdict(stored) == "Acme Small ✓ Pass"
    assert f"max_speed: {SCRIPT}" in stored.text
    assert "Supposed" not in stored.text
    assert "catalog changed" in passed.press("Save to the catalog", {"source": "Page 2"}).text


@pytest.mark.parametrize("function", ["brake", "clutch_brake"])
def test_the_values_that_the_fields_ask_for_give_a_pass(guest, function):
    fields = {"function": function, "load.inertia": "0.02", "filter.model": ["JB-2.5", "JC-2.5"]}
    page = visit(guest, "/", FLYWHEEL | fields).follow("Type the missing ratings")
    typed = {
        control.name: page.texts(f'//*[@id="hint-{control.name}"]')[0].split(" ", 4)[4][:-1]
        for control in page.tree.xpath('//*[@id="suppose"]//input[@type="text"]')
    }
    assert len(typed) > 1
    assert verdict(page.press("Check with these ratings", typed)).endswith("✓ Pass")


@pytest.mark.usefixtures("demo")
def test_a_hoist_shows_its_cases_and_the_one_that_governs(owner):
    results = visit(owner, "/", HOIST)
    for page in (results, results.press("Save selection")):
        assert page.rows("Load cases") == [
            "Lowering 1432 0.008 −8.17 10.2",
            "Raising 1432 0.008 8.17 0",
            "Holding 0 0.008 −8.17 8.17",
        ]
        assert [row.split()[0] for row in page.rows("Results in each load case")] == [
            "Lowering",
            "Raising",
        ]
        assert any(row.startswith("Stop distance lowering") for row in page.rows("Checks"))
        assert page.texts("//figcaption")[0] == "Speed and travel, lowering"


@pytest.mark.usefixtures("demo")
def test_a_brake_that_would_drop_the_load_fails_without_figures(guest):
    page = visit(guest, "/", HOIST | {"filter.family": "dry_plate"})
    for each in (page, page.follow("Calculation sheet"), page.press("Compare side by side")):
        assert "It lets go when the power fails" in each.text
        assert "None" not in each.text


@pytest.mark.usefixtures("demo")
def test_a_winder_has_no_engagement_to_plot(guest):
    page = visit(guest, "/", UNWINDER)
    assert "Heat 54.2 W" in page.text
    assert not page.texts("//figure")


def test_selections_saved_by_the_first_release_still_show(tmp_path):
    pytest.importorskip("typst")
    backup = Path(__file__).parents[2] / "compatibility/releases/0.1.0/backup.sqlite3.gz"
    (tmp_path / "old").write_bytes(gzip.decompress(backup.read_bytes()))
    database = Database.open(f"sqlite:///{tmp_path / 'old'}")
    client = create_app(database, Settings()).test_client()
    secret = create_token(database, NewToken(name="reader", role="viewer"))["token"]
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {secret}"
    plots = 0
    for saved in client.get("/api/v1/selections").json["items"]:
        path = f"/selections/{saved['id']}"
        page, sheet = visit(client, path), visit(client, f"/api/v1{path}/sheet")
        assert (page.status, sheet.status) == (200, 200)
        assert "Checks and margins" in pdf_text(client.get(f"/api/v1{path}/sheet.pdf").data)
        plots += len(sheet.tree.xpath("//figure/svg"))
    database.close()
    assert plots
