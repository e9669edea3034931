"""Fictional lists in the manner of different suppliers. Each is read rightly, or asked about."""

import re

import pytest

from catalog.procurement.price_lists.reader import price_list_options, read_price_list
from selector.errors import InputError, refuse


def offered(text, **options):
    """The first model's price of a piece by quantity, and its order multiple."""
    given = price_list_options({"supplier": "Fictional A", **options})
    lines, _ = read_price_list(text.encode(), "list.csv", given)
    own = [line for line in lines if line.values.get("model") == "FC-10"]
    refuse(fault for line in own for fault in line.all_faults())
    prices = {start: float(price) for line in own for start, price in line.breaks.items()}
    return prices, own[0].values.get("order_multiple") or 1


TIERS = {1: 100, 10: 90, 50: 80}

READ = {
    "us-distributor": (
        "Mfr Part #,Description,UOM,List Price,Your Cost,Currency,Weight (lb),Qty Available\n"
        'FC-10,"Clutch, 24 VDC",EA,"$1,250.00",$812.50,USD,4.2,17',
        {1: 812.5},
        1,
    ),
    "erp-pairs-padded": (
        "Item No,Model,Break Qty 1,Break Price 1,Break Qty 2,Break Price 2,Break Qty 3,"
        "Break Price 3,Break Qty 4,Break Price 4,Curr\nA1,FC-10,1,100,10,90,50,80,0,0,USD",
        TIERS,
        1,
    ),
    "repeated-pairs": ("Model,Qty,Price GBP,Qty,Price GBP\nFC-10,1,100,10,90", {1: 100, 10: 90}, 1),
    "price-before-quantity": (
        "Model,Price EUR,Qty,Price EUR,Qty\nFC-10,100,1,90,10",
        {1: 100, 10: 90},
        1,
    ),
    "two-line-tiers": (
        ",Tier 1,,Tier 2,\nModel,Qty,Price USD,Qty,Price USD\nFC-10,1,100,10,90",
        {1: 100, 10: 90},
        1,
    ),
    "from-to-triples": (
        "Model,From 1,To 1,Price 1,From 2,To 2,Price 2,Currency\nFC-10,1,9,100,10,,90,EUR",
        {1: 100, 10: 90},
        1,
    ),
    "uk-ranges": ("Model,RRP (£),1 - 9,10 - 49,50 and over\nFC-10,150,100,90,80", TIERS, 1),
    "lots": ("Model,Currency,1 pc,10 pcs,50 pcs\nFC-10,USD,100,90,80", TIERS, 1),
    "signs": ("Model,Price <10 [EUR],Price 10-49,Price >49\nFC-10,100,90,80", TIERS, 1),
    "upper-bounds-in-rows": (
        "Model,Up to qty,Net price EUR\nFC-10,9,100\nFC-10,49,90\nFC-10,999,80",
        TIERS,
        1,
    ),
    "rows-without-the-model": (
        "Model,Quantity,Unit price [EUR]\nFC-10,1-9,100\n,10-49,90\n,50 or more,80\nFC-20,1+,7",
        TIERS,
        1,
    ),
    "pack-price": ("Model,Pack qty,Pack price (USD)\nFC-10,4,400.00", {1: 100}, 4),
    "each-and-pack": (
        "Model,Pcs/Box,Price per box [EUR],Price each [EUR]\nFC-10,4,400,100",
        {1: 100},
        4,
    ),
    "pair": ("Model,Sold as,Price (GBP)\nFC-10,Pair,200", {1: 100}, 2),
    "per-in-the-cell": ("Model;Price\nFC-10;1.250,00 € / 100 Stk", {1: 12.5}, 1),
    "vat-beside": ("Model,Price ex VAT (£),Price inc VAT (£)\nFC-10,100,120", {1: 100}, 1),
    "old-and-new": ("Model,Old price EUR,New price 2027 EUR\nFC-10,95,100", {1: 100}, 1),
    "wholesaler": (
        "Pos;Art.-Nr.;Typ;Bezeichnung;ME;PE;VPE;Bruttopreis €;Rabatt %;Nettopreis €;EAN\n"
        "1;4711;FC-10;Kupplung 24 V;Stk;1;2;200,00;30;140,00;4000000000013",
        {1: 140},
        2,
    ),
    "staffeln": (
        "Typ;Preis €;Staffelmenge 1;Staffelpreis 1;Staffelmenge 2;Staffelpreis 2\n"
        "FC-10;100,00;10;90,00;50;80,00",
        TIERS,
        1,
    ),
    "one-staffel": ("Typ;Preis €;Staffelmenge;Staffelpreis\nFC-10;100;10;90", {1: 100, 10: 90}, 1),
    "bis-bis-ab": ("Typ;bis 9 Stück;bis 49 Stück;ab 50 Stück\nFC-10;100 €;90 €;80 €", TIERS, 1),
    "von-bis": (
        "Typ;Menge von;Menge bis;Ihr Preis (EUR)\nFC-10;1;9;100\nFC-10;10;49;90\nFC-10;50;;80",
        TIERS,
        1,
    ),
    "bis-in-cells": (
        "Typ;Menge;EK netto €\nFC-10;bis 9;100\nFC-10;10 bis 49;90\nFC-10;über 49;80",
        TIERS,
        1,
    ),
    "karton": ("Typ;Einheit;Inhalt;Preis EUR\nFC-10;Karton;6;600,00", {1: 100}, 6),
    "per-hundred": ("Typ;VE;Preis/100 Stk. [€];UVP/100 Stk. [€]\nFC-10;10;950;1200", {1: 9.5}, 10),
    "preis-je-vpe": ("Typ;VPE;Preis je VPE (€)\nFC-10;5er Pack;500", {1: 100}, 5),
    "two-languages": (
        "Typ / Type;Menge / Quantity;Preis / Price [EUR]\nFC-10;1;100\nFC-10;10;90",
        {1: 100, 10: 90},
        1,
    ),
    "shikiri": (
        '型式,品名,定価(円),掛率,仕切価格(円),単位\nFC-10,クラッチ,"20,000",70%,"14,000",台',
        {1: 14000},
        1,
    ),
    "japanese-pairs": (
        "型番,数量1,単価1,数量2,単価2,通貨\nFC-10,1,1000,10,900,JPY",
        {1: 1000, 10: 900},
        1,
    ),
    "japanese-ranges": (
        "形式,標準価格(円),10個未満,10個以上50個未満,50個以上\nFC-10,150,100,90,80",
        TIERS,
        1,
    ),
    "hako": ("型式,単位,入数,単価(円)\nFC-10,箱,5,5000", {1: 1000}, 5),
    "hako-in-the-cell": (
        "型式,販売単位,御社納入価格（税抜）\nFC-10,１箱（１０個入）,10000円",
        {1: 1000},
        10,
    ),
    "zeikomi": ("型式,価格(税込),価格(税抜),入数,単位\nFC-10,1100円,1000円,2,個", {1: 1000}, 2),
    "pack-in-the-header": ("Model,Price (pack of 5) EUR\nFC-10,500", {1: 100}, 5),
    "per-price-unit": ("Typ;Nettopreis/PE €;PE;MwSt\nFC-10;950;100;19 %", {1: 9.5}, 1),
    "list-beside-pairs": (
        "Model,List price EUR,Qty 1,Your price 1,Qty 2,Your price 2\nFC-10,200,1,100,10,90",
        {1: 100, 10: 90},
        1,
    ),
    "empty-own-price": ("Model,List price EUR,Your price EUR\nFC-10,200,\nFC-20,9,8", {1: 200}, 1),
    "list-tiers-are-not-mine": (
        "Model,List price EUR,List price from 10,Contract price EUR\nFC-10,200,180,140",
        {1: 140},
        1,
    ),
    "tiers-in-boxes": (
        "Model,UOM,Qty,Price EUR\nFC-10,Box of 6,1,600\nFC-10,Box of 6,10,540",
        {1: 100, 60: 90},
        6,
    ),
}


@pytest.mark.parametrize("name", READ)
def test_a_list_with_one_reading_is_read(name):
    text, prices, multiple = READ[name]
    assert offered(text) == (prices, multiple)


# With what each mapping that the message offers must then give.
ASKED = {
    "pack-or-piece": ("Typ;VPE;Preis [EUR]\nFC-10;5;500", [{1: 500}, {1: 100}]),
    "irisu": ("型式,入数,単価(円)\nFC-10,5,500", [{1: 500}, {1: 100}]),
    "each-box": ("Model,UOM,Price each EUR\nFC-10,Box of 5,500", [{1: 500}, {1: 100}]),
    "boxes-or-pieces": ("Model,UOM,Qty,Price EUR\nFC-10,Box of 5,10,500", [{10: 100}, {50: 100}]),
    "tier-of-boxes": (
        "Model,UOM,Price EUR,Price from 10\nFC-10,Box of 5,500,450",
        [{1: 100, 10: 90}, {1: 100, 50: 90}],
    ),
    "discount": ("Typ;Listenpreis €;Rabatt\nFC-10;200;30 %", [{1: 140}, {1: 200}]),
    "discount-after-net": ("Typ;Brutto €;Netto €;Rabatt\nFC-10;119;100;30", [{1: 70}, {1: 100}]),
    "kakeritsu": ("型式,定価(円),掛率\nFC-10,200,0.7", [{1: 140}, {1: 200}]),
    "promotion": ("Model,Price EUR,Sale price EUR\nFC-10,200,150", [{1: 150}, {1: 200}]),
    "one-per": (
        "Model,Price per 100 EUR,Price from 500\nFC-10,200,150",
        [{1: 2, 500: 1.5}, {1: 2, 500: 150}],
    ),
    "lot-or-tier": ("Model,Price 10 pcs EUR\nFC-10,200", [{1: 20}, {10: 200}]),
}


@pytest.mark.parametrize("name", ASKED)
def test_a_list_with_two_readings_is_asked_about_with_mappings_that_work(name):
    text, readings = ASKED[name]
    with pytest.raises(InputError) as refusal:
        offered(text)
    [fault] = refusal.value.faults
    meanings = re.findall(r"(?:to|or) '([^']+)'", fault.message)
    assert [offered(text, mapping={fault.column: it})[0] for it in meanings] == readings


@pytest.mark.parametrize(
    ("headers", "cells", "message"),
    [
        ("Inh.", "5", "may change the prices"),
        ("Colisage", "5", "may change the prices"),
        ("Supplied", "pair", "may change the prices"),
        ("No. in carton", "5", "may change the prices"),
        ("Kupferzuschlag", "ja", "may change the prices"),
        ("Region", "Export", "may change the prices"),
        ("税区分", "込", "may change the prices"),
        ("Price 2", "90", "No column gives this price's quantity"),
        ("Staffel 1;Staffel 2", "90;80", "prices or quantities"),
        ("Qty 2;Price 2", ";90", "no quantity"),
        ("Unit", "Box", "how many pieces a pack holds"),
        ("Unit", "kg", "does not say how many pieces"),
        ("Unit", "2 boxes", "does not say how many pieces"),
        ("Unit;Pack size", "Box of 5;10", "packs of 10 and of 5"),
        ("Size", "5 pcs", "may change the prices"),
        ("VAT", "20 %", "may change the prices"),
        ("Net", "0.7", "does not fit the 100"),
        ("List price", "80", "does not fit the 80"),
        ("Qty;Total", "5;100", "does not fit the 100"),
        ("PE", "0", "holds codes"),
        ("Description", "Clutch, pack of 5", "remark may change"),
        ("Bemerkung", "Preis je 10 Stück", "remark may change"),
        ("Info", "incl. VAT", "remark may change"),
    ],
)
def test_a_column_that_may_change_the_price_is_never_skipped(headers, cells, message):
    with pytest.raises(InputError, match=message):
        offered(f"Model;Price EUR;{headers}\nFC-10;100;{cells}")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Net weight", "1.2"),
        ("Torque [Nm]", "10"),
        ("Lagerbestand", "12 Stk"),
        ("Zolltarifnummer", "85052000"),
        ("Country of origin", "JP"),
        ("Finish", "black"),
        ("Description", "Clutch set with 2 screws"),
        ("Discount", ""),
        ("在庫数", "3"),
    ],
)
def test_a_harmless_column_is_passed_over(header, cell):
    assert offered(f"Model;Price EUR;{header}\nFC-10;100;{cell}") == ({1: 100}, 1)


@pytest.mark.parametrize("note", ["Prices per box", "Preise je VPE", "Sold in packs of 5"])
def test_a_title_about_packs_is_asked_about(note):
    with pytest.raises(InputError, match="The sheet says"):
        offered(f"{note}\nModel;Price EUR\nFC-10;100")
