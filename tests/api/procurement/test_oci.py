from urllib.parse import urlencode

import pytest

from tests.api.procurement.buying import (
    HOOK,
    OCI_LOGIN,
    accept_unpriced,
    build_into_motor,
    last_form,
    oci_visit,
    visit_count,
)
from tests.catalog.procurement.shop import day, offer

pytestmark = pytest.mark.usefixtures("demo", "buyer")


@pytest.fixture
def backend():
    return "sqlite"


def call(client, **parameters):
    return client.get("/punchout/oci", query_string=OCI_LOGIN | {"HOOK_URL": HOOK} | parameters)


def column(answer, name):
    fields = last_form(answer).form_values()
    return [value for field, value in fields if field.startswith(f"NEW_ITEM-{name}[")]


def search(client, words, name="MANUFACTMAT"):
    parameters = {"SEARCHSTRING": words, "http_content_charset": "utf-8"}
    return column(call(client, FUNCTION="BACKGROUND_SEARCH", **parameters), name)


def validate(client, product_id, quantity=1):
    answer = call(client, FUNCTION="VALIDATE", PRODUCTID=product_id, QUANTITY=quantity)
    return [it for name in ("VENDORMAT", "QUANTITY", "PRICE") for it in column(answer, name)]


def test_the_cart_goes_back_with_the_callers_own_fields(database, client):
    made = offer(database, "DEMO-C-10", "12.3456", part_number="é型" + "x" * 50, lead_time_days=7)
    echoed = {"~okcode": "ADDI", "~Target": "_parent", "~CALLER": "CTLG"}
    visit = oci_visit(client, HOOK_URL=f"{HOOK}?sap-client=100", **echoed)
    for model_id in (made["model_id"], 1):
        client.post(f"{visit}punchout/cart", data={"model_id": model_id, "quantity": 3})
    assert "NEW_ITEM" not in client.get(f"{visit}punchout/cart").text
    accept_unpriced(client, visit)
    form = last_form(client.get(f"{visit}punchout/cart"))
    assert form.action == HOOK
    assert (form.get("target"), form.get("accept-charset")) == ("_parent", "ISO-8859-1")
    fields = dict(form.form_values())
    assert fields.items() >= {
        ("sap-client", "100"),
        ("~OkCode", "ADDI"),
        ("~CALLER", "CTLG"),
        ("NEW_ITEM-QUANTITY[1]", "3.000"),
        ("NEW_ITEM-UNIT[1]", "PCE"),
        ("NEW_ITEM-PRICE[1]", "123.456"),
        ("NEW_ITEM-PRICEUNIT[1]", "10"),
        ("NEW_ITEM-CURRENCY[1]", "EUR"),
        ("NEW_ITEM-LEADTIME[1]", "7"),
        ("NEW_ITEM-VENDORMAT[1]", "é?" + "x" * 38),
        ("NEW_ITEM-MANUFACTMAT[1]", "DEMO-C-10"),
    }
    assert fields["NEW_ITEM-LONGTEXT_1:132[]"].startswith("FICTIONAL")
    assert "NEW_ITEM-PRICE[2]" not in fields
    assert fields["NEW_ITEM-DESCRIPTION[2]"].startswith("PRICE ON REQUEST")
    assert len(fields["NEW_ITEM-DESCRIPTION[2]"]) <= 40


def test_a_call_in_lower_case_and_latin_1_to_sapevent(client):
    login = {"username": "works", "password": "sécret", "hook_url": "SAPEVENT:POST"}
    body = urlencode(login, encoding="latin-1")
    entered = client.post(
        "/punchout/oci", data=body, content_type="application/x-www-form-urlencoded"
    )
    cart = client.get(f"{entered.location}punchout/cart")
    assert last_form(cart).action == "SAPEVENT:POST"
    assert "form-action 'self' sapevent:" in cart.headers["Content-Security-Policy"]


def test_validate_prices_the_quantity_and_answers_an_unknown_product_with_no_item(database, client):
    model_id = offer(database, "DEMO-C-10", {1: "10", 5: "8"})["model_id"]
    answer = call(client, FUNCTION="validate", PRODUCTID=model_id, QUANTITY="5.000")
    fields = last_form(answer).fields
    assert (fields["NEW_ITEM-PRICE[1]"], fields["NEW_ITEM-PRICEUNIT[1]"]) == ("8.000", "1")
    for unknown in ("999999", "9" * 30, "abc"):
        assert not last_form(call(client, FUNCTION="VALIDATE", PRODUCTID=unknown)).form_values()
    assert visit_count(database) == 0


def test_a_background_search_finds_models_and_part_numbers(database, client):
    offer(database, "DEMO-B-10", "10", part_number="Z-型")

    def found(words):
        answer = call(
            client, FUNCTION="BACKGROUND_SEARCH", SEARCHSTRING=words, http_content_charset="utf-8"
        )
        return [value for name, value in last_form(answer).form_values() if "VENDORMAT" in name]

    assert found("demo-cb-2*") == ["DEMO-CB-20"]
    assert found("z-型") == ["Z-型"]
    assert len(found("*")) == 50


def test_validate_keeps_the_lines_supplier_and_follows_its_later_lists(database, client, editor):
    first = offer(database, "DEMO-C-10", "10", part_number="A-1")
    [product_id] = search(client, "A-1", "EXT_PRODUCT_ID")
    offer(database, "DEMO-C-10", "1", "Fictional B", part_number="B-1", order_multiple=4)
    offer(database, "DEMO-C-10", "2", part_number="A-2")
    assert validate(client, product_id, 3) == ["A-1", "3.000", "10.000"]
    assert validate(client, first["model_id"], 3) == ["B-1", "4.000", "1.000"]
    later = offer(database, "DEMO-C-10", "11", part_number="A-1", valid_from=day(0))
    assert validate(client, product_id, 3) == ["A-1", "3.000", "11.000"]
    for made, left in (first, ["A-1", "3.000", "11.000"]), (later, []):
        editor.delete(f"/api/v1/offers/{made['id']}", headers={"If-Match": "*"})
        assert validate(client, product_id, 3) == left
    assert validate(client, f"1-{first['id']}") == []
    assert call(client, FUNCTION="DETAIL", PRODUCTID=product_id).location.endswith(
        f"/models/{first['model_id']}"
    )


@pytest.mark.parametrize(
    "words", ["clutch", "Clutches", "*Kupplung*", "クラッチ", "dry-plate clutch"]
)
def test_a_search_knows_the_kinds_of_unit(database, client, words):
    offer(database, "DEMO-B-10", "10", "Fictional Clutch Supply")
    kinds = search(client, words, "MATGROUP")
    assert len(kinds) > 10
    assert "26112105" not in kinds
    assert search(client, f"{words} demo-c-20")[0] == "DEMO-C-20"
    assert search(client, f"{words} demo-b-10") == []


def test_a_search_for_a_part_gives_that_part(database, client):
    offer(database, "DEMO-C-10", "10", part_number="QX-100")
    offer(database, "DEMO-C-10", "1", "Fictional Bearings", part_number="ZZ-7")
    offer(database, "DEMO-C-20", "1", "Fictional Bearings", part_number="QX-1000")
    offer(database, "DEMO-B-10", "1", part_number="QX-1001", valid_until=day(-1))
    for spelling in ("QX-100", "qx 100", "QX100", "qx - 100"):
        assert search(client, spelling, "VENDORMAT") == ["QX-100"]
    assert search(client, "QX-100*", "VENDORMAT") == ["QX-100", "QX-1000"]
    assert search(client, "bearings", "VENDORMAT") == ["ZZ-7", "QX-1000"]
    assert sorted(search(client, "DEMO-C-10", "VENDORMAT")) == ["QX-100", "ZZ-7"]


def test_a_brake_that_is_built_into_a_motor_is_not_sold(database, client, editor):
    model_id = offer(database, "DEMO-B-10", "10")["model_id"]
    assert "DEMO-B-10" in search(client, "DEMO-B-1*")
    build_into_motor(editor, model_id)
    assert "DEMO-B-10" not in search(client, "DEMO-B-1*")
    assert validate(client, model_id) == []
    visit = oci_visit(client)
    assert "Add to cart" not in client.get(f"{visit}models/{model_id}").text
    refused = client.post(f"{visit}punchout/cart", data={"model_id": model_id})
    assert (refused.status_code, "only with its motor" in refused.text) == (422, True)


@pytest.mark.parametrize("hook", [HOOK, "SAPEVENT:POST"])
def test_the_return_addresss_parameters_go_back_once(client, hook):
    address = f"{hook}?a=1&a=2&~OkCode=X&b=%26"
    answer = call(client, FUNCTION="VALIDATE", PRODUCTID="0", HOOK_URL=address, **{"~OKCODE": "Y"})
    form = last_form(answer)
    assert form.action == hook
    assert form.form_values() == [("a", "1"), ("a", "2"), ("~OkCode", "X"), ("b", "&")]


def test_detail_shows_the_model_without_a_cart(database, client):
    made = offer(database, "DEMO-C-10", "123.45")
    detail = call(client, FUNCTION="DETAIL", PRODUCTID=made["model_id"], HOOK_URL="")
    page = client.get(detail.location).text
    assert "123.45" in page
    assert "Add to cart" not in page


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"PASSWORD": "wrong"}, 401),
        ({"USERNAME": ""}, 401),
        ({"USERNAME": "a\0b"}, 422),
        ({"HOOK_URL": ""}, 422),
        ({"HOOK_URL": "javascript:alert(1)"}, 422),
        ({"HOOK_URL": "//127.0.0.1/hook"}, 422),
        ({"HOOK_URL": "SAPEVENT://["}, 422),
        ({"FUNCTION": "SOURCING"}, 422),
        ({"FUNCTION": "DOWNLOADJSON"}, 422),
        ({"FUNCTION": "VALIDATE", "PRODUCTID": "1", "QUANTITY": "nan"}, 422),
        ({"FUNCTION": "DETAIL", "PRODUCTID": "99999"}, 404),
        ({"http_content_charset": "rot13"}, 422),
        ({"padding": "x" * 70_000}, 413),
    ],
)
def test_bad_calls_get_a_page_that_shows_in_a_frame(database, client, changes, status):
    answer = client.post("/punchout/oci", data=OCI_LOGIN | {"HOOK_URL": HOOK} | changes)
    assert (answer.status_code, answer.mimetype, visit_count(database)) == (status, "text/html", 0)
    assert "frame-ancestors" not in answer.headers["Content-Security-Policy"]
