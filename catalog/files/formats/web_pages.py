"""The tables of a saved web page, or of a piece of one that was copied from a browser."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from catalog.files import limits
from catalog.files.cells import Cell, Grid, Span, Unreadable, bad_file, cell_text
from catalog.files.formats.merges import fill_merged
from catalog.files.formats.scripts import Font, rich_cell
from selector.errors import Fault, quoted

_MOST_LINES_BESIDE = 3
_HEADINGS = frozenset(f"h{level}" for level in range(1, 7))
_BLOCKS = _HEADINGS | {"br", "p", "div", "li", "tr", "dt", "dd", "caption", "figcaption", "table"}
_BLOCKS |= {"hr", "pre", "ul", "ol"}
_UNSEEN = frozenset(("script", "style", "template", "head", "title", "svg", "select", "rt", "rp"))
_TAG_STYLES = {"sup": "vertical-align:super", "sub": "vertical-align:sub"}
_TAG_STYLES |= dict.fromkeys(("s", "strike", "del"), "text-decoration:line-through")
_HIDDEN = re.compile(r"(?<![\w-])display:none|visibility:(?:hidden|collapse)")
_RISE = re.compile(r"(?:vertical-align|font-variant-position):(super|sub)")
_STRUCK = re.compile(r"text-decoration(?:-line)?:[^;]{0,80}line-through")
_CLASS_SELECTOR = re.compile(r"(?:^|[\s>])\w*\.([\w-]+)\s*$")
_SPACES = re.compile(r"[ \t\r\n\f\xa0]+")
# Digits join across the edge of an element only where it changes no more than the lettering.
_PLAIN_TAGS = frozenset(("span", "font", "b", "strong", "i", "em", "u", "mark", "nobr", "wbr"))
_PLAIN_ATTRIBUTES = frozenset(("style", "lang", "dir", "color", "face"))
_PLAIN_STYLE = re.compile(
    r"(?:color|background(?:-color)?|font-(?:family|weight|style)|letter-spacing|mso-(?!text)[\w-]+):.*"
    r"|font-size:(?:(?:[89]|\d\d)(?:\.\d+)?pt|(?:1[1-9]|[2-9]\d)(?:\.\d+)?px)"
)
# Stands for any other edge. The parser lets no such character through.
_EDGE = "\0"
_DIGITS_APART = re.compile(r"(\d{1,20})\0+(\d{1,20})")
_Runs = list[tuple[str, Font]]


@dataclass
class _Table:
    """`cells` are by row and column. `taken` is the row down to which each column is covered."""

    caption: _Runs = field(default_factory=list)
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    taken: dict[int, int] = field(default_factory=dict)
    height: int = 0
    width: int = 0
    has_hidden: bool = False


class _Page:
    """`flow` has the page's lines of text, with each table in its place."""

    def __init__(self, root: Any, budget: limits.Budget) -> None:
        self._budget = budget
        self._classes = _class_styles("".join(it.text or "" for it in root.iter("style")))
        self._cells = 0
        self.flow: list[Grid | str] = []
        self._runs: _Runs = []
        self._read(root, Font(), self._runs)
        self._end_line()

    def _style(self, element: Any) -> str:
        if not element.attrib:
            return _TAG_STYLES.get(element.tag, "")
        named = [self._classes.get(name, "") for name in element.get("class", "").split()]
        own = _SPACES.sub("", element.get("style", "")).lower()
        hidden = "display:none" if element.get("hidden") is not None else ""
        return ";".join([_TAG_STYLES.get(element.tag, ""), *named, own, hidden])

    def _read(self, element: Any, font: Font, runs: _Runs) -> None:
        """Add an element's text to `runs`, which are a cell's or the page's own."""
        if not isinstance(element.tag, str) or element.tag in _UNSEEN:
            return
        style, is_flow = self._style(element), runs is self._runs
        # Tabs and folds hide whole tables, which are still wanted.
        if _HIDDEN.search(style) and not (
            is_flow and next(element.iter("table"), None) is not None
        ):
            return
        font = _font(style, font, element.tag)
        if element.tag == "table" and self._table(element, font, is_flow):
            return
        edge = [(_EDGE, Font())] if not is_flow and _may_stand_apart(element) else []
        self._break(element, runs)
        runs += edge
        text = element.get("alt") if element.tag == "img" else element.text
        runs.append((_SPACES.sub(" ", text or ""), font))
        for child in element:
            self._read(child, font, runs)
            runs.append((_SPACES.sub(" ", child.tail or ""), font))
        runs += edge
        self._break(element, runs)

    def _break(self, element: Any, runs: _Runs) -> None:
        if element.tag in ("td", "th"):
            runs.append((" ", Font()))
        elif element.tag in _BLOCKS and runs is self._runs:
            self._end_line("#" if element.tag in _HEADINGS else "")
        elif element.tag in _BLOCKS:
            runs.append(("\n", Font()))

    def _end_line(self, mark: str = "") -> None:
        if text := cell_text(_cell(self._runs)):
            self.flow.append((mark or " ") + text)
        self._runs.clear()

    def _table(self, element: Any, font: Font, is_flow: bool) -> bool:
        """False for a table that only lays out the page, or the lines of a cell."""
        groups = _row_groups(element)
        inner = next(element.iterdescendants("table"), None)
        if not (_is_table(element) or (is_flow and inner is None and groups)):
            return False
        if inner is not None and any(map(_is_table, element.iterdescendants("table"))):
            return False
        self._end_line()
        table = _Table()
        for caption in element.iterchildren("caption"):
            self._read(caption, font, table.caption)
        for rows in groups:
            end = table.height + len(rows)
            for row in rows:
                self._row(table, row, font, end)
        self._cells += table.height * table.width
        if table.cells:
            self.flow.append(_grid(table))
        return True

    def _row(self, table: _Table, row: Any, font: Font, end: int) -> None:
        top, left = table.height, 0
        font = _font(self._style(row), font, "tr")
        table.has_hidden |= bool(_HIDDEN.search(self._style(row)))
        for cell in row.iterchildren("td", "th"):
            # A browser gives a hidden cell no place, and moves the next one up.
            if _HIDDEN.search(self._style(cell)):
                continue
            while table.taken.get(left, 0) > top:
                left += 1
            right = left + (_count(cell.get("colspan")) or 1)
            bottom = min(top + (_count(cell.get("rowspan")) or end), end)
            runs: _Runs = []
            self._read(cell, font, runs)
            if (content := _cell(runs)) != "":
                table.cells[top, left] = content
                table.width = max(table.width, left + 1)
                if (right - left) * (bottom - top) > 1:
                    table.merged.append(Span(top, left, bottom, right))
            self._budget.check_extent(top + 1, max(left + 1, table.width), self._cells)
            if bottom > top + 1:
                table.taken |= dict.fromkeys(range(left, min(right, limits.MOST_COLUMNS)), bottom)
            left = right
        table.height += 1
        self._budget.check_extent(table.height, table.width, self._cells)


def _class_styles(css: str) -> dict[str, str]:
    """How each class sets its type. What it hides is left aside, as that varies with the screen."""
    styles = {}
    for rule in css.split("}"):
        selectors, _, body = rule.rpartition("{")
        body = _SPACES.sub("", body).lower()
        if telling := [it[0] for pattern in (_RISE, _STRUCK) if (it := pattern.search(body))]:
            for selector in selectors.split(","):
                if named := _CLASS_SELECTOR.search(selector[-200:]):
                    styles[named[1]] = ";".join(telling)
    return styles


def _may_stand_apart(element: Any) -> bool:
    """Whether it may be raised, hidden or set off by styles that are not followed, or not here."""
    if element.tag not in _PLAIN_TAGS or not _PLAIN_ATTRIBUTES.issuperset(element.attrib):
        return True
    rules = _SPACES.sub("", element.get("style", "")).lower().split(";")
    return not all(map(_PLAIN_STYLE.fullmatch, filter(None, rules)))


def _font(style: str, outer: Font, tag: str) -> Font:
    if not style:
        return outer
    rise = None if tag in ("table", "tr", "td", "th") else _RISE.search(style)
    return Font(
        (1 if rise[1] == "super" else -1) if rise else outer.rise,
        outer.is_struck or bool(_STRUCK.search(style)),
    )


def _cell(runs: _Runs) -> str | Unreadable:
    cell = rich_cell(runs)
    marked = cell_text(cell).replace("\xad", "")
    lines = (" ".join(line.split()) for line in marked.replace(_EDGE, "").split("\n"))
    text = "\n".join(filter(None, lines))
    if isinstance(cell, Unreadable):
        return Unreadable(text, cell.problem)
    if found := _DIGITS_APART.search(marked):
        problem = (
            f"The page sets {quoted(found[2])} apart from {quoted(found[1])}, so it may be a "
            "footnote mark, a power or another figure. Paste the table as text, and mend this cell."
        )
        return Unreadable(text, problem)
    return text


def _count(text: str | None) -> int:
    digits = re.match(r"\s*\+?([0-9]{1,9})", text or "")
    return int(digits[1]) if digits else 1


def _row_groups(table: Any) -> list[list[Any]]:
    """The rows in the order shown. A cell spans rows within its group only."""
    groups: dict[Any, list[Any]] = {}
    for row in _rows(table):
        groups.setdefault(row.getparent(), []).append(row)
    order = sorted(groups, key=lambda parent: {"thead": -1, "tfoot": 1}.get(parent.tag, 0))
    return [groups[parent] for parent in order]


def _rows(element: Any) -> Iterator[Any]:
    if element.tag != "tr" and next(element.iterchildren("td", "th"), None) is not None:
        yield element
    for child in element:
        if child.tag == "tr":
            yield child
        if child.tag not in ("td", "th", "table", "caption"):
            yield from _rows(child)


def _is_table(element: Any) -> bool:
    wide = (row for row in _rows(element) if len(list(row.iterchildren("td", "th"))) > 1)
    return next(wide, None) is not None and next(wide, None) is not None


def _grid(table: _Table) -> Grid:
    cells = np.full((table.height, table.width), "", dtype=object)
    for place, cell in table.cells.items():
        cells[place] = cell
    grid = Grid(cells, np.arange(table.height) + 1, merged=fill_merged(cells, table.merged))
    grid.above = tuple(filter(None, [cell_text(_cell(table.caption))]))
    if table.has_hidden:
        message = "The table has hidden rows. They were read like the others."
        grid.warnings.append(Fault("file", message))
    return grid


def read_web_page(text: str, budget: limits.Budget) -> list[Grid]:
    from lxml import etree

    # A tree takes some 300 bytes for each element, whether it is in a table or not.
    if text.count("<") > (most := budget.memory // 600):
        raise limits.too_large(f"{most} HTML tags", "Copy only the table, or save it as CSV.")
    if not re.search("<table", text, re.IGNORECASE) and re.search("<t[dh]", text, re.IGNORECASE):
        text = f"<table>{text}</table>"
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, no_network=True)
    root = etree.fromstring(text.encode(errors="replace"), parser)
    # Past its own limits, the parser stops and gives what it has so far.
    if any(error.level_name == "FATAL" for error in parser.error_log):
        raise bad_file("The page is nested too deeply, or is damaged. Copy only the table from it.")
    flow = _Page(root, budget).flow if root is not None else []
    places = [index for index, it in enumerate(flow) if isinstance(it, Grid)]
    grids = [it for it in flow if isinstance(it, Grid)]
    if not grids:
        raise bad_file(
            "This HTML or XML has no table. If a browser shows one, copy it there and paste it. "
            "If a spreadsheet opens the file, save it as XLSX or CSV."
        )
    if len(grids) > limits.MOST_TABLES:
        raise limits.too_large(f"{limits.MOST_TABLES} tables")
    _add_surroundings(grids, flow, places)
    return grids


def _add_surroundings(grids: list[Grid], flow: list[Grid | str], places: list[int]) -> None:
    """The lines between two tables are the upper one's up to a heading, then the lower one's."""
    for number, (start, end) in enumerate(zip([-1, *places], [*places, len(flow)], strict=True)):
        lines = [str(it) for it in flow[start + 1 : end]]
        headings = [index for index, line in enumerate(lines) if line[0] == "#"]
        texts = [line[1:] for line in lines]
        if number:
            grids[number - 1].below = tuple(texts[: min([*headings, _MOST_LINES_BESIDE])])
        if number < len(grids):
            grid = grids[number]
            grid.above = (*texts[max([0, *headings]) :][-_MOST_LINES_BESIDE:], *grid.above)
            grid.sheet = f"table {number + 1}" if len(grids) > 1 else None
