"""What a maker's table shows about `5,200`, where none of its numbers proves a decimal mark."""

import re
from collections.abc import Sequence

from catalog.datasheets.recognition.candidates import Candidate
from catalog.files.findings import Findings
from catalog.files.tables.decimals import Decimals
from selector.errors import quoted

_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d\d0(?![\d.,])")
_INCH_POUND = re.compile(r"lb|oz|hp", re.IGNORECASE)
_WEIGHED = ("torque", "inertia", "mass")


def with_thousands(
    decimals: Decimals, candidates: Sequence[Candidate], findings: Findings
) -> Decimals:
    """Inch-pound catalogs have no decimal comma, and no range of models ends at 3.6 r/min."""
    # An empty `doubted` stands for signs of a decimal comma, such as semicolons.
    if decimals.mark or decimals.doubted == "":
        return decimals
    ratings = [it for it in candidates if it.is_rating]
    units = [it.meaning.unit for it in ratings if it.meaning and any(map(it.name.count, _WEIGHED))]
    is_inch_pound = len(units) > 1 and all(map(_INCH_POUND.search, units))
    for it in ratings:
        if it.is_settled or not (is_inch_pound or it.name == "max_speed"):
            continue
        figures = list(dict.fromkeys(_GROUPED.findall(it.column.lines)))
        if len(figures) > 1:
            reason = "the table is in inch-pound units" if is_inch_pound else "these are speeds"
            message = (
                f"{quoted(figures[0])} was read as {figures[0].replace(',', '')}, as {reason}. "
                "If the table's commas are decimal marks, set the decimal option to ','."
            )
            findings.warnings.add(it.column.fault(message))
            return Decimals(".")
    return decimals
