"""A buyer in the middle of a visit, while the operator upgrades from release 0.1.0."""

import gzip
import json
import sqlite3
from contextlib import closing

import pytest

from api.app import create_app
from api.settings import Settings
from catalog.access.tokens import hashed
from catalog.database import Database
from catalog.tables.base import now
from tests.api.procurement.buying import HOOK, accept_unpriced, add, cart, last_form
from tests.compatibility.record import RELEASES

VISIT = "/punchout/visit/key/"
ECHOES = {
    "cxml": {"cookie": "c", "from": [["DUNS", "a"]], "to": [["DUNS", "b"]], "mode": "test"},
    "oci": {"fields": [["sid", "1"]], "target": "_top", "charset": "ISO-8859-1"},
}


@pytest.fixture
def upgraded(protocol, tmp_path):
    path = tmp_path / "released.sqlite3"
    path.write_bytes(gzip.decompress((RELEASES / "0.1.0/backup.sqlite3.gz").read_bytes()))
    hook = HOOK if protocol == "cxml" else f"{HOOK}?sid=1"
    at = f"{now():%Y-%m-%d %H:%M:%S.%f}"
    with closing(sqlite3.connect(path)) as stored, stored:
        visit = protocol, hook, json.dumps(ECHOES[protocol]), hashed("key"), at
        stored.execute("INSERT INTO visits VALUES (99, 1, ?, ?, ?, 'start', ?, ?)", visit)
        stored.execute("""INSERT INTO cart_lines VALUES (99, 99, 6, 3, '["max_speed"]')""")
    database = Database.open(f"sqlite:///{path}")
    client = create_app(database, Settings()).test_client()
    add(client, VISIT, {"model_id": 2})
    accept_unpriced(client, VISIT)
    yield client
    database.close()


@pytest.mark.parametrize("protocol", ["cxml"])
def test_a_cxml_cart_goes_on(upgraded):
    message = cart(upgraded, VISIT)
    assert [it.get("quantity") for it in message.iter("ItemIn")] == ["3", "1"]
    assert message.findtext(".//BuyerCookie") == "c"
    assert "Maximum speed" in message.findtext(".//Extrinsic[@name='RatingsToConfirm']")


@pytest.mark.parametrize("protocol", ["oci"])
def test_an_oci_cart_goes_on(upgraded):
    form = last_form(upgraded.get(f"{VISIT}punchout/cart"))
    assert (form.action, form.fields["sid"]) == (HOOK, "1")
    assert form.fields["NEW_ITEM-QUANTITY[1]"] == "3.000"
