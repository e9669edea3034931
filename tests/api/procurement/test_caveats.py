"""What a requisition, a request for quotation and a cart say of the sizing behind a line."""

import json

import pytest
from sqlalchemy import select, update

from catalog.tables.history import selections
from tests.api.procurement.buying import (
    accept_unpriced,
    cart,
    cxml_visit,
    items_out,
    last_form,
    oci_visit,
    reopened,
    valid_cxml,
)
from tests.api.procurement.test_requisitions import SCHEMA, URL
from tests.catalog.procurement.shop import texts, valid

pytestmark = pytest.mark.usefixtures("buyer")

NAME = {"maker": "Fictional Makers", "model": "F-1"}
ONLY = {"filter": {"maker": NAME["maker"]}}
CLUTCH = {"function": "clutch", "speed": "1450 rpm", "motor": {"power": "0.2 kW"}} | ONLY
SUPPOSING = CLUTCH | {"supposed": [NAME | {"ratings": {"max_speed": "3000 rpm"}}]}
HOIST = {
    "function": "brake",
    "mechanism": {"kind": "hoist", "mass": "10 kg", "velocity": "0.5 m/s", "diameter": "0.1 m"},
    "units": 2,
    "spare_units": 1,
    "quantity": 3,
} | ONLY
QUESTION = "Passes if its maximum speed is at least 1450 r/min."


@pytest.fixture
def backend():
    return "sqlite"


def new_model(editor, role, family):
    """It has no maximum speed."""
    ratings = {role: {"family": family, "static_torque": 50, "dynamic_torque": 40}}
    return editor.post("/api/v1/models", json=NAME | {"ratings": ratings}).json["id"]


@pytest.fixture
def clutch(editor):
    return new_model(editor, "clutch", "dry_plate")


def requisition(editor, **line):
    made = editor.post(URL, json={"lines": [{"selection_id": 1, **line}]}).json
    document = valid(editor.get(made["requests_for_quotation"][0]["url"]).data, SCHEMA)
    return made["lines"][0], " ".join(texts(document, "RequestForQuotationLine/Note"))


def filled(client, visit, model_id, application):
    data = {"model_id": model_id, "application": json.dumps(application)}
    assert client.post(f"{visit}punchout/cart", data=data).status_code == 303
    accept_unpriced(client, visit)
    return visit


@pytest.mark.parametrize(
    ("application", "said"),
    [(CLUTCH, QUESTION), (SUPPOSING, "not from the catalog: maximum speed 3000 r/min.")],
)
def test_every_way_out_asks_the_question_and_names_what_was_supposed(
    client, editor, clutch, application, said
):
    editor.post("/api/v1/selections", json=application)
    visit = filled(client, cxml_visit(client), clutch, application)
    message = cart(client, visit)
    oci = client.get(f"{filled(client, oci_visit(client), clutch, application)}punchout/cart")
    ways = (
        requisition(editor)[1],
        editor.get("/requisitions/1").text,
        *(editor.get(f"{URL}/1/{name}.csv").text for name in ("lines", "erpnext", "odoo")),
        oci.text.partition("NEW_ITEM")[0],
        last_form(oci).fields["NEW_ITEM-LONGTEXT_1:132[]"],
        " ".join(it.text for it in message.iter("Extrinsic")),
        description := "".join(message.find(".//Description").itertext()),
    )
    for text in ways:
        assert said in text
        assert "life are not checked." in text
        assert "published" not in text
    assert len(description) <= 255
    valid_cxml(message)


def test_the_units_of_a_mechanism_multiply_the_quantity(client, editor):
    brake = new_model(editor, "brake", "spring_applied")
    assert editor.post("/api/v1/selections", json=HOIST).status_code == 201
    line, _ = requisition(editor)
    assert (line["quantity"], requisition(editor, quantity=5)[0]["quantity"]) == (6, 10)
    assert editor.get(line["sheet_url"]).status_code == 200
    too_many = {"lines": [{"selection_id": 1, "quantity": 600_000}]}
    assert editor.post(URL, json=too_many).json["errors"][0]["field"] == "lines[0].quantity"
    message = cart(client, filled(client, cxml_visit(client), brake, HOIST))
    assert message.find(".//ItemIn").get("quantity") == "6"
    assert client.get(message.findtext(".//ItemDetail/URL")).status_code == 200


def test_a_reopened_line_says_that_it_fails_today(client, editor, clutch):
    sent = cart(client, filled(client, cxml_visit(client), clutch, CLUTCH))
    change = {"ratings": {"clutch": {"max_speed": 1000}}}
    editor.patch(f"/api/v1/models/{clutch}", json=change, headers={"If-Match": "*"})
    accept_unpriced(client, visit := reopened(client, items_out(sent)))
    description = "".join(cart(client, visit).find(".//Description").itertext())
    assert ("it FAILS" in description, QUESTION in description) == (True, False)


def test_an_answer_without_the_newer_keys_names_its_missing_ratings(database, editor, clutch):
    editor.post("/api/v1/selections", json=CLUTCH)
    newer = {"unchecked", "needs", "oversize", "cases", "case", "supposed"}
    with database.writing() as connection:
        older = json.loads(
            connection.scalar(select(selections.c.answer)),
            object_hook=lambda it: {key: it[key] for key in it.keys() - newer},
        )
        connection.execute(update(selections).values(answer=json.dumps(older)))
    line, notes = requisition(editor)
    assert (line["to_confirm"], line["questions"], line["scope"]) == (["max_speed"], [], None)
    assert "not in the catalog: Maximum speed" in notes
    assert "1450" in notes
