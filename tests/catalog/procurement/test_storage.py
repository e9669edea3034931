import pytest
from sqlalchemy import select

from catalog.database import Database
from catalog.errors import ConflictError
from catalog.models.demo import MAKER
from catalog.models.undo import undo
from catalog.procurement.price_lists.demo_prices import SUPPLIER, add_demo_prices
from catalog.procurement.punchout import buyers, carts, visits
from catalog.procurement.requisitions import requisitions
from catalog.storage.backup import back_up, restore
from catalog.tables import metadata
from selector.errors import InputError
from selector.quantities.fields import read
from tests.catalog.procurement.shop import day, offer, rate, stored_offers

pytestmark = pytest.mark.usefixtures("demo")


def contents(database):
    with database.reading() as connection:
        return {
            table.name: connection.execute(select(table).order_by(*table.primary_key)).all()
            for table in metadata.sorted_tables
        }


def test_everything_survives_a_backup(database, empty_url, tmp_path):
    made = offer(database, "DEMO-C-10", "9999999999.9999", valid_from=day(-1))
    rate(database, "EUR", "JPY", "161.12345678")
    body = read(requisitions.RequisitionBody, {"lines": [{"offer_id": 1}], "needed_by": day(9)})
    requisitions.create_requisition(database, body, "test", "key")
    buyer = buyers.add_buyer(database, buyers.NewBuyer(name="A", identity="a", secret="s"))
    key = visits.enter_visit(database, visits.open_visit(database, buyer, "oci", None, {"é": []}))
    with database.reading() as connection:
        visit = visits.live_visit(connection, key)
    carts.add_to_cart(database, visit, [carts.CartEntry(model_id=made["model_id"])])

    back_up(database, tmp_path / "backup")
    other = Database.open(empty_url)
    restore(other, tmp_path / "backup")
    assert contents(other) == contents(database)
    assert stored_offers(other)[0]["prices"][0]["price"] == "9999999999.9999"
    assert buyers.add_buyer(other, buyers.NewBuyer(name="B", identity="b", secret="s"))["id"] == 2
    assert requisitions.create_requisition(other, body, "test", "other key") == (2, True)
    other.close()


def test_an_undo_cannot_remove_a_model_that_has_an_offer(database):
    revision = database.revision()
    offer(database, "DEMO-C-10", "1")
    with pytest.raises(ConflictError, match="offers"):
        undo(database, revision, "test")


def test_invented_prices_are_only_for_the_fictional_range(database):
    assert add_demo_prices(database, "test")["unmatched"] == 0
    assert add_demo_prices(database, "test")["revision"] is None
    assert {(it["maker"], it["fictional"]) for it in stored_offers(database)} == {(MAKER, True)}
    with pytest.raises(InputError, match="fictional supplier"):
        offer(database, "JCC-1.2", supplier=SUPPLIER)
