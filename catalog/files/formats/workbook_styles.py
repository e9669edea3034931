"""The cell styles of a workbook that bear on what its cells say."""

from dataclasses import dataclass, field

from catalog.files.formats.number_formats import BUILT_IN, NumberFormat, parse_format


@dataclass(frozen=True)
class Styles:
    """By style index: the formats that tell something, and the fonts that are struck out."""

    formats: dict[int, NumberFormat] = field(default_factory=dict)
    struck: tuple[int, ...] = ()


def read_styles(xml: bytes) -> Styles:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, recover=True)
    root = etree.fromstring(xml, parser) if xml else None
    if root is None:
        return Styles()
    codes = BUILT_IN | {
        entry.get("numFmtId", ""): entry.get("formatCode", "")
        for entry in root.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = {key: parse_format(code) for key, code in codes.items()}
    struck_fonts = {
        str(index)
        for index, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(it.get("val") not in ("0", "false") for it in font.iterfind("{*}strike"))
    }
    styles = list(enumerate(root.iterfind("{*}cellXfs/{*}xf")))
    return Styles(
        {index: it for index, style in styles if (it := formats.get(style.get("numFmtId", "")))},
        tuple(index for index, style in styles if style.get("fontId") in struck_fonts),
    )
