"""ISO 4217 codes, and the signs that stand for them in price lists."""

from typing import Annotated

from pydantic import AfterValidator, Field

from selector.errors import quoted
from selector.quantities.numerals import plain_text

_CODES = """
    AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN
    BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS
    GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW
    KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD
    NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD
    SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES
    VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG
"""
CURRENCIES = frozenset(_CODES.split())

_DOLLARS = ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP")
# What each sign may mean. Where there are several, something else in the file must say which.
SIGNS: dict[str, tuple[str, ...]] = {
    "€": ("EUR",),
    "EURO": ("EUR",),
    "£": ("GBP",),
    "US$": ("USD",),
    "C$": ("CAD",),
    "A$": ("AUD",),
    "R$": ("BRL",),
    "$": _DOLLARS,
    "¥": ("JPY", "CNY"),
    "円": ("JPY",),
    "RMB": ("CNY",),
    "₹": ("INR",),
    "₩": ("KRW",),
    "ZŁ": ("PLN",),
    "KČ": ("CZK",),
    "KR": ("SEK", "NOK", "DKK", "ISK"),
}


def currency_code(text: str) -> str:
    if (code := text.strip().upper()) not in CURRENCIES:
        raise ValueError(f"{quoted(text)} is not a currency code, such as EUR, USD or JPY.")
    return code


def meanings(text: str) -> tuple[str, ...]:
    """The currencies that a code or a sign can stand for."""
    word = plain_text(text).removesuffix(".").upper()
    return (word,) if word in CURRENCIES else SIGNS.get(word, ())


Currency = Annotated[
    str, Field(pattern="^[A-Za-z]{3}$", examples=["EUR"]), AfterValidator(currency_code)
]
