"""Small fictional lists that were once stored wrongly or refused, and others of their kinds."""

from datetime import date
from io import BytesIO
from pathlib import Path

import pytest

from catalog.procurement.bmecat.writer import write_bmecat
from selector.errors import InputError
from tests.catalog.procurement.shop import (
    breaks,
    day,
    import_list,
    offer,
    stored_offers,
    texts,
    valid,
)

pytestmark = pytest.mark.usefixtures("demo")

ON_BOTH = pytest.mark.parametrize("backend", ["sqlite", "postgresql"])


@pytest.fixture
def backend():
    return "sqlite"


def file(name):
    return (Path(__file__).parent / "faults" / name).read_text("utf-8")


def prices(database):
    return {it["part_number"]: breaks(it) for it in stored_offers(database)}


def warned(report):
    return " ".join(it["message"] for it in report["warnings"])


def exported(database):
    with database.reading() as connection:
        write_bmecat(connection, out := BytesIO(), 1)
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "expected", "multiple"),
    [
        ("qty-price-pairs.csv", {1: "100.00", 10: "90.00"}, 1),
        ("box-of-5.csv", {1: "100.00"}, 5),
        ("vpe.csv", {1: "100.00"}, 5),
        ("list-and-buying.csv", {1: "140.00"}, 1),
        ("your-price.csv", {1: "140.00"}, 1),
        ("up-to-9.csv", {1: "100.00", 10: "90.00"}, 1),
        ("userdefines.xml", {1: "100.00"}, 1),
        ("root-case.xml", {1: "100.00"}, 1),
    ],
)
def test_the_right_price_is_stored(database, name, expected, multiple):
    import_list(database, file(name), supplier="Fictional Parts")
    [stored] = stored_offers(database)
    assert (breaks(stored), stored["currency"], stored["order_multiple"]) == (
        expected,
        "EUR",
        multiple,
    )


@ON_BOTH
def test_a_price_update_counts_in_the_catalogs_packs(database):
    for name in ("pair-catalog", "pair-update", "packs-catalog"):
        import_list(database, file(f"{name}.xml"))
    expected = {
        "FP-10": {2: "95.00"},
        "P100": {1: "120.00"},
        "PPAIR": {2: "150.00", 10: "140.00"},
        "PBOX": {6: "100.00"},
    }
    assert prices(database) == expected
    assert import_list(database, file("packs-update.xml"))["unchanged"] == 3
    assert prices(database) == expected


def test_an_update_of_an_offer_without_its_pack_asks_for_the_full_catalog(database):
    offer(database, "DEMO-C-10", {2: "100"}, "Fictional Parts", part_number="FP-10")
    with pytest.raises(InputError, match="full catalog"):
        import_list(database, file("pair-update.xml"))
    assert prices(database) == {"FP-10": {2: "100.00"}}
    import_list(database, file("pair-catalog.xml"))
    import_list(database, file("pair-update.xml"))
    assert prices(database) == {"FP-10": {2: "95.00"}}


def test_the_pack_outlives_a_table_our_own_export_and_a_new_period(database):
    import_list(database, file("pair-catalog.xml"))
    import_list(database, "Part no.,Price EUR\nFP-10,99", supplier="Fictional Parts")
    import_list(database, exported(database))
    start = f'<DATETIME type="valid_start_date"><DATE>{day(-1)}</DATE></DATETIME><ARTICLE_PRICE '
    import_list(database, file("pair-update.xml").replace("<ARTICLE_PRICE ", start))
    # An undated update then changes the offer that counts, and not the one that was replaced.
    import_list(database, file("pair-update.xml").replace("190.00", "180.00"))
    assert [breaks(it) for it in stored_offers(database)] == [{1: "99.00"}, {2: "90.00"}]


def test_an_update_leaves_an_unclear_pack_on_request(database):
    import_list(database, file("pair-catalog.xml").replace("<NO_CU_PER_OU>2</NO_CU_PER_OU>", ""))
    assert "how many pieces" in warned(import_list(database, file("pair-update.xml")))
    assert prices(database) == {"FP-10": {}}


@pytest.mark.parametrize(
    "declaration",
    ['<!ENTITY a "b">', '<!ENTITY % a SYSTEM "absent.dtd">', "<!ENTITY % a \"<!ENTITY b 'c'>\">"],
)
def test_only_an_extension_of_the_dtd_may_be_declared(database, declaration):
    with pytest.raises(InputError, match="entities"):
        import_list(database, file("userdefines.xml").replace("]>", f"{declaration}]>"))


@pytest.mark.parametrize(
    "data",
    [
        file("unrelated-product.xml"),
        file("unrelated-product.xml").replace(">5<", ">5,00<"),
        "Supplier;Model;Unit;Price EUR;Lead time\nT;DEMO-C-10;pc;100;\nT;Cable;m;1-2;soon",
    ],
    ids=["territories", "number", "table"],
)
def test_a_product_that_matches_no_model_does_not_stop_the_import(database, data):
    assert "No model matches" in warned(import_list(database, data))
    assert list(prices(database).values()) == [{1: "100.00"}]


def test_prices_of_several_territories_need_the_operators(database):
    text = file("territories.xml")
    with pytest.raises(InputError, match=r"\(IN, DE\).*territory option"):
        import_list(database, text)
    assert "no price for FR" in warned(import_list(database, text, territory="FR"))
    for territory, expected in (("de", {1: "100.00"}), ("IN-MH", {2: "60.00"})):
        import_list(database, text, territory=territory)
        assert prices(database) == {"A": expected}


def test_territories_may_be_areas_and_may_agree_or_refine_a_general_price(database):
    text = file("territories.xml").replace("<LOWER_BOUND>2</LOWER_BOUND>", "")
    import_list(database, text.replace(">60<", ">100<"))
    assert prices(database) == {"A": {1: "100.00"}}
    area = "<AREA><AREA_ID>a</AREA_ID><TERRITORIES><TERRITORY>AT</TERRITORY></TERRITORIES></AREA>"
    text = text.replace("<TERRITORY>DE</TERRITORY>", "").replace(
        "<TERRITORY>IN</TERRITORY>", "<AREA_REFS><AREA_IDREF>a</AREA_IDREF></AREA_REFS>"
    )
    text = text.replace("</HEADER>", f"<AREAS>{area}</AREAS></HEADER>")
    with pytest.raises(InputError, match="AT, elsewhere"):
        import_list(database, text)
    for territory, price in (("AT", "60.00"), ("US", "100.00")):
        import_list(database, text, territory=territory)
        assert prices(database) == {"A": {1: price}}


@pytest.mark.parametrize(
    ("own", "end"),
    [
        ("", date(2019, 12, 31)),
        ("<VALID_END_DATE>2099-01-01</VALID_END_DATE>", date(2019, 12, 31)),
        ("<VALID_END_DATE>2019-06</VALID_END_DATE>", date(2019, 6, 30)),
    ],
)
def test_an_agreements_dates_count(database, own, end):
    text = file("expired-agreement.xml").replace("<PRODUCT_PRICE ", f"{own}<PRODUCT_PRICE ")
    assert "does not count" in warned(import_list(database, text))
    [stored] = stored_offers(database)
    assert (stored["valid_from"], stored["valid_until"]) == (date(2019, 1, 1), end)


def test_a_daily_price_is_flagged_until_a_firm_one_comes(database, viewer):
    assert "daily price" in warned(import_list(database, file("daily-price.xml")))
    assert "Daily price" in viewer.get("/offers").text
    assert texts(valid(exported(database), "bmecat/bmecat_2005_1.xsd"), "DAILY_PRICE") == ["true"]
    import_list(database, "Part no.,Price EUR\nA,99", supplier="T")
    assert stored_offers(database)[0]["daily_price"] is False
