import io

import pytest

from tests.catalog.procurement.shop import APPLICATION, offer, rate

pytestmark = pytest.mark.usefixtures("demo")

API = "/api/v1"


def tag(response):
    return {"If-Match": response.headers["ETag"]}


@pytest.mark.parametrize(
    ("path", "body", "change"),
    [
        ("suppliers", {"name": "Fictional B"}, {"vendor_number": "007"}),
        ("exchange-rates", {"base": "eur", "quote": "USD", "rate": 1.1}, {"rate": "1.23456789"}),
        ("offers", {"supplier_id": 1, "model": "DEMO-C-20"}, {"valid_until": "2099-01-01"}),
    ],
)
def test_editing_needs_the_current_etag(database, editor, viewer, client, path, body, change):
    offer(database, "DEMO-C-10")
    made = editor.post(f"{API}/{path}", json=body)
    assert (made.status_code, editor.post(f"{API}/{path}", json=body).status_code) == (201, 409)
    assert viewer.get(made.location).json == made.json
    assert client.get(made.location).status_code == 401
    assert viewer.patch(made.location, json=change, headers=tag(made)).status_code == 403
    assert editor.patch(made.location, json=change).status_code == 428
    assert editor.patch(made.location, json=made.json, headers=tag(made)).json == made.json
    changed = editor.patch(made.location, json=change, headers=tag(made))
    assert changed.json == made.json | change | {"revision": made.json["revision"] + 1}
    assert editor.delete(made.location, headers=tag(made)).status_code == 412
    assert editor.delete(made.location, headers=tag(changed)).status_code == 204
    assert editor.get(made.location).status_code == 404
    assert editor.post(f"{API}/{path}", json=body).json["id"] == made.json["id"] + 1


def test_bad_offers_name_their_field(database, editor):
    offer(database, "DEMO-C-10")
    good = {"supplier_id": 1, "model": "DEMO-C-20", "currency": "EUR", "price": "1"}
    for field, value in [
        *(("price", bad) for bad in ("0", -1, "1,500", "1.23456", "1e30", "NaN", "5 USD", True)),
        ("currency", None),
        ("currency", "EUO"),
        ("supplier_id", 99),
        ("model", "DEMO-C-21"),
        ("min_order", 0),
        ("lead_time_days", "-1"),
        ("valid_from", "1.2.2027"),
        ("unspsc", "123"),
    ]:
        answer = editor.post(f"{API}/offers", json=good | {field: value})
        assert (answer.status_code, answer.json["errors"][0]["field"]) == (422, field), value
    assert editor.get(f"{API}/offers").json["total"] == 1


def test_a_price_list_is_uploaded_after_a_dry_run(editor):
    def send(query):
        file = io.BytesIO(b"Model,Net\nDEMO-C-10,5\nNone such,6"), "list.csv"
        form = {"file": file, "supplier": "Fictional A", "mapping": '{"Net": "price [EUR]"}'}
        report = editor.post(f"{API}/offers/imports{query}", data=form).json
        return report["created"], report["unmatched"], editor.get(f"{API}/offers").json["total"]

    assert [send("?dry_run=true"), send("")] == [(1, 1, 0), (1, 1, 1)]


def test_prices_show_nowhere_without_a_token(database, client, viewer):
    model_id = offer(database, "DEMO-C-10", "123.45")["model_id"]
    assert "123.45" in viewer.post(f"{API}/select", json=APPLICATION).text
    for path in (f"/models/{model_id}", f"{API}/exports/bmecat.xml"):
        assert "123.45" in viewer.get(path, buffered=True).text
    paths = ("changes?limit=1000", f"models/{model_id}", f"models/{model_id}/history", "offers")
    answers = [client.get(f"{API}/{path}") for path in (*paths, "exports/bmecat.xml")]
    answers += [client.get(f"/models/{model_id}"), client.post(f"{API}/select", json=APPLICATION)]
    assert not any("123.45" in it.text or "Fictional A" in it.text for it in answers)


def test_the_feed_pages_through_every_kind_of_change(database, editor, client):
    since = database.revision()
    model_id = offer(database, "DEMO-C-10", "5")["model_id"]
    rate(database, "EUR", "USD", "1.1")
    rate(database, "USD", "EUR", "0.9")
    anyway = {"If-Match": "*"}
    editor.delete(f"{API}/models/{model_id}", headers=anyway)
    assert editor.delete(f"{API}/suppliers/1", headers=anyway).status_code == 409
    editor.delete(f"{API}/suppliers/1?with_offers=true", headers=anyway)

    entries, address = [], f"{API}/changes?since={since}&limit=3"
    while address:
        page = editor.get(address).json
        entries, address = entries + page["items"], page["next"]
    assert [(it["revision"] - since, it["kind"], it["change"]) for it in entries] == [
        (1, "supplier", "created"),
        (2, "offer", "created"),
        (3, "exchange_rate", "created"),
        (4, "exchange_rate", "updated"),
        (5, "model", "retired"),
        (6, "offer", "removed"),
        (6, "supplier", "removed"),
    ]
    assert entries[1]["record"]["prices"] == [{"min_quantity": 1, "price": "5.00"}]
    assert [it["kind"] for it in client.get(f"{API}/changes?since={since}").json["items"]] == [
        "model"
    ]
    assert editor.get(f"{API}/changes?since={page['revision']}").json["items"] == []
    ahead = editor.get(f"{API}/changes?since={page['revision'] + 1}")
    assert (ahead.status_code, ahead.json["errors"][0]["field"]) == (422, "since")
