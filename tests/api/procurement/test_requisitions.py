import csv
import io
from concurrent.futures import ThreadPoolExecutor
from zipfile import ZipFile

import openpyxl
import pytest

from tests.api.procurement.buying import build_into_motor
from tests.catalog.procurement.shop import APPLICATION, day, offer, texts, valid

pytestmark = pytest.mark.usefixtures("demo")

URL = "/api/v1/requisitions"
SCHEMA = "ubl/schema/maindoc/UBL-RequestForQuotation-2.1.xsd"
FORMULA = '=1+1 <&> "ü"'


def saved(editor, **changes):
    return editor.post("/api/v1/selections", json=APPLICATION | changes).json["id"]


@pytest.fixture
def mixed(database, editor):
    """Two suppliers, two currencies, and an unverified real model that nobody offers."""
    offer(database, "DEMO-C-10", {1: "9", 3: "0.10"}, part_number=FORMULA, lead_time_days=7)
    offer(database, "DEMO-B-10", "20.1234", min_order=2)
    offer(database, "DEMO-S-8", "50", "Fictional B", currency="USD")
    fast = {"filter": {"model": ["JCC-1.2"]}, "load": {"inertia": 0.002}, "require": {"life": 1e5}}
    lines = [
        {"selection_id": saved(editor, quantity=3), "note": FORMULA},
        {"model": "DEMO-B-10"},
        {"offer_id": 3, "quantity": 4},
        {"selection_id": saved(editor, **fast)},
    ]
    return editor.post(URL, json={"lines": lines, "note": FORMULA, "buyer": "Fictional Works"}).json


def test_lines_are_exact_and_stay_so(editor, mixed):
    amounts = [(it["quantity"], it["unit_price"], it["total"]) for it in mixed["lines"]]
    assert amounts == [
        (3, "0.10", "0.30"),
        (2, "20.1234", "40.2468"),
        (4, "50.00", "200.00"),
        (1, None, None),
    ]
    assert (mixed["totals"], mixed["unpriced_lines"]) == ({"EUR": "40.5468", "USD": "200.00"}, 1)
    assert editor.get(mixed["lines"][0]["sheet_url"]).status_code == 200
    editor.delete("/api/v1/suppliers/1?with_offers=true", headers={"If-Match": "*"})
    assert editor.get(f"{URL}/1").json == editor.get(f"{URL}/1/lines.json").json == mixed


def test_each_seller_gets_a_valid_request_for_quotation(editor, mixed):
    archive = ZipFile(io.BytesIO(editor.get(f"{URL}/1/rfq.zip").data))
    documents = [editor.get(it["url"]).data for it in mixed["requests_for_quotation"]]
    assert [archive.read(name) for name in archive.namelist()] == documents
    assert editor.get(f"{URL}/1/rfq/4.xml").status_code == 404
    first, second, third = roots = [valid(document, SCHEMA) for document in documents]
    sellers = [texts(root, "SellerSupplierParty/Party/PartyName/Name") for root in roots]
    for root in roots:
        assert texts(root, "BuyerCustomerParty/Party/PartyName/Name") == ["Fictional Works"]
    assert sellers == [["Fictional A"], ["Fictional B"], ["Sinfonia"]]
    assert texts(first, "Quantity") == ["3", "2"]
    assert texts(first, "PriceAmount") == ["0.10", "20.1234"]
    assert texts(first, "LineExtensionAmount") == ["0.30", "40.2468"]
    assert set(first.xpath("//@unitCode")) == {"C62"}
    assert [set(root.xpath("//@currencyID")) for root in roots] == [{"EUR"}, {"USD"}, set()]
    assert texts(first, "SellersItemIdentification/ID")[0] == FORMULA
    assert texts(first, "URI") == ["http://localhost/api/v1/selections/1/sheet"]
    assert texts(second, "Note")[0].startswith("FICTIONAL")
    assert mixed["lines"][3]["verdict"] == "unverified"
    assert "total_work" in mixed["lines"][3]["to_confirm"]
    asked = " ".join(texts(third, "RequestForQuotationLine/Note"))
    assert "Please confirm" in asked
    assert "life" in asked


def test_sheets_keep_text_as_text_and_currencies_apart(editor, mixed):
    def column(name, header):
        text = editor.get(f"{URL}/1/{name}.csv").data.decode("utf-8-sig")
        return [row[header] for row in csv.DictReader(io.StringIO(text))]

    assert column("lines", "total") == ["0.30", "40.2468", "200.00", ""]
    assert column("lines", "part_number")[0] == f"'{FORMULA}"
    assert column("erpnext", "rate") == ["0.10", "20.1234", "", ""]
    assert column("erpnext", "schedule_date")[:2] == [day(7), day(0)]
    assert "50.00 USD" in column("erpnext", "description")[2]
    assert column("odoo", "estimated_cost") == ["0.30", "40.2468", "", ""]
    assert column("odoo", "name")[3].startswith("PRICE ON REQUEST")
    sheet = openpyxl.load_workbook(io.BytesIO(editor.get(f"{URL}/1/lines.xlsx").data)).active
    first = {header.value: cell for header, cell in zip(sheet[1], sheet[2], strict=True)}
    assert (first["part_number"].value, first["part_number"].data_type) == (FORMULA, "s")
    assert first["total"].value == 0.3


def test_the_buyer_is_the_caller_unless_named_and_the_page_remembers_it(editor, mixed):
    made = editor.post(URL, json={"lines": [{"model_id": 1}]}).json
    root = valid(editor.get(made["requests_for_quotation"][0]["url"]).data, SCHEMA)
    assert texts(root, "BuyerCustomerParty/Party/PartyName/Name") == ["the editor"]
    assert 'value="Fictional Works"' in editor.get("/requisitions/new").text


def test_a_line_says_that_a_brake_comes_only_with_its_motor(database, editor):
    model_id = offer(database, "DEMO-B-10", "10")["model_id"]
    build_into_motor(editor, model_id)
    editor.post(URL, json={"lines": [{"model_id": model_id}]})
    for path in ("/requisitions/1", *(f"{URL}/1/{it}" for it in ("rfq/1.xml", "odoo.csv"))):
        assert "comes only with its motor (Fictional M)" in editor.get(path).text


def test_a_pair_gives_two_lines_and_a_combined_unit_one(editor):
    pair, combined = (
        saved(editor, function="clutch_brake", filter={"series": series})
        for series in (["C", "B"], ["CB"])
    )
    made = editor.post(URL, json={"lines": [{"selection_id": pair}, {"selection_id": combined}]})
    assert [line["model"].split("-")[1] for line in made.json["lines"]] == ["C", "B", "CB"]


def test_a_key_makes_one_requisition_however_often_it_is_sent(editor, admin):
    def send(client=editor, model_id=1):
        body = {"lines": [{"model_id": model_id}]}
        return client.post(URL, json=body, headers={"Idempotency-Key": "order 7"})

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: send(), range(4)))
    assert {(it.status_code, it.text) for it in answers} == {(201, answers[0].text)}
    assert sum("Idempotent-Replayed" in it.headers for it in answers) == 3
    assert send(model_id=2).status_code == 409
    assert send(admin).json["id"] == 2


def test_every_bad_line_is_named_and_nothing_is_stored(database, editor):
    lapsed = offer(database, "DEMO-C-10", "5", valid_until=day(-1))
    editor.delete("/api/v1/models/1", headers={"If-Match": "*"})
    lines = [
        {"selection_id": 9},
        {"model": "None such"},
        {"model_id": 1},
        {"offer_id": lapsed["id"]},
    ]
    errors = editor.post(URL, json={"lines": lines}).json["errors"]
    fields = ["lines[0].selection_id", "lines[1].model", "lines[2]", "lines[3].offer_id"]
    assert [error["field"] for error in errors] == fields
    for bad in ([], [{}], [{"model_id": 2, "offer_id": 1}], [{"model_id": 2}] * 201):
        assert editor.post(URL, json={"lines": bad}).status_code == 422
    assert editor.get(URL).json["total"] == 0
