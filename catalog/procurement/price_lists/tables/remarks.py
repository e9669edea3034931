"""Whether a row's own description, remark or comment agrees with how its price was read."""

from typing import NamedTuple

from catalog.files.tables.columns import Column
from catalog.procurement.price_lists.tables.clauses import is_lot_size
from catalog.procurement.price_lists.tables.headers import PriceHeader
from catalog.procurement.price_lists.tables.notes import contradicts, is_applied, read_remark

# By record, each with the column of its cell.
RowComments = dict[int, list[tuple[Column, str]]]


class Reading(NamedTuple):
    """A row's price is for `priced` pieces, which come in packs of `pack`."""

    header: PriceHeader
    priced: int
    pack: int | None
    multiple: int | None
    currency: str | None


def doubt(remark: str, reading: Reading, is_stock: bool = False) -> str | None:
    """What the remark says against the reading, and how to mend that."""
    note = read_remark(remark)
    named = {code for codes in note.currencies for code in codes}
    if reading.currency and named and reading.currency not in named:
        return f"it names another currency than {reading.currency}. Say it in a 'Currency' column"
    if note.is_gross or (note.adjusts and not is_applied(note, reading.header)):
        return "it speaks of tax, a discount or a surcharge. Give the net price"
    agreeing = (None, reading.priced, reading.pack, is_lot_size(remark) and reading.multiple)
    is_other_count = note.count not in agreeing and not is_stock
    if is_other_count or contradicts(remark, reading.priced, reading.pack):
        return "it speaks of several pieces. Say it in a column such as 'Pack size' or 'Price unit'"
    return None
