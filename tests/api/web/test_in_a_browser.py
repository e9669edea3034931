"""Whole tasks in real Chromium, against the real server."""

from contextlib import contextmanager
from pathlib import Path

import pytest

from catalog.access.tokens import create_sign_in_link
from catalog.database import Database
from catalog.models.demo import demo_rows
from catalog.models.importer import import_rows
from tests.api.web.reading import FLYWHEEL, SCRIPT, address, pdf_text
from tests.support.browser import watched_page
from tests.support.processes import serving

expect = pytest.importorskip("playwright.sync_api").expect

PREFIX = "/tools"


@pytest.fixture(scope="module")
def open_page(browser, tmp_path_factory):
    """Opens a page of one server, which runs under a path prefix."""
    url = f"sqlite:///{tmp_path_factory.mktemp('web') / 'db.sqlite3'}"
    database = Database.open(url)
    import_rows(database, demo_rows(), "test", "Fictional example range")
    with serving(url, CLUTCHWRIGHT_URL_PREFIX=PREFIX) as server:
        links = [server.sign_in_link()]

        @contextmanager
        def opened(signed_in=False, **options):
            site = server.url + PREFIX
            with watched_page(browser, site, base_url=f"{site}/", **options) as page:
                link = signed_in and (
                    links.pop() if links else f"sign-in/{create_sign_in_link(database)}"
                )
                page.goto(link or "./")
                yield page

        yield opened
    database.close()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return Path(download.value.path()).read_bytes()


def test_from_an_empty_form_to_a_calculation_sheet(open_page):
    with open_page() as page:
        page.get_by_label("Brake", exact=True).check()
        page.get_by_label("Shaft speed").fill("1750 rpm")
        page.get_by_role("textbox", name="Load inertia").fill("0.5 furlongs")
        page.get_by_text("Required time and life").click()
        expect(page.get_by_label("Engage within")).to_be_hidden()
        page.get_by_label("Stop within").fill("3 s")
        press(page, "Find models")

        inertia = page.get_by_role("textbox", name="Load inertia")
        expect(inertia).to_have_value("0.5 furlongs")
        expect(inertia).to_have_attribute("aria-invalid", "true")
        expect(page.get_by_role("alert")).to_be_focused()
        inertia.fill("0.5 kg·m²")
        press(page, "Find models")

        page.get_by_role("link", name="Sheet for JB-5").click()
        expect(page.get_by_role("heading", level=1)).to_have_text("Sinfonia JB-5")
        expect(page.locator(".step", has_text="Stopping time")).to_contain_text("2.73 s")
        expect(page.locator("figure svg")).to_have_count(3)
        page.emulate_media(media="print")
        expect(page.get_by_role("navigation")).to_be_hidden()
        page.emulate_media(media="screen")
        pytest.importorskip("typst")
        assert "2.73 s" in pdf_text(downloaded(page, "Download PDF"))


def test_from_a_pasted_table_to_that_model_being_selected(open_page):
    with open_page(signed_in=True) as page:
        dialogs = []
        page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))
        page.get_by_role("link", name="Import").click()
        page.get_by_label("Or paste a table").fill(
            f"Type\tTorque (Nm)\tMax speed [rpm]\n{SCRIPT}\t10.5\t3600\nC-2\t21\t3600"
        )
        page.get_by_label("Maker").fill("Acme")
        page.get_by_label("Role").select_option("clutch")
        page.get_by_label("Family").select_option("dry_plate")
        press(page, "Preview")
        page.get_by_label("Read Torque (Nm) as").select_option("static_torque")
        press(page, "Preview again")
        press(page, "Import")

        page.get_by_role("link", name="Make a selection").click()
        page.get_by_role("link", name="Clutch for a conveyor").click()
        # 10.5 N·m is now the least that holds the 10.2 N·m needed.
        expect(page.locator("tr.picked")).to_contain_text(SCRIPT)
        expect(page.locator("tr.picked")).to_contain_text("Pass")
        press(page, "Save selection")
        page.get_by_role("link", name="Calculation sheet").click()
        expect(page.get_by_role("heading", level=1)).to_have_text(f"Acme {SCRIPT}")
        assert dialogs == []


def tab_to(page, name):
    """Press Tab until the focus is on the control of this name, or with this text."""
    for _ in range(150):
        page.keyboard.press("Tab")
        focused = "[document.activeElement.name, document.activeElement.innerText]"
        if name in page.evaluate(focused):
            return
    pytest.fail(f"The keyboard cannot reach {name}")


def test_the_keyboard_alone_builds_an_inertia_and_opens_the_sheet(open_page):
    def enter():
        with page.expect_navigation():
            page.keyboard.press("Enter")

    with open_page() as page:
        tab_to(page, "function")
        page.keyboard.press("ArrowRight")
        tab_to(page, "speed")
        page.keyboard.type("1750")
        tab_to(page, "Build the inertia from parts")
        page.keyboard.press("Enter")
        tab_to(page, "+ Known inertia")
        enter()
        expect(page.locator('[name="load.parts[0].inertia"]')).to_be_focused()
        page.keyboard.type("0.5")
        enter()
        expect(page.locator("#results")).to_contain_text("0.5 kg·m²")
        tab_to(page, "Sheet")
        enter()
        expect(page.get_by_role("heading", name="Brake:")).to_be_visible()


def test_a_plant_shows_that_it_is_busy_and_gives_its_workbook(open_page):
    with open_page() as page:
        page.get_by_role("link", name="Plant").click()
        table = b"name,function,speed [rpm],motor.power [kW]\nInfeed,clutch,1750,0.75"
        page.get_by_label("File").set_input_files(
            {"name": "a.csv", "mimeType": "text/csv", "buffer": table}
        )
        # The first press is held back, to see the page as it stands while the server works.
        page.evaluate("addEventListener('submit', (event) => event.preventDefault(), {once: true})")
        page.get_by_role("button", name="Select for every row").click()
        expect(page.get_by_role("progressbar")).to_be_visible()
        press(page, "Select for every row")
        assert downloaded(page, "Download the workbook").startswith(b"PK")


def test_no_page_scrolls_sideways_on_a_phone_or_has_a_nameless_control(open_page):
    wide = FLYWHEEL | {
        "filter.maker": [],
        "units": "us",
        "driveline[0].kind": "belt",
        "driveline[0].ratio": "1",
    }
    paths = [address(path, wide) for path in ("./", "compare", "sheet")]
    paths += ["./", "plant", "analyses", "analyses/wet-clutch", "analyses/band-clutch", "models"]
    paths += ["models/60", "models/60/edit", "import", "imports", "selections", "tokens", "sign-in"]
    nameless = """[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
        .filter((control) => !control.labels.length && !control.ariaLabel).map((c) => c.name)"""
    with open_page(signed_in=True, viewport={"width": 360, "height": 740}) as page:
        for path in paths:
            page.goto(path)
            page.evaluate("document.querySelectorAll('details').forEach((d) => d.open = true)")
            assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
            assert page.evaluate(nameless) == [], path
