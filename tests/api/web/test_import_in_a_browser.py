"""From a maker's PDF or web page to the catalog, in real Chromium."""

import pytest

from tests.catalog.files.formats.pdf.drawn import pdf_of, table_stream
from tests.support.browser import watched_page
from tests.support.processes import serving

expect = pytest.importorskip("playwright.sync_api").expect

DROP = """bytes => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], "fictional.pdf"));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""
PASTE = """(box, html) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/html", html);
  box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, cancelable: true}));
}"""


@pytest.fixture
def page(browser, database_url):
    with serving(database_url) as server, watched_page(browser, server.url) as page:
        page.goto(server.sign_in_link())
        page.goto(f"{server.url}/import")
        page.get_by_label("Maker").fill("Fictional Drives")
        say_what_they_are(page)
        yield page


def say_what_they_are(page):
    page.get_by_label("Role").select_option("brake")
    page.get_by_label("Family").select_option("dry_plate")


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def pick(page, table):
    with page.expect_navigation():
        page.get_by_label("Table", exact=True).select_option(table)


def test_drop_a_pdf_pick_a_table_choose_a_meaning_and_find_it_remembered(page):
    header = ["Model", "Torque [Nm]", "Max speed [rpm]"]
    tables = ([header, [f"{it}-1", "5", "3000"], [f"{it}-2", "9", "2000"]] for it in "AB")
    with page.expect_navigation():
        page.evaluate(DROP, list(pdf_of(*map(table_stream, tables))))
    pick(page, "page 2")
    picture = page.get_by_alt_text("Page 2 of the PDF")
    assert picture.evaluate("it => it.decode().then(() => it.naturalHeight)") == 1500
    assert picture.bounding_box()["x"] < page.locator(".preview").bounding_box()["x"]

    meanings = page.get_by_label("Read Torque [Nm] as")
    likely = meanings.locator("optgroup[label=Likely] option")
    assert "static_torque" in likely.evaluate_all("all => all.map(it => it.value)")
    meanings.select_option("static_torque")
    press(page, "Preview again")
    press(page, "Import")
    expect(page.get_by_role("main")).to_contain_text("B-2")
    expect(page.get_by_role("main")).not_to_contain_text("A-2")

    press(page, "Import another table of this file")
    say_what_they_are(page)
    pick(page, "page 1")
    expect(page.locator(".preview")).to_contain_text("static_torque [Nm] (remembered)")
    page.get_by_role("link", name="Remembered columns").click()
    press(page, "Forget Torque [Nm] of Fictional Drives")
    expect(page.get_by_role("main")).to_contain_text("No column is remembered")


def test_a_copied_table_keeps_its_powers_and_takes_a_unit(page):
    copied = (
        '<meta charset="utf-8"><table style="color: red"><tr><th>Model<th>Total work [J]<th>Grip'
        '<tr><td class="x">A-1<td>2×10<span style="color: red; vertical-align: super">6</span><td>3'
    )
    page.get_by_label("Or paste a table").evaluate(PASTE, copied)
    press(page, "Preview")
    expect(page.locator(".preview")).to_contain_text("2×10⁶")
    page.get_by_label("Read Grip as").select_option("static_torque")
    page.get_by_text("Unit or speed").last.click()
    page.get_by_label("Unit of Grip").fill("lbf*ft")
    press(page, "Preview again")
    expect(page.get_by_label("Read Grip as")).to_have_value("static_torque [lbf*ft]")
