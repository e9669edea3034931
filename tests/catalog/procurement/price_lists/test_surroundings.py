"""A workbook may say what its prices mean in a sheet's name, a comment or a sheet of terms."""

import io
import zipfile

import openpyxl
import pytest
from openpyxl.comments import Comment

from catalog.procurement.price_lists.reader import price_list_options, read_price_list
from selector.errors import InputError, refuse


def workbook(name="List", comments=None, other=()):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.title = name
    book.active.append(["Model", "Price EUR", "Weight [kg]"])
    book.active.append(["FC-10", 700, 2])
    for cell, text in (comments or {}).items():
        book.active[cell].comment = Comment(text, "Sales")
    sheet = book.create_sheet("Other")
    for row in other:
        sheet.append(row)
    book.save(out)
    return out.getvalue()


def price(data, **options):
    [line], _ = read_price_list(data, "list", price_list_options(options))
    refuse(line.all_faults())
    return line.breaks[1]


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({"name": "Preise je 100 Stück"}, "sheet's name"),
        ({"name": "prices_per_100"}, "sheet's name"),
        ({"comments": {"B1": "Sales:\nper 100 pieces"}}, "comment on B1"),
        ({"other": [["Terms"], ["Delivery ex works. All prices are per 100."]]}, "sheet 'Other'"),
        ({"other": [["Prices", "per 100 pieces"]]}, "sheet 'Other'"),
    ],
)
def test_a_price_unit_outside_the_table_is_asked_about(given, place):
    data = workbook(**given)
    for options in ({}, {"sheet": given.get("name", "List")}):
        with pytest.raises(InputError, match=f"{place} says .*Price per 100"):
            price(data, **options)
    assert price(data, mapping={"Price EUR": "Price per 100 [EUR]"}) == "7.00"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"name": "USD"}, "this price is in EUR"),
        ({"comments": {"B1": "Sales:\nCHF"}}, "this price is in EUR"),
        ({"comments": {"B2": "box of 5"}}, "delete the comment"),
        ({"other": [["VAT included"]]}, "must be net"),
        ({"other": [["All prices less 15 %"]]}, "must be net"),
    ],
)
def test_so_are_currencies_packs_tax_and_discounts(given, message):
    with pytest.raises(InputError, match=message):
        price(workbook(**given))


@pytest.mark.parametrize(
    "given",
    [
        {"name": "Prices 2026"},
        {"name": "Preise per 2027"},
        {"name": "CAD parts"},
        {"comments": {"B1": "Checked in May", "C1": "gross, per 100", "B2": "19 % VAT excluded"}},
        {"other": [["Fictional Inc., VAT no. 1", "PO Box 12", "Gross-Gerau"], ["Bank (USD)"]]},
        {"other": [["Prices do not include VAT."], ["2% discount for payment in 10 days"]]},
        {"other": [["Screws come in a pack of 50"], ["Freight is charged per pallet"]]},
    ],
)
def test_harmless_surroundings_leave_the_price_alone(given):
    assert price(workbook(**given)) == "700.00"


def test_the_titles_of_a_list_that_is_left_out_do_not_count():
    data = workbook(other=[["Prices per 100"], ["Model", "Price USD"], ["FC-20", 5]])
    assert price(data, sheet="List") == "700.00"


def test_a_comment_in_an_opendocument_sheet_counts():
    def cell(text, comment=""):
        return f"<table:table-cell>{comment}<text:p>{text}</text:p></table:table-cell>"

    note = "<office:annotation><text:p>per 100</text:p></office:annotation>"
    rows = [cell("Model") + cell("Price EUR", note), cell("FC-10") + cell("700")]
    spaces = " ".join(
        f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"'
        for it in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        sheet = f'<table:table table:name="List">{body}</table:table>'
        archive.writestr("content.xml", f"<office:document {spaces}>{sheet}</office:document>")
    with pytest.raises(InputError, match="comment on B1 says 'per 100'"):
        price(out.getvalue())
