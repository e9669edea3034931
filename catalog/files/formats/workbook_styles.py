"""The cell styles of a workbook that bear on what its cells say."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from catalog.files import limits
from catalog.files.formats.number_formats import BUILT_IN, NumberFormat, parse_format

_CHUNK_BYTES = 2**16
_DEEPEST = 100


@dataclass(frozen=True)
class Styles:
    """By style index: the formats that tell something, and the fonts that are struck out."""

    formats: dict[int, NumberFormat] = field(default_factory=dict)
    struck: tuple[int, ...] = ()


class _Collector:
    """Keeps only what is needed, as a tree of the styles takes thirty times their size."""

    def __init__(self) -> None:
        self.codes = dict(BUILT_IN)
        self.struck_fonts: set[str] = set()
        self.styles: list[tuple[str, str]] = []
        self._fonts = self._entries = 0
        self._path: list[str] = []

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self._path.append(tag.rpartition("}")[2])
        self._entries += len(self._path) == 3
        if self._entries > limits.MOST_STYLES or len(self._path) > _DEEPEST:
            raise limits.too_many_styles()
        match self._path[1:]:
            case ["numFmts", "numFmt"]:
                self.codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
            case ["fonts", "font"]:
                self._fonts += 1
            case ["fonts", "font", "strike"] if attributes.get("val") not in ("0", "false"):
                self.struck_fonts.add(str(self._fonts - 1))
            case ["cellXfs", "xf"]:
                self.styles.append((attributes.get("numFmtId", ""), attributes.get("fontId", "")))

    def end(self, tag: str) -> None:
        self._path.pop()

    def close(self) -> None:
        pass


def read_styles(xml: bytes) -> Styles:
    from lxml import etree

    found = _Collector()
    parser = etree.XMLParser(resolve_entities="internal", recover=True, target=found)  # type: ignore
    for start in range(0, len(xml), _CHUNK_BYTES):
        parser.feed(xml[start : start + _CHUNK_BYTES])
    used = {code for code, _ in found.styles} & found.codes.keys()
    formats = {key: parse_format(found.codes[key]) for key in used}
    styles = list(enumerate(found.styles))
    return Styles(
        {index: it for index, (code, _) in styles if (it := formats.get(code))},
        tuple(index for index, (_, font) in styles if font in found.struck_fonts),
    )
