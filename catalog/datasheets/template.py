"""An empty workbook to fill in with ratings."""

import io
from typing import Any

from catalog.datasheets.headers import READABLE, rating_header
from catalog.datasheets.text_columns import CHOICES, PROSE_COLUMNS, TEXT_COLUMNS
from catalog.files.limits import MOST_ROWS
from catalog.files.tables.finder import HELP_SHEET
from catalog.files.writing import HEADER_FORMAT, TEXT_FORMAT, column_width, write_header
from selector.products.ratings import RATINGS, Rating

_POINTS = {"dynamic_torque": ("100", "1800"), "heat_dissipation": ("0", "1800")}
_INSTRUCTIONS = (
    "Fill in the Ratings sheet, with one row for each model and role. This sheet is not imported.",
    "Leave a cell empty where you have no figure. An empty cell clears a stored value, "
    "so delete the columns that you want to leave as they are.",
    "Change the unit in a header to the maker's, or type the unit in the cell.",
    "A curve takes one column for each speed: change the speeds and add columns as you need. "
    "Use the column without a speed for a figure that the maker gives without one.",
    "Any column listed below can be added. The examples are of a fictional maker.",
)
_TEXT_HELP = {
    "maker": ("Required", "Fictional Drives"),
    "series": ("The maker's range", "FX"),
    "model": ("Required, and kept as typed", "FX-007"),
    "role": ("A combined unit has one row of each", "clutch"),
    "family": ("How it is built", "dry_plate"),
    "actuation": ("What engages it. Empty means what is usual for the family", "power_on"),
    "service": ("A holding brake is for holding and emergency stops only", "working"),
    "built_into": ("The motor series of a brake that cannot be bought alone", ""),
    "set": ("A clutch and a brake of one maker with the same set are offered as a pair", "7"),
    "status": ("Empty means active", "active"),
    "source": ("Where the figures come from", "Fictional data sheet, page 2"),
    "note": ("Shown with every result", ""),
}


def template() -> bytes:
    from xlsxwriter import Workbook

    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as workbook:
        _add_ratings_sheet(workbook)
        _add_help_sheet(workbook)
    return out.getvalue()


def _add_ratings_sheet(workbook: Any) -> None:
    header = [name for name in TEXT_COLUMNS if name not in PROSE_COLUMNS]
    for rating in RATINGS.values():
        if rating.family is None:
            header += [rating_header(rating, at) for at in (None, *_POINTS.get(rating.name, ()))]
    header += PROSE_COLUMNS
    sheet = workbook.add_worksheet("Ratings")
    write_header(sheet, header, workbook.add_format(HEADER_FORMAT))
    text = workbook.add_format(TEXT_FORMAT)
    for name in TEXT_COLUMNS:
        column = header.index(name)
        sheet.set_column(column, column, column_width(name), text)
        if name in CHOICES:
            choices = {"validate": "list", "source": list(CHOICES[name])}
            sheet.data_validation(1, column, MOST_ROWS, column, choices)


def _add_help_sheet(workbook: Any) -> None:
    sheet = workbook.add_worksheet(HELP_SHEET)
    for column, width in enumerate((36, 70, 60, 30)):
        sheet.set_column(column, column, width)
    sheet.write_column(0, 0, _INSTRUCTIONS)
    top = len(_INSTRUCTIONS) + 1
    titles = ("Column", "Meaning", "Units or choices", "Fictional example")
    sheet.write_row(top, 0, titles, workbook.add_format(HEADER_FORMAT))
    rows = [
        (name, meaning, ", ".join(CHOICES.get(name, ())), example)
        for name, (meaning, example) in _TEXT_HELP.items()
    ]
    rows += [
        (
            rating_header(rating),
            _meaning(rating),
            ", ".join(filter(None, rating.quantity.units)),
            "",
        )
        for rating in READABLE.values()
    ]
    for number, row in enumerate(rows, top + 1):
        sheet.write_row(number, 0, row)


def _meaning(rating: Rating) -> str:
    if rating.is_curve:
        return f"{rating.label}: one figure, or a curve over speed"
    if rating.name.removesuffix("_ac") in ("pull_in_time", "rise_time", "release_time"):
        return f"{rating.label}, from the switching instant"
    return f"{rating.label}, for the {rating.family} family" if rating.family else rating.label
