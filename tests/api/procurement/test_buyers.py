"""Changing a registration, and a buyer that is limited to one supplier."""

import pytest

from api.web.forms.layout import flattened
from tests.api.procurement.buying import (
    add,
    cart,
    cxml_visit,
    items_out,
    post_cxml,
    reopened,
    setup_request,
    status,
)
from tests.api.procurement.test_oci import search, validate
from tests.api.procurement.test_pages import submit
from tests.catalog.procurement.shop import APPLICATION, offer
from tests.support.processes import cli

pytestmark = pytest.mark.usefixtures("demo", "buyer")

URL = "/api/v1/buyers/1"


def signs_in(client, secret):
    return status(post_cxml(client, setup_request().replace("sécret", secret))) == 200


@pytest.fixture
def offers(database):
    """The dearer supplier's clutch, and the other's clutch and brake."""
    return (
        offer(database, "DEMO-C-10", "123.45", part_number="A-1"),
        offer(database, "DEMO-C-10", "67.89", "Fictional B", part_number="B-1"),
        offer(database, "DEMO-B-10", "5", "Fictional B", part_number="B-2"),
    )


def test_a_secret_is_changed_by_api_page_and_command(client, admin):
    visit, before = cxml_visit(client), admin.get(URL).json
    assert admin.patch(URL, json={"secret": "second"}).json == before
    assert [signs_in(client, it) for it in ("sécret", "second")] == [False, True]
    assert submit(admin, "/buyers/1", {"secret": "third"}).status_code == 303
    assert submit(admin, "/buyers/1", {}).status_code == 303
    assert [signs_in(client, it) for it in ("second", "third")] == [False, True]
    assert cli("buyer", "change", "Fictional Works", "--secret", stdin="fourth\n").exit_code == 0
    assert [signs_in(client, it) for it in ("third", "fourth")] == [False, True]
    assert (admin.get(URL).json, client.get(visit).status_code) == (before, 200)


def test_a_limit_is_set_and_lifted_by_api_page_and_command(admin, offers):
    def supplier():
        return admin.get(URL).json["supplier"]

    admin.patch(URL, json={"supplier": "fictional a"})
    assert admin.patch(URL, json={"cxml_unit": "EACH"}).json["supplier"] == "Fictional A"
    submit(admin, "/buyers/1", {"supplier_id": "2"})
    assert (supplier(), "only from Fictional B" in cli("buyer", "list").output) == (
        "Fictional B",
        True,
    )
    cli("buyer", "change", "Fictional Works", "--supplier", "")
    assert supplier() is None
    cli("buyer", "add", "Mill", "--identity", "m", "--secret", "s", "--supplier", "Fictional A")
    assert admin.get("/api/v1/buyers/2").json["supplier_id"] == 1


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"secret": None}, 422),
        ({"secret": " "}, 422),
        ({"supplier": "Nobody"}, 422),
        ({"supplier_id": 9}, 422),
        ({"oci_unit": "EACH"}, 422),
        ({"identity": "mill"}, 409),
        ({"name": "Mill"}, 409),
    ],
)
def test_a_bad_change_changes_nothing(admin, change, code):
    admin.post("/api/v1/buyers", json={"name": "Mill", "identity": "mill", "secret": "s"})
    before = admin.get(URL).json
    assert admin.patch(URL, json={"currency": "EUR"} | change).status_code == code
    assert admin.get(URL).json == before


def test_a_limited_buyer_buys_from_its_supplier_alone(client, admin, offers):
    own, other, unsold = offers
    add(client, visit := cxml_visit(client), unsold)
    earlier = items_out(cart(client, visit))
    admin.patch(URL, json={"supplier": "Fictional A"})
    add(client, visit := cxml_visit(client), own)
    for model_id in (unsold["model_id"], 1):
        refused = client.post(f"{visit}punchout/cart", data={"model_id": model_id})
        assert (refused.status_code, "Fictional A does not offer" in refused.text) == (422, True)
    assert [it.text for it in cart(client, visit).iter("SupplierPartID")] == ["A-1"]
    assert cart(client, reopened(client, earlier)).find(".//ItemIn") is None
    assert search(client, "*", "VENDORMAT") == ["A-1"]
    assert validate(client, own["model_id"])[0] == "A-1"
    assert validate(client, f"{other['model_id']}-{other['id']}") == []
    page = client.get(f"{visit}models/{own['model_id']}").text
    assert ("123.45" in page, "67.89" in page) == (True, False)


def test_a_limited_buyer_sizes_with_its_suppliers_prices(client, admin, offers):
    admin.patch(URL, json={"supplier": "Fictional A"})
    visit = cxml_visit(client)
    page = client.get(visit, query_string=list(flattened(APPLICATION)), follow_redirects=True)
    answers = (
        page,
        client.post(f"{visit}api/v1/select", json=APPLICATION),
        client.post(f"{visit}api/v1/select/batch", json={"applications": [APPLICATION]}),
    )
    assert [("123.45" in it.text, "67.89" in it.text) for it in answers] == [(True, False)] * 3
    assert "Fictional A does not offer DEMO-C-20" in page.text
    assert "67.89" in admin.post("/api/v1/select", json=APPLICATION).text


def test_removing_the_supplier_does_not_lift_the_limit(client, admin, offers):
    admin.patch(URL, json={"supplier": "Fictional A"})
    visit = cxml_visit(client)
    admin.delete("/api/v1/suppliers/1?with_offers=true", headers={"If-Match": "*"})
    assert status(post_cxml(client, setup_request())) == 409
    data = {"model_id": offers[0]["model_id"]}
    assert client.post(f"{visit}punchout/cart", data=data).status_code == 422
    assert submit(admin, "/buyers/1", {}).status_code == 422
    assert "Removed" in admin.get("/buyers").text
