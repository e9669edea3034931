"""XML from outside, read by local names, with no entities and no network."""

import codecs
import re
from collections.abc import Iterator
from typing import TypeAlias

from lxml import etree

from selector.errors import Fault, InputError

Element: TypeAlias = etree._Element

_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}
_START = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE BMECAT|(?:\w+:)?BMECAT)", re.IGNORECASE)
_PARAMETER_ENTITY = re.compile(rb"<!ENTITY\s+%")
_OTHER_ENTITY = re.compile(rb"""<!ENTITY(?!\s+%\s+[\w.-]+\s+["'])""")


class UnreadableXmlError(InputError):
    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(Fault("file", message, row))


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKED_ENCODINGS.items() if data.startswith(mark)), None)


def looks_like_xml(data: bytes | str) -> bool:
    if isinstance(data, bytes):
        data = data[:1000].decode(_marked_encoding(data) or "latin-1", "replace")
    return bool(_START.match(data.lstrip("\ufeff")))


def parse_xml(data: bytes | str, encoding: str | None = None, extends_dtd: bool = False) -> Element:
    """A byte-order mark, or else `encoding`, outranks the declaration: editors leave that stale.

    A document that `extends_dtd` may declare parameter entities, which never reach its content.
    """
    try:
        if isinstance(data, bytes) and (known := _marked_encoding(data) or encoding):
            data = data.decode(known)
        parser = etree.XMLParser(
            encoding="utf-8" if isinstance(data, str) else None,
            resolve_entities=False,
            no_network=True,
            load_dtd=False,
            remove_comments=True,
            remove_pis=True,
        )
        content = data.lstrip("\ufeff").encode() if isinstance(data, str) else data
        root = etree.fromstring(content.strip().removesuffix(b"\x1a"), parser)
    except (ValueError, LookupError) as error:
        raise UnreadableXmlError(f"The XML cannot be decoded: {error}.") from None
    except etree.XMLSyntaxError as error:
        raise UnreadableXmlError(f"This is not well-formed XML: {error.msg}.") from None
    subset = root.getroottree().docinfo.internalDTD
    declared = subset is not None and subset.entities()  # type: ignore[union-attr]
    if declared and extends_dtd and _PARAMETER_ENTITY.search(content):
        declared = _OTHER_ENTITY.search(content) is not None
    if declared or next(root.iter(etree.Entity), None) is not None:
        raise UnreadableXmlError("XML that declares or uses entities is not accepted.")
    return root


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def children(element: Element | None, *names: str) -> Iterator[Element]:
    """Those with any of the names, in any namespace."""
    return iter(()) if element is None else element.iterchildren(*(f"{{*}}{n}" for n in names))


def child(element: Element | None, *names: str) -> Element | None:
    return next(children(element, *names), None)


def child_text(element: Element | None, *names: str) -> str | None:
    """Trimmed, and None where it is absent or empty."""
    found = child(element, *names)
    return None if found is None else (found.text or "").strip() or None


def add(parent: Element, tag: str, text: object = None, **attributes: str) -> Element:
    element = etree.SubElement(parent, tag, attributes)
    element.text = None if text is None else str(text)
    return element


def add_known(parent: Element, tag: str, text: object, **attributes: str) -> None:
    """Leaves the element out where there is nothing to say."""
    if text is not None and text != "":
        add(parent, tag, text, **attributes)
