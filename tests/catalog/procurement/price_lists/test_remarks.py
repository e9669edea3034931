"""A remark that makes a price that of several pieces is asked about, however it counts them."""

import pytest

from selector.errors import InputError
from tests.catalog.procurement.price_lists.test_suppliers_lists import offered


def listed(remark):
    return f"Model;Description;Price EUR\nFC-10;{remark};100"


@pytest.mark.parametrize(
    "remark",
    [
        "price is for two",
        "Price for 4.",
        "price for a pair",
        "Clutch 4 pcs set",
        "10 pieces in a box",
        "Set of two",
        "Twin pack",
        "supplied in pairs",
        "Kupplung, Doppelpack",
        "Zweierset",
        "Paarpreis",
        "Preis gilt für zwei Stück",
        "5 Stück im Karton",
        "2個1組",
        "２個で１セット",
        "6枚入り",
        "10個分の価格",
        "ペア販売",
    ],
)
def test_a_remark_about_several_pieces_is_asked_about(remark):
    with pytest.raises(InputError, match="may change what the price means"):
        offered(listed(remark))


@pytest.mark.parametrize(
    "remark",
    [
        "with two set screws",
        "with 2 set screws",
        "Double disc, two-piece hub",
        "Doppelkupplung für zwei Wellen",
        "Price for 2027",
        "price for 24 V coil",
        "for 12 mm shafts",
        "5 pcs in stock",
        "在庫5個",
    ],
)
def test_other_counts_leave_the_price_alone(remark):
    assert offered(listed(remark)) == ({1: 100}, 1)


def test_a_remark_that_agrees_with_the_unit_is_accepted():
    assert offered("Model;Description;Unit;Price EUR\nFC-10;Twin pack;pair;100") == ({1: 50}, 2)
