"""The tables of an uploaded file to pick from, and the pictures of their pages."""

import hashlib
from base64 import b64encode
from collections import deque
from contextlib import suppress
from dataclasses import dataclass

from api.uploads import Upload
from api.web.import_trial import Trial
from catalog.datasheets.reader import read_sheets
from catalog.files.cells import Grid
from catalog.files.formats.grids import page_pictures, read_grids
from catalog.files.options import ImportOptions
from selector.errors import InputError

MOST_PICTURES = 8
_LONGEST_TITLE = 60
_MOST_KEPT_CELLS = 100_000

# A PDF takes seconds to read, and is previewed again after each choice.
_recent: deque[tuple[tuple[bytes, str | None], list[Grid]]] = deque(maxlen=4)


@dataclass(frozen=True)
class Picture:
    """`box` is the table's place: left, top, right and bottom, as shares of the page."""

    page: int
    address: str
    box: tuple[float, float, float, float]


def grids_of(file: Upload, options: ImportOptions) -> list[Grid]:
    key = hashlib.sha256(file.data if isinstance(file.data, bytes) else b"").digest(), options.pages
    if kept := dict(_recent.copy()).get(key):
        return kept
    grids = read_grids(file.data, file.name, options.encoding, options.pages)
    if grids and grids[0].page and sum(grid.cells.size for grid in grids) <= _MOST_KEPT_CELLS:
        _recent.append((key, grids))
    return grids


def table_choices(grids: list[Grid], trial: Trial) -> tuple[dict[str, str], dict[str, str]]:
    """The tables that are read if none is picked, and the others, each with its label."""
    if len(grids) < 2:
        return {}, {}
    tables = trial.tables
    if trial.options.sheet:
        unpicked = trial.options.model_copy(update={"sheet": None})
        tables = read_sheets(grids, "", unpicked, trial.recalled).preview.tables
    read = {table.sheet for table in tables}
    labels = {grid.sheet: _label(grid) for grid in grids if grid.sheet}
    return (
        {name: label for name, label in labels.items() if name in read},
        {name: label for name, label in labels.items() if name not in read},
    )


def _label(grid: Grid) -> str:
    title = " · ".join(line for line in grid.above[-2:] if len(line) <= _LONGEST_TITLE)
    return f"{grid.sheet}: {title}" if title else str(grid.sheet)


def pictures_of(file: Upload, grids: list[Grid], trial: Trial) -> dict[str | None, Picture]:
    """By the name of the table."""
    shown = {table.sheet for table in trial.tables}
    placed = [
        (it.sheet, it.page, it.box) for it in grids if it.page and it.box and it.sheet in shown
    ]
    placed = placed[:MOST_PICTURES]
    # A page may be too heavy to draw, although its table was read.
    with suppress(InputError):
        if placed and isinstance(file.data, bytes):
            drawn = page_pictures(file.data, sorted({page for _, page, _ in placed}))
            return {
                name: Picture(
                    page, f"data:image/jpeg;base64,{b64encode(drawn[page]).decode()}", box
                )
                for name, page, box in placed
            }
    return {}
