from datetime import date
from io import BytesIO

import pytest
from lxml import etree

from catalog.models.demo import MAKER
from catalog.models.documents import ModelBody
from catalog.models.editing import create_model
from catalog.procurement.bmecat.writer import UNLISTED_CURRENCIES, write_bmecat
from catalog.procurement.currencies import CURRENCIES
from catalog.procurement.price_lists.demo_prices import add_demo_prices
from selector.errors import InputError
from selector.quantities.fields import read
from tests.catalog.procurement.shop import (
    breaks,
    day,
    import_list,
    offer,
    standard,
    stored_offers,
    texts,
    valid,
)

pytestmark = pytest.mark.usefixtures("demo")

SCHEMA = "bmecat/bmecat_2005_1.xsd"
OLD_VERSION = """<?xml version="1.0" encoding="{encoding}"?>
<BMECAT version="1.2"><HEADER><CATALOG><CURRENCY>EUR</CURRENCY></CATALOG>
<SUPPLIER><SUPPLIER_NAME>Fictional Müller</SUPPLIER_NAME></SUPPLIER></HEADER>
<T_NEW_CATALOG><ARTICLE><SUPPLIER_AID>007</SUPPLIER_AID>
<ARTICLE_DETAILS><MANUFACTURER_AID>DEMO-C-10</MANUFACTURER_AID><DELIVERY_TIME>10</DELIVERY_TIME>
</ARTICLE_DETAILS><ARTICLE_ORDER_DETAILS><PRICE_QUANTITY>100</PRICE_QUANTITY>
</ARTICLE_ORDER_DETAILS><ARTICLE_PRICE_DETAILS>
<ARTICLE_PRICE price_type="gros_list"><PRICE_AMOUNT>9999</PRICE_AMOUNT></ARTICLE_PRICE>
<ARTICLE_PRICE price_type="net_list"><PRICE_AMOUNT>5000</PRICE_AMOUNT>
<PRICE_FACTOR>0.8</PRICE_FACTOR></ARTICLE_PRICE>
</ARTICLE_PRICE_DETAILS></ARTICLE></T_NEW_CATALOG></BMECAT>"""


@pytest.fixture
def backend():
    return "sqlite"


def exported(database, supplier_id=None):
    with database.reading() as connection:
        write_bmecat(connection, out := BytesIO(), supplier_id)
    return out.getvalue()


def product(root, model):
    return next(it for it in root.iter("{*}PRODUCT") if texts(it, "MANUFACTURER_PID") == [model])


def add_model(database, maker, model):
    body = {"maker": maker, "model": model, "ratings": {"brake": {"family": "spring_applied"}}}
    create_model(database, read(ModelBody, body), "test")


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_the_export_has_ratings_tiers_and_no_invented_price(database):
    terms = {"min_order": 2, "lead_time_days": 14, "valid_until": day(5), "eclass": "23-03-01-01"}
    offer(database, "DEMO-C-10", {1: "100", 10: "90.1234"}, part_number="A-1", **terms)
    offer(database, "DEMO-C-20", "1", valid_until=day(-1))
    root = valid(exported(database), SCHEMA)
    clutch = product(root, "DEMO-C-10")
    assert texts(clutch, "PRICE_AMOUNT") == texts(root, "PRICE_AMOUNT") == ["100.00", "90.1234"]
    assert texts(clutch, "LOWER_BOUND") == ["1", "10"]
    wanted = ("SUPPLIER_PID", "ORDER_UNIT", "QUANTITY_MIN", "DELIVERY_TIME", "PRICE_CURRENCY")
    assert [texts(clutch, name)[0] for name in wanted] == ["A-1", "C62", "2", "10", "EUR"]
    assert texts(clutch, "DESCRIPTION_SHORT")[0].startswith("FICTIONAL")
    features = [[part.text for part in feature] for feature in clutch.iter("{*}FEATURE")]
    assert ["Static torque", "10", "N*m"] in features
    lapsed = product(root, "DEMO-C-20").find(".//{*}PRODUCT_PRICE")
    assert lapsed.get("price_type") == "on_request"


def test_long_and_awkward_text_stays_within_the_schema(database):
    name = "<&> 型" * 40
    add_model(database, MAKER, name)
    made = offer(database, name, "5", f"Fictional {name[:100]}x", currency="PLN")
    offer(database, "DEMO-C-10", "5", part_number="same")
    offer(database, "DEMO-C-20", "5", part_number="same")
    numbers = texts(valid(exported(database), SCHEMA), "SUPPLIER_PID")
    assert len(set(numbers)) == len(numbers)
    own = valid(exported(database, made["supplier_id"]), SCHEMA)
    assert (texts(own, "MANUFACTURER_PID"), texts(own, "REMARKS")) == (
        [name[:50]],
        ["5.00 PLN from 1"],
    )


def test_the_currencies_that_the_schema_lacks_are_known():
    listed = etree.parse(str(standard(SCHEMA))).find(".//{*}simpleType[@name='dtCURRENCIES']")
    assert (
        CURRENCIES - {it.get("value") for it in listed.iter("{*}enumeration")}
        == UNLISTED_CURRENCIES
    )


def test_the_export_imports_back_with_the_same_prices(database):
    add_demo_prices(database, "test")
    offer(database, "DEMO-C-10", "7", currency="USD", lead_time_days=7, part_number="x" * 40)

    def terms():
        names = ("id", "part_number", "currency", "prices", "lead_time_days")
        return [[it[name] for name in names] for it in stored_offers(database)]

    before = terms()
    report = import_list(database, exported(database))
    assert (report["created"], report["unmatched"], report["new_suppliers"]) == (0, 0, [])
    assert terms() == before


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1", "UTF-16"])
def test_a_price_is_per_price_quantity_times_the_factor(database, encoding):
    import_list(database, OLD_VERSION.format(encoding=encoding).encode(encoding))
    [stored] = stored_offers(database)
    assert (stored["supplier"], stored["part_number"]) == ("Fictional Müller", "007")
    assert (breaks(stored), stored["lead_time_days"]) == ({1: "40.00"}, 14)


def test_third_party_samples_are_read(database):
    tiers = standard("bmecat/olivere-2005-tiers.xml").read_bytes()
    assert import_list(database, tiers)["unmatched"] == 1
    add_model(database, "Microsoft", "MPN")
    import_list(database, tiers)
    [stored] = stored_offers(database)
    # Boxes of six, at 1499.50 and from 100 boxes at 1300.90.
    assert breaks(stored) == {6: "249.9167", 600: "216.8167"}
    assert (stored["order_multiple"], stored["valid_until"]) == (6, date(2001, 7, 31))
    other = import_list(database, standard("bmecat/naugrimm-2005.1-products.xml").read_bytes())
    assert (other["created"], other["unmatched"]) == (0, 3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<BMECAT", '<!DOCTYPE BMECAT [<!ENTITY a "b">]><BMECAT', "entities"),
        ("</BMECAT>", "", "not well-formed"),
        ("BMECAT", "Other", "must be BMEcat"),
        ("5000", "5.000,00", "decimal point"),
        ("5000", "NaN", "decimal point"),
        (">100<", ">0<", "PRICE_QUANTITY"),
        ("EUR", "DEM", "currency"),
    ],
)
def test_bad_files_store_nothing(database, old, new, message):
    with pytest.raises(InputError, match=message):
        import_list(database, OLD_VERSION.format(encoding="UTF-8").replace(old, new))
    assert stored_offers(database) == []


@pytest.mark.parametrize(
    ("unit", "content", "count", "expected"),
    [
        ("DZN", "", "", {12: "100.00"}),
        ("PR", "", "", {2: "600.00"}),
        ("BX", "C62", "6", {6: "200.00"}),
        ("BX", "PR", "6", {12: "100.00"}),
        ("BX", "", "6", {}),
        ("BX", "", "", {}),
        ("DZN", "C62", "10", {}),
    ],
)
def test_a_pack_is_never_priced_as_one_piece(database, unit, content, count, expected):
    order = (
        f"<ORDER_UNIT>{unit}</ORDER_UNIT><CONTENT_UNIT>{content}</CONTENT_UNIT>"
        f"<NO_CU_PER_OU>{count}</NO_CU_PER_OU>"
    )
    text = OLD_VERSION.format(encoding="UTF-8").replace("5000", "1500")
    report = import_list(database, text.replace("<PRICE_QUANTITY>100</PRICE_QUANTITY>", order))
    assert breaks(stored_offers(database)[0]) == expected
    assert any("how many pieces" in it["message"] for it in report["warnings"]) == (not expected)


@pytest.mark.parametrize(("working", "calendar"), [(4, 6), (5, 7), (8, 12)])
def test_working_days_count_as_in_a_table(database, working, calendar):
    import_list(database, OLD_VERSION.format(encoding="UTF-8").replace(">10<", f">{working}<"))
    assert stored_offers(database)[0]["lead_time_days"] == calendar
    assert texts(etree.fromstring(exported(database)), "DELIVERY_TIME") == [str(working)]


def test_importing_our_own_export_changes_nothing(database):
    for days in range(15):
        offer(database, "DEMO-C-10", {5: "7"}, part_number=f"A-{days}", lead_time_days=days)
    offer(database, "DEMO-C-20", "30", currency="PLN", lead_time_days=3)
    offer(database, "DEMO-C-20", "7", lead_time_days=10, min_order=4)
    offer(database, "DEMO-C-20", "8", valid_from=day(9))
    offer(database, "DEMO-B-10")
    report = import_list(database, exported(database))
    assert (report["changes"], report["revision"]) == ([], None)
