"""cXML's edit and inspect."""

import json
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from lxml import html

from api.app import create_app
from api.settings import Settings
from catalog.procurement.punchout import visits
from catalog.procurement.punchout.buyers import NewBuyer, add_buyer
from catalog.tables.base import now
from tests.api.procurement.buying import (
    accept_unpriced,
    add,
    cart,
    cxml_visit,
    items_out,
    post_cxml,
    reopened,
    setup_request,
    start_path,
    status,
    valid_cxml,
    visit_count,
)
from tests.catalog.procurement.shop import APPLICATION, offer

pytestmark = pytest.mark.usefixtures("demo", "buyer")


def lines(message):
    paths = (".//SupplierPartID", ".//Money", "ItemDetail/URL")
    return [(it.get("quantity"), *map(it.findtext, paths)) for it in message.iter("ItemIn")]


def item_out(part, reference="", quantity="1", more=""):
    own = reference and f"<SupplierPartAuxiliaryID>{reference}</SupplierPartAuxiliaryID>"
    ids = f"<ItemID><SupplierPartID>{part}</SupplierPartID>{own}</ItemID>"
    return f'<ItemOut quantity="{quantity}">{ids}{more}</ItemOut>'


@pytest.fixture
def clutch(database):
    return offer(database, "DEMO-C-10", "100", part_number="A-1")


@pytest.fixture
def sent(client, clutch):
    """One model for two machines, and a model that nobody sized or offers."""
    visit = cxml_visit(client)
    for quantity, speed in (2, "1000 rpm"), (3, "900 rpm"):
        add(client, visit, clutch, quantity, application=json.dumps(APPLICATION | {"speed": speed}))
    add(client, visit, {"model_id": 1})
    accept_unpriced(client, visit)
    return cart(client, visit)


def test_an_edit_keeps_each_lines_supplier_selection_and_sheet(database, client, sent, monkeypatch):
    assert sent.find(".//PunchOutOrderMessageHeader").get("operationAllowed") == "edit"
    offer(database, "DEMO-C-10", "1", "Fictional B")
    monkeypatch.setattr(visits, "now", lambda: now() + timedelta(days=30))
    visit = reopened(client, items_out(sent))
    assert visit_count(database) == 1
    page = html.fromstring(client.get(f"{visit}punchout/cart").data)
    for text in ("Calculation sheet", "Open the selection"):
        first, second = (client.get(it).text for it in page.xpath(f"//a[.='{text}']/@href"))
        assert ("900 r" in first, "900 r" in second) == (False, True)
    _, second, third = page.xpath("//form[@class='counted']/*[@name='line_id']/@value")
    client.post(f"{visit}punchout/cart/quantity", data={"line_id": second, "quantity": 7})
    client.post(f"{visit}punchout/cart/quantity", data={"line_id": third, "remove": ""})
    sheets = [line[3] for line in lines(sent)]
    assert lines(valid_cxml(cart(client, visit))) == [
        ("2", "A-1", "100.00", sheets[0]),
        ("7", "A-1", "100.00", sheets[1]),
    ]
    valid_cxml(sent)


def test_the_sheets_link_needs_no_visit_and_shows_no_price(database, sent):
    address = lines(sent)[0][3]
    assert urlsplit(address).path == "/punchout/sheet"
    stranger = create_app(database, Settings(private=True)).test_client()
    page = stranger.get(address).text
    assert ("DEMO-C-10" in page, "EUR" in page) == (True, False)
    for wrong in (address[:-1], "/punchout/sheet", "/punchout/sheet?key=%00"):
        assert stranger.get(wrong).status_code == 404


def test_leaving_an_edit_unchanged_deletes_nothing(client, sent):
    message = cart(client, reopened(client, items_out(sent)), "leave")
    assert (message.find("Message/Status").get("code"), lines(message)) == ("204", [])
    valid_cxml(message)


def test_inspect_changes_nothing(client, sent, clutch):
    visit = reopened(client, items_out(sent), "inspect")
    for path in ("cart", "cart/quantity", "cart/unpriced"):
        data = {"model_id": clutch["model_id"], "quantity": 9, "accepted": "true"}
        assert client.post(f"{visit}punchout/{path}", data=data).status_code == 422
    page = html.fromstring(client.get(f"{visit}punchout/cart").data)
    assert [it.strip() for it in page.xpath("//td[@data-label='Quantity']/text()")] == list("231")
    assert page.xpath("//main//button/@id") == ["leave"]
    assert len(page.xpath("//a[.='Calculation sheet']")) == 2
    assert "Add to cart" not in client.get(f"{visit}models/1").text


def test_lines_are_found_by_an_old_id_or_by_part_number_alone(database, client, clutch):
    offer(database, "DEMO-C-10", "1", "Fictional B")
    given = item_out("A-1", clutch["model_id"], "2.0") + item_out("A-1", quantity="3")
    assert lines(cart(client, reopened(client, given))) == [
        ("2", "A-1", "100.00", None),
        ("3", "A-1", "100.00", None),
    ]


def test_what_cannot_be_rebuilt_is_named_before_it_is_deleted(client, editor, sent, clutch):
    editor.delete("/api/v1/models/1", headers={"If-Match": "*"})
    editor.delete(f"/api/v1/offers/{clutch['id']}", headers={"If-Match": "*"})
    strange = item_out("&lt;b>chair") + item_out("desk", "99999-1") + item_out("lamp", "99999")
    page = client.get(f"{reopened(client, items_out(sent) + strange)}punchout/cart").text
    for words in ("4 lines", "will be deleted", "&lt;b&gt;chair", "is discontinued", "has ended"):
        assert words in page


def test_another_buyer_does_not_get_the_selection(database, client, sent):
    add_buyer(database, NewBuyer(name="Fictional Mill", identity="mill", secret="sécret"))
    request = setup_request(operation="edit", lines=items_out(sent)).replace(">works<", ">mill<")
    page = client.get(start_path(post_cxml(client, request)), follow_redirects=True).text
    assert ("is no longer kept" in page, "Open the selection" in page) == (True, False)


@pytest.mark.parametrize(
    "bad",
    [
        *(item_out("A-1", quantity=it) for it in ("", "0", "-1", "1,5", "nan", "1000001")),
        item_out(""),
        pytest.param(item_out("A-1") * 101, id="too many"),
    ],
)
@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_bad_line_is_refused_by_name(database, client, bad):
    answer = post_cxml(client, setup_request(operation="edit", lines=bad))
    assert (status(answer), visit_count(database)) == (400, 0)
    assert "ItemOut" in answer.findtext(".//Status")


def test_a_full_cart_with_long_lines_can_be_edited(client, clutch):
    given = item_out("A-1", more=f"<Comments>{'x' * 7000}</Comments>") * 100
    assert len(lines(cart(client, reopened(client, given)))) == 100


@pytest.mark.parametrize(
    "typed", ["{", "[]", "{}", json.dumps(APPLICATION | {"load": {"torque": 900}})]
)
@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_bad_or_failing_application_adds_nothing(client, clutch, typed):
    visit = cxml_visit(client)
    data = {"model_id": clutch["model_id"], "application": typed}
    assert client.post(f"{visit}punchout/cart", data=data).status_code == 422
    assert lines(cart(client, visit)) == []
