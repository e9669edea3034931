"""A price update counts in the pack that a full catalog gave for its first day."""

import pytest

from selector.errors import InputError
from tests.catalog.procurement.shop import breaks, day, import_list, offer, stored_offers

pytestmark = pytest.mark.usefixtures("demo")


@pytest.fixture
def backend():
    return "sqlite"


def document(kind, details, amount, start, currency):
    since = "" if start is None else f"<VALID_START_DATE>{day(start)}</VALID_START_DATE>"
    return (
        f"<BMECAT><HEADER><CATALOG><CURRENCY>{currency}</CURRENCY></CATALOG><SUPPLIER>"
        f"<SUPPLIER_NAME>Fictional A</SUPPLIER_NAME></SUPPLIER></HEADER><{kind}><PRODUCT>"
        f"<SUPPLIER_PID>P</SUPPLIER_PID>{details}<PRODUCT_PRICE_DETAILS>{since}"
        f'<PRODUCT_PRICE price_type="net_list"><PRICE_AMOUNT>{amount}</PRICE_AMOUNT>'
        f"</PRODUCT_PRICE></PRODUCT_PRICE_DETAILS></PRODUCT></{kind}></BMECAT>"
    )


def catalog(pieces, start=None, currency="EUR", units=("BX", "C62")):
    """At 600 an order unit, of which two must be ordered."""
    details = (
        "<PRODUCT_DETAILS><MANUFACTURER_PID>DEMO-C-10</MANUFACTURER_PID><DELIVERY_TIME>5"
        f"</DELIVERY_TIME></PRODUCT_DETAILS><PRODUCT_ORDER_DETAILS><ORDER_UNIT>{units[0]}"
        f"</ORDER_UNIT><CONTENT_UNIT>{units[1]}</CONTENT_UNIT><NO_CU_PER_OU>{pieces}"
        "</NO_CU_PER_OU><QUANTITY_MIN>2</QUANTITY_MIN></PRODUCT_ORDER_DETAILS>"
    )
    return document("T_NEW_CATALOG", details, 600, start, currency)


def update(amount, start=None, currency="EUR"):
    return document("T_UPDATE_PRICES", "", amount, start, currency)


TABLE = f"Supplier,Part no.,Price EUR,Valid from\nFictional A,P,7,{day(30)}"
BY_THREE, BY_FIVE = ({3: "50.00"}, 6, 3), ({5: "30.00"}, 10, 5)


@pytest.mark.parametrize(
    ("files", "start", "currency", "expected"),
    [
        ([catalog(3), update(9, 30), catalog(5)], 30, "EUR", BY_FIVE),
        ([catalog(3), update(9, 30), catalog(5)], 40, "EUR", BY_FIVE),
        ([catalog(3), update(9, 30), catalog(5, 10)], 30, "EUR", BY_FIVE),
        ([catalog(3), TABLE, catalog(5)], 30, "EUR", BY_FIVE),
        ([catalog(3), catalog(5, 60)], None, "EUR", BY_THREE),
        ([catalog(3), catalog(5, 60)], 59, "EUR", BY_THREE),
        ([catalog(3), catalog(5, 60)], 60, "EUR", BY_FIVE),
        ([catalog(3), catalog(5, 60), catalog(3)], 70, "EUR", BY_FIVE),
        ([catalog(5, 60)], None, "EUR", BY_FIVE),
        ([catalog(3)], None, "GBP", BY_THREE),
        ([catalog(3), update(9, None, "GBP"), catalog(5)], None, "GBP", BY_FIVE),
        ([catalog(3), catalog(5, None, "USD")], None, "EUR", BY_THREE),
    ],
)
def test_an_update_takes_the_pack_and_terms_of_its_day(database, files, start, currency, expected):
    for file in [*files, update(150, start, currency)]:
        import_list(database, file)
    [stored] = [
        it
        for it in stored_offers(database)
        if (it["currency"], str(it["valid_from"])) == (currency, str(start and day(start)))
    ]
    assert (breaks(stored), stored["min_order"], stored["order_multiple"]) == expected
    assert (stored["pack"]["pieces"], stored["lead_time_days"]) == (expected[2], 7)
    assert import_list(database, update(150, start, currency))["unchanged"] == 1


def test_a_future_pack_is_not_taken_for_a_running_offer_without_one(database):
    offer(database, "DEMO-C-10", "10", part_number="P")
    import_list(database, catalog(5, 60))
    with pytest.raises(InputError, match="full catalog"):
        import_list(database, update(150))


def test_a_new_currency_is_refused_where_the_others_differ_in_their_packs(database):
    import_list(database, catalog(3))
    import_list(database, catalog(5, None, "USD"))
    with pytest.raises(InputError, match="full catalog"):
        import_list(database, update(150, None, "GBP"))


@pytest.mark.parametrize(
    ("content", "count", "expected"),
    [
        ("C62", 10, {}),
        ("", 10, {}),
        ("PR", 1, {}),
        ("C62", "1.0", {1: "600.00"}),
        ("MTR", 10, {1: "600.00"}),
    ],
)
def test_a_piece_that_holds_several_is_on_request(database, content, count, expected):
    report = import_list(database, catalog(count, units=("C62", content)))
    assert breaks(stored_offers(database)[0]) == expected
    assert any("how many pieces" in it["message"] for it in report["warnings"]) == (not expected)
