"""When two spellings of a name look alike."""

import re
import unicodedata

from selector.quantities.numerals import plain_text

_SEPARATORS = re.compile(r"[\s_\-\u00ad\u200b\u2010-\u2015\u2212\u0300-\u036f]+")
_ASCII_SEPARATORS = bytes(code for code in range(128) if _SEPARATORS.match(chr(code)))
_ASCII_FOLDING = bytes(range(256)).lower().replace(b",", b".")
_LEADING_ZEROS = re.compile(r"0(?<![\d.]0)0*(?=\d)")
_LEGAL_FORMS = frozenset(
    ("ag", "bv", "co", "corp", "gmbh", "inc", "kg", "llc", "ltd", "sa", "spa", "srl")
)
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "\u0131": "i", "æ": "ae", "œ": "oe", ",": "."}
)


def folded_name(name: str) -> str:
    """The same for `JC-1.2`, `jc 1,2` and `JC1.2`, but not for `JC-12` or `JC-1-2`.

    >>> [folded_name(name) for name in ("JC-1.2", "ｊｃ 1,2", "JC-12", "JC-1-2", "JC 1 2")]
    ['jc1.2', 'jc1.2', 'jc12', 'jc1-2', 'jc1-2']
    """
    text = plain_text(name).casefold().replace(",", ".").replace("\n", " ")
    return re.sub(r"[ _—-]+", "-", re.sub(r"(?<=[^\W\d])[ _—-]+|[ _—-]+(?=[^\W\d])", "", text))


def caseless(name: str) -> str:
    """The same for spellings that differ only in case, width or the length of a space."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def look_alike_key(model: str) -> str:
    """Leading zeros or a space between digits keep a price from matching, but raise a question.

    >>> [look_alike_key(name) for name in ("FX 090", "FX90", "FX-900", "FX-1.05")]
    ['fx90', 'fx90', 'fx900', 'fx1.05']
    """
    return _LEADING_ZEROS.sub("", folded_name("".join(model.split())))


def maker_key(maker: str) -> str:
    """The same for makers that differ in accents, punctuation or the company's legal form.

    >>> {maker_key(name) for name in ("Müller & Co. GmbH", "MUELLER", "Muller, Inc.")}
    {'muller'}
    """
    words = [search_key(word) for word in re.findall(r"\w+", caseless(maker))]
    while len(words) > 1 and words[-1] in _LEGAL_FORMS:
        words.pop()
    return re.sub(r"(?<=[aou])e", "", "".join(words)) or maker


def search_key(text: str) -> str:
    """Without case, width, accents, spacing and hyphens. Stored rows hold it: see migration 0004.

    >>> [search_key(text) for text in ("BFK 458-08", "Mönninghoff", "ｊｃ－1,2")]
    ['bfk45808', 'monninghoff', 'jc1.2']
    """
    if text.isascii():
        return text.encode().translate(_ASCII_FOLDING, _ASCII_SEPARATORS).decode()
    apart = unicodedata.normalize("NFKD", text).casefold()
    return _SEPARATORS.sub("", apart).translate(_PLAIN_LETTERS)


def search_text(maker: str, series: str | None, model: str) -> str:
    """What a search looks for its words in."""
    return f"{search_key(maker)} {search_key(series or '')} {search_key(model)}"
