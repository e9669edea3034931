"""Merged cells, treated alike in every format."""

from collections.abc import Sequence

from catalog.files.cells import Cells, Span, bad_file


def fill_merged(cells: Cells, spans: Sequence[Span]) -> None:
    """Repeat a merged value in all its cells, except a title or footnote alone in its row."""
    if not spans:
        return
    filled_in_row = (cells != "").sum(axis=1)
    area = 0
    for top, left, bottom, right in spans:
        block = cells[top:bottom, left:right]
        area += block.size
        if area > cells.size:
            raise bad_file("The file is damaged: its merged cells overlap. Save it again.")
        is_banner = block.size and right - left > 1 and filled_in_row[top] == 1
        if block.size and not is_banner:
            block[...] = block[0, 0]
