"""From the first page to a machine's results, in real Chromium."""

import pytest

from selector.request.mechanisms.kinds import MECHANISMS
from tests.support.browser import watched_page
from tests.support.processes import serving

expect = pytest.importorskip("playwright.sync_api").expect

PHONE = {"width": 360, "height": 740}
CLIPPED_LABELS = """[...document.querySelectorAll(".drawing text")].filter((text) => {
    const [own, frame] = [text, text.closest("svg")].map((each) => each.getBoundingClientRect());
    return own.left < frame.left - 1 || own.right > frame.right + 1;
}).map((text) => text.textContent)"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with serving(f"sqlite:///{tmp_path_factory.mktemp('machines') / 'db.sqlite3'}") as server:
        yield server.url


@pytest.mark.parametrize("has_scripts", [True, False])
def test_a_hoist_on_a_phone(browser, site, has_scripts):
    with watched_page(browser, site, viewport=PHONE, java_script_enabled=has_scripts) as page:
        page.goto(site)
        page.get_by_role("link", name="A hoist, lift or winch").click()
        expect(page.get_by_role("heading", level=1)).to_have_text("Hoist")
        typed = {"Mass": "2500 kg", "Drum diameter": "1.5 m", "Velocity": "1.5 m/s"}
        for label, text in (typed | {"Gear ratio": "75", "Stop distance": "0.5 m"}).items():
            page.locator(f'.field:has(> label:text-matches("^{label}")) input').fill(text)
        page.get_by_role("button", name="Find models").click()
        # (2500 × 9.80665 + 2500 × 1.5² / (2 × 0.5)) × 0.75 / 75
        expect(page.locator("#results")).to_contain_text("301 N·m")


def test_every_machines_page_fits_a_phone(browser, site):
    with watched_page(browser, site, viewport=PHONE) as page:
        for query in ("", *(f"?mechanism.kind={kind}" for kind in MECHANISMS)):
            page.goto(f"{site}/{query}")
            page.evaluate("document.querySelectorAll('details').forEach((d) => d.open = true)")
            assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], query
            assert page.evaluate(CLIPPED_LABELS) == [], query
