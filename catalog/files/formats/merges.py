"""Merged cells, treated alike in every format."""

from collections.abc import Sequence

from catalog.files.cells import Cells, Span, bad_file


def fill_merged(cells: Cells, spans: Sequence[Span]) -> list[Span]:
    """Repeat a merged value in all its cells, except a title or footnote alone in its row.

    Gives the spans as far as they lie within the cells.
    """
    height, width = cells.shape
    spans = [
        Span(top, left, min(bottom, height), min(right, width))
        for top, left, bottom, right in spans
        if top < height and left < width
    ]
    if not spans:
        return spans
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
    return spans
