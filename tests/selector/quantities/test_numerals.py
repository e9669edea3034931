import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from selector.quantities.numerals import (
    AmbiguousNumberError,
    decimal_mark_shown,
    significant,
    split_number,
)

seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "number", "rest"),
    [
        ("1,5 kW", 1.5, "kW"),
        (".0133", 0.0133, ""),
        ("0,125", 0.125, ""),
        ("1.500", 1.5, ""),
        ("1,234.5", 1234.5, ""),
        ("1.234,5", 1234.5, ""),
        ("1.234.567", 1234567, ""),
        ("1\u202f234,5", 1234.5, ""),
        ("1’500", 1500, ""),
        ("0.123 456", 0.123456, ""),
        ("−5 °C", -5, "°C"),
        ("１２．５Ｎｍ", 12.5, "Nm"),
        ("\u200b12", 12, ""),
        ("6.75×10^-7", 6.75e-7, ""),
        ("6.75 x 10-7", 6.75e-7, ""),
        ("6,750E-07", 6.75e-7, ""),
        ("2×10⁶ J", 2e6, "J"),
        ("2*10^(6)", 2e6, ""),
        ("10⁶", 1e6, ""),
        ("1 1/8 in", 1.125, "in"),
        ("1½", 1.5, ""),
        ("12/min", 12, "/min"),
        ("1500 1/min", 1500, "1/min"),
        ("12①", 12, "(1)"),
        ("10²⁾", 100, ")"),
    ],
)
def test_numbers_as_people_write_them(text, number, rest):
    assert split_number(text) == (number, rest)


def test_a_comma_before_three_digits_needs_the_decimal_mark():
    with pytest.raises(AmbiguousNumberError, match=r"1500 or 1\.5"):
        split_number("1,500")
    assert [split_number("1,500", mark)[0] for mark in ".,"] == [1500, 1.5]
    assert split_number("1.500", ",")[0] == 1500


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "2×106", "50/60", "1/0", "1,2,3", "1.5 500", "1e999", "1" * 101]
)
def test_what_is_not_one_number_is_refused(text):
    with pytest.raises(ValueError, match=r"\.$"):
        split_number(text)


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("0,5", ","),
        ("1.234.567", ","),
        ("12.5 kg", "."),
        ("1,500", None),
        ("1.2.3", None),
        ("5.", None),
    ],
)
def test_the_mark_that_a_number_proves(text, mark):
    assert decimal_mark_shown(text) == mark


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (1750.4, "1750"), (0.63549, "0.635"), (6.75e-7, "6.75e-7")]
)
def test_significant(value, text):
    assert significant(value) == text


@seeded
@given(st.text("0123456789.,' -+eEx×^*/()⁻²½１٣", max_size=12), st.sampled_from([None, ".", ","]))
def test_any_text_gives_a_finite_number_or_a_value_error(text, mark):
    decimal_mark_shown(text)
    with suppress(ValueError):
        assert math.isfinite(split_number(text, mark)[0])


@seeded
@given(st.integers(0, 10**12), st.sampled_from([",.", ".,", " ,", "'."]))
def test_grouped_numbers_read_back(cents, marks):
    text = f"{cents // 100:,}.{cents % 100:02}".translate(str.maketrans(",.", marks))
    assert split_number(text) == (cents / 100, "")
