"""Signs and words that change a price are asked about. Harmless ones beside them are not."""

import pytest

from selector.errors import InputError
from tests.catalog.procurement.price_lists.test_remarks import listed
from tests.catalog.procurement.price_lists.test_suppliers_lists import offered

PLAIN = "Model;Price EUR\nFC-10;100"
ADJUSTING = [
    "less 25 %",
    "All prices less 12.5%",
    "Prices less 25% plus VAT",
    "Prices -25 %",
    "-25%",
    "less 25 percent for dealers",
    "Prices plus 4 % alloy surcharge",
    "Preise abzgl. 25 %",
    "Preise zzgl. 4,5 % Teuerungszuschlag",
    "60% of list",
    "定価の60%",
    "7掛",
    "3割引",
]
COUNTING = [
    "Brake (20 pcs)",
    "Bremse (20 Stück)",
    "Bremse, 20 Stk.",
    "Brake 20 pcs",
    "Brake (pair)",
    "Brake [dozen]",
    "Brake x20",
    "20個単位",
    "ブレーキ（２０個）",
    "Preise %Stk",
]
FOREIGN = ["Preis in CHF", "price in USD", "(GBP)", "Prices in US dollars", "米ドル建て", "USD建て"]
HARMLESS = [
    "19 % VAT not included",
    "Prices plus 19% VAT",
    "Preise zzgl. 19 % gesetzlicher MwSt.",
    "Prices + 3 % freight",
    "100% inspected",
    "less 2% for payment within 10 days",
    "abzgl. 2 % Skonto",
    "2% discount if paid in 10 days",
    "30% less backlash",
    "less than 1% slip",
    "Coil 24 V (+10 %)",
    "Voltage -10%/+10%",
    "Torque (-20%)",
    "ED 100 %",
    "Prices 2026",
    "Prices in EUR",
    "with screws (4 pcs)",
    "in stock (12 pcs)",
    "min. 50 pcs",
    "Hub, two-piece",
    "Brake (1 pc)",
    "Brake (24)",
    "Key 6 x 20",
    "Brake X20",
    "Coil (5 A)",
    "Hub (St 52)",
    "CS-10",
    "Size 10 unit",
    "+/-10%",
    "Price list - 100% inspected",
    "ハンドル付き価格",
]


@pytest.mark.parametrize(
    ("remark", "cause"),
    [(it, "discount") for it in ADJUSTING]
    + [(it, "several pieces") for it in COUNTING]
    + [(it, "another currency") for it in FOREIGN],
)
def test_a_remark_is_refused_with_its_cause(remark, cause):
    with pytest.raises(InputError, match=cause):
        offered(listed(remark))


@pytest.mark.parametrize("note", [*ADJUSTING, *COUNTING, *FOREIGN])
def test_a_title_or_footnote_is_asked_about_until_the_column_is_mapped(note):
    for text in (f"{note};\n{PLAIN}", f"{PLAIN}\n;\n{note};"):
        with pytest.raises(InputError, match="The sheet says"):
            offered(text)
        assert offered(text, mapping={"Price EUR": "Net price per 1 [EUR]"}) == ({1: 100}, 1)


@pytest.mark.parametrize("text", HARMLESS)
def test_harmless_text_leaves_the_price_alone(text):
    assert offered(listed(text)) == offered(f"{text};\n{PLAIN}") == ({1: 100}, 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (listed("CAD model available"), ({1: 100}, 1)),
        (listed("drawing in CAD"), ({1: 100}, 1)),
        ("Model;Stock;Price EUR\nFC-10;12 pcs;100", ({1: 100}, 1)),
        ("Model;Note;PE;Price EUR\nFC-10;Brake (20 pcs);20;100", ({1: 5}, 1)),
        ("型式;備考;発注単位;単価(円)\nFC-10;20個単位;20;100", ({1: 100}, 20)),
        ("Model;Note;Your price EUR\nFC-10;list less 25%;100", ({1: 100}, 1)),
        ("Model;Price EUR;Price EUR\n;1 pc;10 pcs\nFC-10;100;90", ({1: 100, 10: 90}, 1)),
        ("Typ;Preis % EUR;PE\nFC-10;100;100", ({1: 1}, 1)),
    ],
)
def test_text_that_agrees_with_the_columns_is_accepted(text, expected):
    assert offered(text) == expected


@pytest.mark.parametrize(
    ("header", "per"),
    [("Preis %Stk €", 100), ("% Preis €", 100), ("€ ab 1 Stk %", 100), ("Preis ‰ €", 1000)],
)
def test_a_percent_sign_in_a_price_header_is_asked_about(header, per):
    text = f"Typ;{header}\nFC-10;3000"
    with pytest.raises(InputError, match=f"price for {per} pieces"):
        offered(text)
    assert offered(text, mapping={header: f"Price per {per} [EUR]"}) == ({1: 3000 / per}, 1)


def test_a_percent_sign_in_a_unit_is_not_dropped():
    with pytest.raises(InputError, match="how many pieces"):
        offered("Typ;Preis EUR;ME\nFC-10;3000;% Stk")
