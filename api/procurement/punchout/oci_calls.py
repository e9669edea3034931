"""Reads the parameters of an OCI call, in any letter case and in the caller's character set."""

import codecs
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge

from catalog.procurement.punchout.visits import checked_return_url
from selector.errors import Fault, InputError, quoted
from selector.quantities.fields import storable

LARGEST_CALL = 64_000
_ECHOED = ("~OkCode", "~TARGET", "~CALLER")
# Those that browsers can send a form in, by Python's name for them.
_CHARSETS = {
    codecs.lookup(name).name: name
    for name in (
        *("UTF-8", "Shift_JIS", "GBK", "Big5", "EUC-KR"),
        *(f"ISO-8859-{part}" for part in (1, 2, 4, 5, 7, 8, 9, 15)),
        *(f"windows-{page}" for page in range(1250, 1258)),
    )
}


@dataclass(frozen=True)
class Call:
    """`values` are by their names in upper case."""

    values: dict[str, str]
    charset: str

    def get(self, name: str) -> str:
        return self.values.get(name.upper(), "").strip()

    def required(self, name: str) -> str:
        if not (value := self.get(name)):
            raise InputError(Fault(name, "This parameter is required."))
        return value

    def hook_url(self, is_required: bool) -> str | None:
        url = self.get("HOOK_URL")
        return checked_return_url(url, "HOOK_URL") if url or is_required else None

    def echo(self, hook_url: str | None, default_target: str) -> dict[str, Any]:
        """What goes back with the items."""
        query = urlsplit(hook_url or "").query
        fields = parse_qsl(query, keep_blank_values=True, encoding=self.charset)
        own = {name.upper() for name, _ in fields}
        fields += [(n, self.get(n)) for n in _ECHOED if self.get(n) and n.upper() not in own]
        target = self.get("~TARGET") or self.get("RETURNTARGET") or default_target
        return {"fields": fields, "target": target, "charset": self.charset}


def _pairs(data: bytes) -> list[tuple[bytes, bytes]]:
    found = parse_qsl(data.decode("latin-1"), keep_blank_values=True, encoding="latin-1")
    return [(name.encode("latin-1"), value.encode("latin-1")) for name, value in found]


def _charset(name: str) -> str:
    with suppress(LookupError, ValueError):
        return _CHARSETS[codecs.lookup(name or "ISO-8859-1").name]
    raise InputError(Fault("http_content_charset", f"{quoted(name)} is not supported. Use UTF-8."))


def _decoded(name: str, value: bytes, charset: str) -> str:
    """Many callers send UTF-8 without saying so, and little else passes for UTF-8."""
    try:
        text = value.decode()
    except UnicodeDecodeError:
        text = value.decode(charset, "replace")
    try:
        return storable(text)
    except ValueError as error:
        raise InputError(Fault(quoted(name), str(error))) from None


def read_call() -> Call:
    pairs = _pairs(request.query_string)
    if request.mimetype == "multipart/form-data":
        pairs += [(name.encode(), value.encode()) for name, value in request.form.items()]
    else:
        if len(body := request.get_data()) >= LARGEST_CALL:
            raise RequestEntityTooLarge
        pairs += _pairs(body)
    raw = {name.decode("latin-1").strip().upper(): value for name, value in pairs}
    charset = _charset(raw.get("HTTP_CONTENT_CHARSET", b"").decode("latin-1").strip())
    return Call({name: _decoded(name, value, charset) for name, value in raw.items()}, charset)
