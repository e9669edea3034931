"""From an unverified model to a stored rating in real Chromium, on a phone and without scripts."""

import pytest

from tests.api.web.reading import UNWINDER, address
from tests.support.browser import watched_page
from tests.support.processes import serving

expect = pytest.importorskip("playwright.sync_api").expect

PHONE = {"viewport": {"width": 375, "height": 740}, "java_script_enabled": False}


def test_a_rating_is_typed_taken_back_and_saved(browser, tmp_path):
    with (
        serving(f"sqlite:///{tmp_path / 'db.sqlite3'}") as server,
        watched_page(browser, server.url, **PHONE) as page,
    ):
        page.goto(server.sign_in_link())
        page.goto(server.url + address("/", UNWINDER | {"filter.model": "GBC"}))
        page.get_by_role("link", name="Type the missing ratings").click()
        verdict = page.locator("#working h2")

        def suppose(heat):
            page.locator("#suppose").get_by_label("Heat dissipation").fill(heat)
            page.get_by_role("button", name="Check with these ratings").click()

        # 12 lbf at 200 ft/min make 54 W.
        suppose("50 W")
        expect(verdict).to_contain_text("Fail")
        page.get_by_role("link", name="Take back").click()
        expect(verdict).to_contain_text("Unverified")
        suppose("0.1 hp")
        expect(verdict).to_contain_text("Pass")
        expect(verdict).to_be_in_viewport()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375

        page.get_by_label("Source of these ratings").fill("A test's invented figure")
        page.get_by_role("button", name="Save to the catalog").click()
        expect(page.locator("#working")).to_contain_text("heat_dissipation: A test's invented")
        expect(verdict).to_contain_text("Pass")
