"""Bytes to text: by what the file marks, then by what its bytes allow."""

import codecs
import re
from contextlib import suppress
from typing import cast

from catalog.files.cells import bad_file
from selector.errors import Fault, InputError, quoted

_SAMPLE_BYTES = 200_000
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_FILE_ENCODINGS = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape"}
_JAPANESE = re.compile("[ぁ-ヿ]|[一-鿿！-～]{2}")
# Western accents and other scripts turn into these when they are read as Shift-JIS.
_UNLIKELY_JAPANESE = re.compile("[\x80\ue000-\uf8ff]")
_NOT_WESTERN = re.compile("[¡-ÿ]{4}|[‚ƒ†‡ˆ‰][¡-ÿ]")
_OTHER_LETTERS_IN_CENTRAL_EUROPE = "".join(
    western
    for byte in range(0x80, 0x100)
    if (western := bytes([byte]).decode("cp1252", "ignore")).isalpha()
    and western != bytes([byte]).decode("cp1250", "ignore")
)
_DOUBTFUL_WESTERN = re.compile(f"[{_OTHER_LETTERS_IN_CENTRAL_EUROPE}]|[¡-ÿ]{{3}}|[£¥³¹¿¾][a-z]")
_SINGLE_FILE = re.compile(rb"(?:From|MIME-Version):.{0,2000}?multipart/related", re.DOTALL)
_DECLARED = re.compile(rb"""<(?:meta|\?xml)[^<>]*?(?:charset|encoding) ?= ?["']?([\w-]+)""", re.I)
_AS_BROWSERS_READ = dict.fromkeys(("iso-8859-1", "latin1", "us-ascii", "ascii"), "cp1252")
_AS_BROWSERS_READ |= dict.fromkeys(("gb2312", "gbk"), "gb18030")
_AS_BROWSERS_READ |= dict.fromkeys(("x-sjis", "windows-31j"), "cp932")
_MEND = "Save the file as UTF-8, or give its encoding"


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[Fault]]:
    """The text, and a warning where its encoding had to be guessed and matters."""
    marked = next((name for bom, name in _BYTE_ORDER_MARKS.items() if data.startswith(bom)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        return _decode_as(data, known), []
    if b"\0" in data:
        raise bad_file(
            "The file has NUL bytes, so it is damaged or is not text. Give a workbook, PDF or CSV."
        )
    if (text := _attempt(data, "utf-8")) is not None:
        return text, []
    if _is_mostly_utf8(data):
        return _decode_as(data, "utf-8"), []
    western, japanese = _attempt(data, "cp1252"), _attempt(data, "cp932")
    if japanese is not None and _reads_as_japanese(japanese, western):
        return japanese, []
    if western is None or _NOT_WESTERN.search(western):
        raise _unknown_encoding(data)
    return western, _doubts(western)


def decode_web_page(data: bytes, encoding: str | None) -> tuple[str, list[Fault]] | None:
    """The text of a page that names its encoding, or that a browser saved as a single file."""
    if _SINGLE_FILE.match(data):
        from email import message_from_bytes

        parts = (
            it for it in message_from_bytes(data).walk() if it.get_content_type() == "text/html"
        )
        if part := next(parts, None):
            page = cast(bytes, part.get_payload(decode=True))
            return _decode_declared(page, encoding, part.get_content_charset())
    return _decode_declared(data, encoding, None) if data[:100].lstrip().startswith(b"<") else None


def _decode_declared(
    data: bytes, encoding: str | None, name: str | None
) -> tuple[str, list[Fault]]:
    found = _DECLARED.search(data, 0, _SAMPLE_BYTES)
    name = (name or (found[1].decode() if found else "")).lower()
    name = _AS_BROWSERS_READ.get(name, name)
    # An editor that saves a page as UTF-8, or in a code page, leaves its declaration as it was.
    is_utf8 = "2022" not in name and _attempt(data, "utf-8") is not None
    if name and not (encoding or is_utf8 or name.startswith("utf") or b"\0" in data):
        with suppress(InputError):
            return _decode_as(data, name), []
    return decode(data, encoding)


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
        if name in _NOT_FILE_ENCODINGS:
            raise LookupError(name)
        # Windows calls its own superset Shift-JIS.
        name = "cp932" if name == "shift_jis" else name
        return data.decode(name)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(name, "replace").count("\n") + 1
        bad = error.object[error.start : error.end].hex(" ").upper()
        message = f"The bytes {bad} are not {encoding} text. Retype them. {_MEND}."
        raise bad_file(message, line) from None
    except (LookupError, ValueError):
        message = f"{quoted(encoding)} is not an encoding. Try utf-8, cp1252 or shift_jis."
        raise InputError(Fault("encoding", message)) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and delimiters leave a zero in every second byte."""
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= max(len(sample) / 10, 5 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    return sound > broken or (sound == broken and _attempt(data, "cp932") is None)


def _reads_as_japanese(text: str, western: str | None) -> bool:
    if _UNLIKELY_JAPANESE.search(text):
        return False
    if western is None:
        return True
    # Everyday kana and kanji start with a byte below A0; EUC and Cyrillic text has none.
    everyday = (found[0].encode("cp932")[0] < 0xA0 for found in _JAPANESE.finditer(text))
    return any(everyday) and not re.fullmatch(r"[\0-\x7f–—]*", western)


def _doubts(western: str) -> list[Fault]:
    found = _DOUBTFUL_WESTERN.search(western)
    if found is None:
        return []
    around = western[max(found.start() - 12, 0) : found.end() + 12]
    message = f"Read as Windows-1252, which gives {quoted(around)}. If that is wrong: {_MEND}."
    return [Fault("encoding", message, row=western.count("\n", 0, found.start()) + 1)]


def _unknown_encoding(data: bytes) -> InputError:
    from charset_normalizer import from_bytes

    guess = from_bytes(data[:_SAMPLE_BYTES]).best()
    hint = f", which may be {guess.encoding}" if guess else ""
    message = f"The text is not UTF-8, UTF-16, Windows-1252 or Shift-JIS. {_MEND}{hint}."
    return InputError(Fault("encoding", message))
