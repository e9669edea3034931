"""From an unverified model to a stored rating in real Chromium, on a phone and without scripts."""

import pytest

from catalog.database import Database
from catalog.datasheets.reader import read_ratings
from catalog.models.importer import import_rows
from tests.api.web.reading import address
from tests.support.browser import watched_page
from tests.support.processes import serving

expect = pytest.importorskip("playwright.sync_api").expect

HOLDING = {
    "function": "brake",
    "engagement": "at_rest",
    "speed": "1450",
    "load.torque": "-10",
    "filter.maker": "Acme",
}
TABLE = "maker,model,role,family,static_torque_nm\nAcme,A-1,brake,spring_applied,50\n"
PHONE = {"viewport": {"width": 375, "height": 740}, "java_script_enabled": False}


def test_a_rating_is_typed_taken_back_and_saved(browser, tmp_path):
    url = f"sqlite:///{tmp_path / 'db.sqlite3'}"
    database = Database.open(url)
    import_rows(database, read_ratings(TABLE.encode()), "test", "An invented model")
    database.close()
    with serving(url) as server, watched_page(browser, server.url, **PHONE) as page:
        page.goto(server.sign_in_link())
        page.goto(server.url + address("/", HOLDING))
        page.get_by_role("link", name="Type the missing ratings").click()
        verdict = page.locator("#working h2")

        def suppose(speed):
            page.locator("#suppose").get_by_label("Maximum speed").fill(speed)
            page.get_by_role("button", name="Check with these ratings").click()

        suppose("1000")
        expect(verdict).to_contain_text("Fail")
        page.get_by_role("link", name="Take back").click()
        expect(verdict).to_contain_text("Unverified")
        suppose("200 rad/s")
        expect(verdict).to_contain_text("Pass")
        expect(verdict).to_be_in_viewport()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375

        page.get_by_label("Source of these ratings").fill("Data sheet, page 2")
        page.get_by_role("button", name="Save to the catalog").click()
        expect(page.locator("#working")).to_contain_text("max_speed: Data sheet, page 2")
        expect(verdict).to_contain_text("Pass")
