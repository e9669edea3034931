from datetime import timedelta

import pytest
from sqlalchemy import select
from sqlalchemy.exc import OperationalError

from api.app import create_app
from api.settings import Settings
from catalog.procurement.punchout import visits
from catalog.tables import procurement as tables
from catalog.tables.base import now
from tests.api.procurement.buying import (
    cxml_visit,
    oci_visit,
    post_cxml,
    setup_request,
    start_path,
    status,
)
from tests.catalog.procurement.shop import APPLICATION, offer

pytestmark = pytest.mark.usefixtures("buyer")


def wait(monkeypatch, **time):
    monkeypatch.setattr(visits, "now", lambda: now() + timedelta(**time))


def test_a_visit_reads_prices_of_a_private_catalog_and_nothing_more(database, demo, token_for):
    offer(database, "DEMO-C-10", "123.45")
    client = create_app(database, Settings(private=True)).test_client()
    visit = cxml_visit(client)
    assert client.post("/api/v1/select", json=APPLICATION).status_code == 401
    assert "123.45" in client.post(f"{visit}api/v1/select", json=APPLICATION).text
    assert not client.get(f"{visit}api/v1/changes").json["includes_prices"]
    admin = {"Authorization": f"Bearer {token_for('admin')}"}
    for path in ("offers", "requisitions", "buyers", "selections"):
        assert client.get(f"{visit}api/v1/{path}", headers=admin).status_code == 401
    page = client.get(visit)
    assert "frame-ancestors" not in page.headers["Content-Security-Policy"]
    assert "Set-Cookie" not in page.headers


def test_links_expire_with_a_clear_page(client, monkeypatch):
    start = start_path(post_cxml(client, setup_request()))
    visit = client.get(start).location
    wait(monkeypatch, minutes=11)
    assert (client.get(start).status_code, client.get(visit).status_code) == (410, 200)
    wait(monkeypatch, hours=4, minutes=1)
    over = client.post(f"{visit}punchout/cart")
    assert over.status_code == 410
    assert "open the catalog again" in over.text


def test_only_the_live_key_opens_a_visit(client, admin, buyer):
    start = start_path(post_cxml(client, setup_request()))
    first, second = client.get(start).location, client.get(start).location
    for dead in (first, start.replace("start", "visit"), "/punchout/visit/", "/punchout/visit/é/"):
        assert client.get(dead).status_code == 410
    assert (
        client.get("/punchout/cart").status_code
        == client.get("/punchout/unavailable").status_code
        == 404
    )
    client.post(f"{second}punchout/cart", data={"model_id": 1})
    assert admin.delete(f"/api/v1/buyers/{buyer['id']}").status_code == 204
    assert client.get(second).status_code == 410


def test_no_secret_is_stored_or_shown(database, client, admin):
    key = cxml_visit(client).split("/")[-2]
    with database.reading() as connection:
        stored = str(
            [connection.execute(select(it)).all() for it in (tables.buyers, tables.visits)]
        )
    assert "sécret" not in stored
    assert key not in stored
    assert "secret" not in admin.get("/api/v1/buyers").text


def test_another_server_under_a_prefix_takes_over(database):
    one, other = (create_app(database, Settings(url_prefix="/x")).test_client() for _ in range(2))
    start = start_path(post_cxml(one, setup_request()))
    assert start.startswith("/x/punchout/start/")
    for visit in (other.get(start).location, oci_visit(one)):
        assert visit.startswith("/x/punchout/visit/")
        assert (
            other.post(f"{visit}punchout/cart", data={"model_id": 1}).location
            == f"{visit}punchout/cart"
        )
        assert "Cart (1)" in one.get(visit).text


def test_an_outage_is_not_taken_for_an_expired_link(database, client, monkeypatch):
    visit = cxml_visit(client)

    def fail():
        raise OperationalError("", None, Exception("away"))

    monkeypatch.setattr(database, "reading", fail)
    answer = client.get(visit)
    assert (answer.status_code, answer.headers["Retry-After"]) == (503, "5")
    assert status(post_cxml(client, setup_request())) == 560
