"""A list as people save it reads as a clean one does, or is refused with a mend that works."""

import io
import re
from datetime import date

import openpyxl
import pytest

from selector.errors import InputError
from tests.catalog.procurement.shop import breaks, import_list, stored_offers

pytestmark = pytest.mark.usefixtures("demo")

M = "DEMO-C-10"


@pytest.fixture
def backend():
    return "sqlite"


def imported(database, data, **options):
    import_list(database, data, supplier="Fictional A", **options)
    return stored_offers(database)[0]


def workbook(rows, number_format=None, merged=None):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if number_format:
        book.active["B2"].number_format = number_format
    if merged:
        book.active.merge_cells(merged)
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    ("text", "currency", "expected"),
    [
        (f"Price list, all prices in USD\nModel,Price\n{M},12.5", "USD", {1: "12.50"}),
        (f"ALL PRICES IN USD\nModel,Price\n{M},$12.5", "USD", {1: "12.50"}),
        (f"Preise je 100 Stück\nTyp;Preis je 100 [EUR]\n{M};1250,00", "EUR", {1: "12.50"}),
        (f"Prices in US dollars\nModel,Price\n{M},12.5", "USD", {1: "12.50"}),
        (f"Model;Price in thousands [EUR]\n{M};1,2", "EUR", {1: "1200.00"}),
        (f"型式,単価(千円)\n{M},12.5", "JPY", {1: "12500.00"}),
        (f'型式,価格(税抜)\n{M},"\\12,000"', "JPY", {1: "12000.00"}),
        (f'型式,単価(円)\n{M},"12,000"', "JPY", {1: "12000.00"}),
        (f'Model,Price,Currency\n{M},"12,000",JPY', "JPY", {1: "12000.00"}),
        (f"型式,1~9個,10個以上\n{M},100円,90円", "JPY", {1: "100.00", 10: "90.00"}),
        (
            f"型式,数量,単価(円)\n{M},1~9,100\n{M},10〜,90\n{M},50個以上,80",
            "JPY",
            {1: "100.00", 10: "90.00", 50: "80.00"},
        ),
    ],
)
def test_prices_that_have_one_reading(database, text, currency, expected):
    stored = imported(database, text)
    assert (stored["currency"], breaks(stored)) == (currency, expected)


@pytest.mark.parametrize(
    "note",
    [
        "Price list 2026/2027",
        "Preisliste gültig per 01.01.2027",
        "Preisliste per 1. Januar 2027",
        "All prices per piece, excl. VAT",
        "Prices do not include VAT",
        "Preise inkl. Verpackung zzgl. MwSt.",
        "Note: freight is 15 USD an order",
        "Note: gross weight on request",
        "価格に消費税は含まれません",
    ],
)
def test_a_harmless_note_changes_nothing(database, note):
    stored = imported(database, f"{note}\nModel;Price [EUR]\n{M};12,50")
    assert (stored["currency"], breaks(stored)) == ("EUR", {1: "12.50"})


@pytest.mark.parametrize(
    ("data", "options", "mended"),
    [
        (
            f"Preisliste 2027 - Preise in EUR je 100 Stück\n\nTyp;Preis [EUR]\n{M};1250,00",
            {},
            ["12.50", "1250.00"],
        ),
        (f"Model;Price EUR\n{M};1250\n\nNote: prices per 1,000 pcs", {}, ["1.25", "1250.00"]),
        (f"Prices less 20 % discount\nModel;Price EUR\n{M};10", {}, ["10.00"]),
        (f"価格表(税込)\n型式,単価(円)\n{M},110", {}, ["110.00"]),
        (f"Prices in USD\nModel;Price EUR\n{M};10", {}, ["10.00"]),
    ],
)
def test_a_note_about_the_prices_is_refused_with_mappings_that_work(
    database, data, options, mended
):
    with pytest.raises(InputError, match="The sheet says") as refusal:
        imported(database, data, **options)
    [fault] = refusal.value.faults
    meanings = re.findall(r"(?:to|as in) '([^']+)'", fault.message)
    for meaning, price in zip(meanings, mended, strict=True):
        stored = imported(database, data, mapping={fault.column: meaning}, **options)
        assert breaks(stored) == {1: price}


def test_a_cell_format_may_say_what_the_price_is_for(database):
    book = workbook([["Model", "Price"], [M, 500]], '0.00" €/100 St"')
    assert breaks(imported(database, book)) == {1: "5.00"}


@pytest.mark.parametrize("group", ["Brutto", "Gross incl. VAT", "per 100"])
def test_a_merged_header_counts_for_all_columns_under_it(database, group):
    rows = [[None, group], ["Model", "Price [EUR]", "Price from 10"], [M, 119, 100]]
    with pytest.raises(InputError, match="The sheet says"):
        imported(database, workbook(rows, merged="B1:C1"))


@pytest.mark.parametrize(
    ("number_format", "options", "currency"),
    [
        (r"[$USD]\ #,##0.00", {}, "USD"),
        ("#,##0.00 [$€-407]", {}, "EUR"),
        ("[$¥-411]#,##0", {"currency": "JPY"}, "JPY"),
    ],
)
def test_a_cell_format_sets_the_currency(database, number_format, options, currency):
    def book(header):
        return workbook([["Model", header], [M, 100.5]], number_format)

    with pytest.raises(InputError, match="different currencies"):
        imported(database, book("Price [GBP]"))
    with pytest.raises(InputError, match="option is GBP"):
        imported(database, book("Price"), currency="GBP")
    stored = imported(database, book("Price"), **options)
    assert (stored["currency"], breaks(stored)) == (currency, {1: "100.50"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Price list, all prices in USD\nModel,Price\n{M},12.5", "in USD, and the currency opt"),
        (f"価格表(単位:千円)\n型式,単価\n{M},12.5", "header as 'Price in thousands'"),
        (f"Preise in TEUR\nTyp;Preis\n{M};1,2", "header as 'Price in thousands'"),
        (f"Typ;Preis;Lieferzeit [Wochen]\n{M};1.250;1.5\nDEMO-C-20;980;2", "ambiguous"),
        (f"型式,単価,有効期限\n{M},100,27/03/31", "could be the year"),
        (f"型式,単価,有効期限\n{M},100,27.03.31", "could be the year"),
        (f"Model;Price;Valid from;Valid to\n{M};1;03.04.2027;12/31/2027", "could be the day"),
        (f"Typ;Preis;Lieferzeit KW\n{M};1;12", "calendar week"),
        (f"Typ;Preis;Lieferzeit\n{M};1;KW 12", "calendar week"),
        (f"Model;Betrag;Lead time\n{M};1;2 weeks", "No price column"),
        (f"Model;Price;Terms\n{M};1;15 %", "may change the prices"),
        *(
            (f"Model;Price;{header}\n{M};100;0,7", "may change the prices")
            for header in ("Nachlass", "値引", "掛率", "Multiplier", "Faktor", "Sale price")
        ),
    ],
)
def test_what_could_be_misread_is_refused(database, text, message):
    with pytest.raises(InputError, match=message):
        imported(database, text, currency="EUR")


@pytest.mark.parametrize(
    ("header", "cell", "field", "expected"),
    [
        ("納期", "2〜3週間", "lead_time_days", 21),
        ("納期", "1ヶ月", "lead_time_days", 30),
        ("Lieferzeit", "ca. 2 Wochen", "lead_time_days", 14),
        ("Lieferzeit", "10 AT", "lead_time_days", 14),
        ("Lieferzeit", "4 Werktage", "lead_time_days", 6),
        ("Lieferzeit [Wochen]", "1.5", "lead_time_days", 11),
        ("gültig bis", "31.03.27", "valid_until", date(2027, 3, 31)),
        ("Valid to", "12/31/27", "valid_until", date(2027, 12, 31)),
    ],
)
def test_terms_that_have_one_reading(database, header, cell, field, expected):
    assert imported(database, f"Model;Price EUR;{header}\n{M};9,50;{cell}")[field] == expected


@pytest.mark.parametrize(
    "text",
    [
        f"Model,Price [EUR],Price from 10,Price from 100\n{M},100,90,on request",
        f"Model,Qty,Price [EUR]\n{M},1,100\n{M},10,90\n{M},100,on request",
    ],
)
def test_a_break_on_request_is_pointed_out(database, text):
    [warning] = import_list(database, text, supplier="Fictional A")["warnings"]
    assert re.search("from 100 pieces is on request.* at 90.00", warning["message"])
