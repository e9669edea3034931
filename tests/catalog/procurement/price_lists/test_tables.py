import io
from datetime import date

import openpyxl
import pytest

from selector.errors import InputError
from tests.catalog.procurement.shop import breaks, day, import_list, offer, stored_offers

pytestmark = pytest.mark.usefixtures("demo")

SUPPLIER = {"supplier": "Fictional A"}


@pytest.fixture
def backend():
    return "sqlite"


def only_offer(database, text, **options):
    import_list(database, text, **SUPPLIER, **options)
    [stored] = stored_offers(database)
    return stored


@pytest.mark.parametrize(
    ("text", "currency", "expected"),
    [
        ("Model,Price,Currency\nDEMO-C-10,12.5,eur", "EUR", {1: "12.50"}),
        ("Typ;Preis (€)\nDEMO-C-10;1.234,50", "EUR", {1: "1234.50"}),
        ("Typ;Preis\nDEMO-C-10;1.234,- €", "EUR", {1: "1234.00"}),
        ("Model\tUnit price\nDEMO-C-10\tCHF 1'234.50", "CHF", {1: "1234.50"}),
        ('Model,Price,Currency\nDEMO-C-10,"$1,234.50",CAD', "CAD", {1: "1234.50"}),
        ("型式,単価\nDEMO-C-10,１２０００円", "JPY", {1: "12000.00"}),
        ("Model,Price per 100 [USD]\nDEMO-C-10,1234", "USD", {1: "12.34"}),
        ("Model,Price per unit,Currency\nDEMO-C-10,12,ＥＵＲ", "EUR", {1: "12.00"}),
        ("Model,Price EUR,PE\nDEMO-C-10,1234,10", "EUR", {1: "123.40"}),
        ("Model,Qty,Price £\nDEMO-C-10,10-49,9\nDEMO-C-10,1-9,10", "GBP", {1: "10.00", 10: "9.00"}),
        ("Model,Price [EUR],Price @ 10,50+\nDEMO-C-10,10,,8", "EUR", {1: "10.00", 50: "8.00"}),
        ("Typ;ab Menge;Preis EUR\nDEMO-C-10;1.000;7", "EUR", {1000: "7.00"}),
        ("Prices 2027\n\nSKU,Price EUR\ndemo c 10,10\n\nNote: before tax", "EUR", {1: "10.00"}),
        ("Model,Price EUR\nDEMO-C-10,on request", "EUR", {}),
        ("Model,Price EUR\nDEMO-C-10,0.00", "EUR", {}),
    ],
)
def test_prices_as_lists_write_them(database, text, currency, expected):
    stored = only_offer(database, text)
    assert (stored["model"], stored["currency"], breaks(stored)) == (
        "DEMO-C-10",
        currency,
        expected,
    )


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Lead time", "2-3 weeks", {"lead_time_days": 21}),
        ("Lead time (weeks)", "4", {"lead_time_days": 28}),
        ("Lieferzeit", "10 Werktage", {"lead_time_days": 14}),
        ("Delivery", "in stock", {"lead_time_days": 0}),
        ("MOQ;Part no.", "5 pcs;007", {"min_order": 5, "part_number": "007"}),
        ("gültig bis", "03.04.2099", {"valid_until": date(2099, 4, 3)}),
        ("Valid from;Valid to", "03/04/2020;12/31/2099", {"valid_from": date(2020, 3, 4)}),
        ("Valid from;Valid to", "03/04/2020;31/12/2099", {"valid_from": date(2020, 4, 3)}),
        ("Expires", "Mar 4, 2099", {"valid_until": date(2099, 3, 4)}),
    ],
)
def test_terms_as_lists_write_them(database, headers, cells, expected):
    stored = only_offer(database, f"Model;Price EUR;{headers}\nDEMO-C-10;10;{cells}")
    assert {name: stored[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("text", "row", "message"),
    [
        ("Model;Price EUR\nDEMO-C-10;1,500", 2, "ambiguous"),
        ("Model\tPrice EUR\nDEMO-C-10\t1.234", 2, "ambiguous"),
        ("Model;Price\nDEMO-C-10;10", 2, "currency is missing"),
        ("Model;Price\nDEMO-C-10;$10", 2, "could be USD"),
        ("Model;Price EUR\nDEMO-C-10;10 USD", 2, "different currencies"),
        ("Model;Price EUR\nDEMO-C-10;-10", 2, "A price must be"),
        ("Model;Price EUR\nDEMO-C-10;1e300", 2, "A price must be"),
        ("Model;Price EUR\nDEMO-C-10;10-12", 2, "more than one price"),
        ("Model;Price EUR\nDEMO-C-10;10\nDEMO-C-10;11", 3, "another price"),
        ("Model;Price EUR;Lead time\nDEMO-C-10;10;3", 2, "days or weeks"),
        ("Model;Price EUR;Valid to\nDEMO-C-10;10;03/04/2099", 2, "either could be the day"),
        ("Model;Price EUR;Valid to\nDEMO-C-10;10;2099-02-30", 2, "not a date"),
        ("Model;Price EUR;Discount\nDEMO-C-10;10;15 %", 1, "may change the prices"),
        ("Model;Cost EUR;Price EUR\nDEMO-C-10;10;8", 1, "Several columns"),
        ("Model;Price EUR incl. VAT\nDEMO-C-10;10", 1, "No price column"),
    ],
)
def test_what_has_two_readings_is_refused_with_its_row(database, text, row, message):
    revision = database.revision()
    with pytest.raises(InputError, match=message) as refusal:
        import_list(database, text, **SUPPLIER)
    assert refusal.value.faults[0].row == row
    assert database.revision() == revision


def test_options_settle_what_the_file_does_not(database):
    text = "Model;Betrag;Rabatt\nDEMO-C-10;$1,500;3"
    mapping = {"Betrag": "price", "Rabatt": "ignore"}
    stored = only_offer(database, text, currency="aud", decimal=".", mapping=mapping)
    assert (stored["currency"], breaks(stored)) == ("AUD", {1: "1500.00"})


def test_a_workbook_gives_exact_prices_and_real_dates(database):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Model", "Price", "Valid until"])
    book.active.append(["DEMO-C-10", 0.1 + 0.2, date(2099, 3, 4)])
    book.active["B2"].number_format = '#,##0.00 "€"'
    book.save(out)
    stored = only_offer(database, out.getvalue())
    assert (breaks(stored), stored["currency"]) == ({1: "0.30"}, "EUR")
    assert stored["valid_until"] == date(2099, 3, 4)


def test_lines_without_a_model_are_reported_and_never_guessed(database):
    lines = ["Maker,Model,Price EUR", ",DEMO-C-2.5,1", ",DEMO-C-25,2", "Other,DEMO-C-10,3"]
    report = import_list(database, "\n".join(lines), **SUPPLIER)
    assert (report["created"], report["unmatched"]) == (1, 2)
    assert [(it["row"], it["value"]) for it in report["warnings"]] == [
        (3, "DEMO-C-25"),
        (4, "DEMO-C-10"),
    ]


class TestMerging:
    @pytest.fixture(params=["sqlite", "postgresql"])
    def backend(self, request):
        return request.param

    def test_a_dry_run_reports_what_the_import_then_does_once(self, database):
        text, revision = "Model,Price EUR\nDEMO-C-10,10\nDEMO-C-20,20", database.revision()
        dry = import_list(database, text, dry_run=True, **SUPPLIER)
        assert (stored_offers(database), dry["new_suppliers"]) == ([], ["Fictional A"])
        done = import_list(database, text, **SUPPLIER)
        assert done == dry | {"dry_run": False, "revision": revision + 1}
        again = import_list(database, text, supplier="FICTIONAL  a")
        assert (again["unchanged"], again["revision"]) == (2, None)

    def test_absent_columns_keep_and_empty_cells_clear(self, database):
        offer(database, "DEMO-C-10", "10", part_number="A-1", lead_time_days=5, min_order=2)
        stored = only_offer(database, "Part number,Price EUR,MOQ\nA-1,11,")
        assert (breaks(stored), stored["lead_time_days"], stored["min_order"]) == (
            {1: "11.00"},
            5,
            1,
        )
        assert only_offer(database, "Model,Price EUR\nDEMO-C-10,12")["part_number"] == "A-1"

    def test_a_new_first_day_adds_an_offer_beside_the_running_one(self, database):
        offer(database, "DEMO-C-10", "10")
        import_list(database, f"Model,Price EUR,Valid from\nDEMO-C-10,11,{day(9)}", **SUPPLIER)
        assert [breaks(it)[1] for it in stored_offers(database)] == ["10.00", "11.00"]


@pytest.mark.parametrize(
    ("cells", "warning"),
    [("1,1250", "was '12.50'"), ("37,12", "no price below 37"), ("1,", "now on request")],
)
def test_a_likely_slip_is_pointed_out(database, cells, warning):
    offer(database, "DEMO-C-10", "12.50")
    report = import_list(database, f"Model,Qty,Price EUR\nDEMO-C-10,{cells}", **SUPPLIER)
    assert warning in report["warnings"][0]["message"]
