import io

import pytest
from lxml import html

from tests.catalog.procurement.shop import APPLICATION, breaks, offer, stored_offers

pytestmark = pytest.mark.usefixtures("demo")

MARKUP = "Fictional <script>x</script>"


@pytest.fixture
def backend():
    return "sqlite"


def submit(client, path, changes):
    """Sends the page's last form as a browser would."""
    page = client.get(path) if isinstance(path, str) else path
    form = html.fromstring(page.data).forms[-1]
    return client.post(form.action or page.request.path, data=dict(form.form_values()) | changes)


def test_a_supplier_and_its_offer_are_added_and_edited(database, editor):
    assert submit(editor, "/suppliers", {"name": MARKUP}).status_code == 303
    typed = {"supplier_id": 1, "model": "DEMO-C-10", "currency": "eur", "prices[0].price": "12,5"}
    refused = submit(editor, "/offers/new", typed | {"prices[2].min_quantity": "10"})
    assert html.fromstring(refused.data).xpath("//*[@aria-invalid]/@name") == ["prices[1].price"]
    assert submit(editor, refused, {"prices[1].price": "11"}).status_code == 303
    opened = editor.get("/offers/1")
    assert submit(editor, opened, {"lead_time_days": "2 weeks"}).status_code == 303
    assert "has changed since" in submit(editor, opened, {"lead_time_days": "1"}).text
    [stored] = stored_offers(database)
    assert (breaks(stored), stored["lead_time_days"]) == ({1: "12.50", 10: "11.00"}, 14)
    for path in ("/offers", "/offers/1", "/suppliers", "/suppliers/1"):
        assert "<script>x" not in editor.get(path).text
    editor.post("/suppliers/1/remove", data={"revision": stored["revision"] - 2})
    assert stored_offers(database) == []


def test_a_price_list_is_imported_from_its_dry_run(database, editor):
    file = io.BytesIO("Typ;Preis\nDEMO-C-10;5,50\nUnknown;1".encode("utf-16")), "list.csv"
    faulty = submit(editor, "/offers/import", {"file": file, "supplier": "Fictional A"})
    assert faulty.status_code == 422
    dry = submit(editor, faulty, {"currency": "EUR"})
    assert ("No model matches" in dry.text, stored_offers(database)) == (True, [])
    submit(editor, dry, {"action": "import"})
    assert breaks(stored_offers(database)[0]) == {1: "5.50"}


@pytest.mark.parametrize("field", ["text", "file"])
def test_a_new_price_list_replaces_the_carried_one(database, editor, field):
    file = io.BytesIO(b"Model,Price [EUR]\nDEMO-C-10,5"), "list.csv"
    dry = submit(editor, "/offers/import", {"file": file, "supplier": "Fictional A"})
    text = "Model,Price [EUR]\nDEMO-C-10,6.50"
    new = text if field == "text" else (io.BytesIO(text.encode()), "new.csv")
    submit(editor, dry, {field: new, "action": "import"})
    assert breaks(stored_offers(database)[0]) == {1: "6.50"}


@pytest.mark.parametrize("cells", ["1000,90", "10,9.5", "100,9"])
def test_a_change_by_a_factor_of_ten_needs_a_tick_for_that_very_change(database, editor, cells):
    offer(database, "DEMO-C-10", {1: "100", 10: "90"})
    before, header = stored_offers(database), "Model,Price EUR,Price from 10\nDEMO-C-10,"
    typed = {"text": header + cells, "supplier": "Fictional A", "action": "import"}
    asked = submit(editor, "/offers/import", typed)
    [tick] = html.fromstring(asked.data).xpath("//input[@name='confirmed']/@value")
    other = submit(
        editor, asked, {"text": f"{header}5000,90", "confirmed": tick, "action": "import"}
    )
    assert (asked.status_code, other.status_code, stored_offers(database)) == (422, 422, before)
    done = submit(editor, asked, {"confirmed": tick, "action": "import"})
    stored = breaks(stored_offers(database)[0]).values()
    assert list(map(float, stored)) == list(map(float, cells.split(",")))
    [undo] = html.fromstring(done.data).xpath("//form[contains(@action, '/undo')]/@action")
    assert editor.post(undo).status_code == 303
    assert breaks(stored_offers(database)[0]) == {1: "100.00", 10: "90.00"}


def test_a_form_sent_twice_makes_one_requisition(database, editor, viewer):
    offer(database, "DEMO-C-10", "1000.10")
    editor.post("/api/v1/selections", json=APPLICATION)
    assert "/requisitions/new?selection_id=1" in editor.get("/selections/1").text
    form = editor.get("/requisitions/new?selection_id=1")
    typed = {"selection-quantity-1": "3", "model-1": "DEMO-B-10", "name": MARKUP}
    assert {submit(editor, form, typed).location for _ in range(2)} == {"/requisitions/1"}
    page = viewer.get("/requisitions/1")
    assert "3,000.30" in page.text
    assert "<script>x" not in page.text + viewer.get("/requisitions").text
    for link in html.fromstring(page.data).xpath("//main//a/@href"):
        assert viewer.get(link).status_code == 200, link


def test_rates_and_buyers_are_kept(admin, editor):
    submit(editor, "/exchange-rates", {"base": "EUR", "quote": "USD", "rate": "1.1"})
    assert "1 EUR = 1.10 USD" in editor.get("/exchange-rates").text
    buyer = {"name": "Works", "identity": "works", "secret": "hush-hush"}
    assert submit(admin, "/buyers", buyer).status_code == 303
    twice = submit(admin, "/buyers", buyer)
    assert (twice.status_code, "hush-hush" in twice.text) == (422, False)
    assert editor.get("/buyers").status_code == 403


def test_empty_forms_are_refused_and_never_crash(database, admin):
    offer(database, "DEMO-C-10")
    paths = ("/offers/new", "/offers/1", "/offers/import", "/suppliers", "/suppliers/1", "/buyers")
    for path in (*paths, "/exchange-rates", "/requisitions/new"):
        assert admin.post(path).status_code == 422, path
