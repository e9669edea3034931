"""The meanings that were chosen for a table's columns in its preview."""

import re
from itertools import zip_longest

from werkzeug.datastructures import MultiDict

from api.web.display import words
from catalog.datasheets.mapping import COLUMN_NAMES
from catalog.files.options import IGNORE
from selector.products.ratings import RATINGS

FIELDS = ("header", "column", "read_as", "unit", "speed")
# Without units, so that picking one keeps the unit in the file's own header.
CHOICES = {name: RATINGS[name].label if name in RATINGS else words(name) for name in COLUMN_NAMES}

_SPEC = re.compile(r"([^@\[]*)(?:@([^\[]*))?(?:\[(.*)\])?")


def chosen_mapping(form: MultiDict[str, str]) -> dict[str, str]:
    mapping = {}
    for header, column, read_as, unit, speed in zip_longest(
        *map(form.getlist, FIELDS), fillvalue=""
    ):
        unit, speed, spec = unit.strip(" []"), speed.strip(" @"), column.strip()
        if (unit or speed) and (spec or read_as) not in ("", IGNORE):
            name, own_speed, own_unit = _SPEC.findall(spec or read_as)[0]
            unit, speed = unit or own_unit, speed or own_speed.strip()
            speed += " rpm" * speed.isdigit()
            spec = name.strip() + (speed and f" @ {speed}") + (unit and f" [{unit}]")
        if header and spec:
            mapping[header] = spec
    return mapping
