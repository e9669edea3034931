"""The inertia builder: a row for each part, with only the fields that its shape takes."""

from api.web.forms.inputs import Input, input_for
from api.web.forms.layout import RowKind, Rows
from selector.components.inertia import SHAPE_FIELDS, Part, Shape

_SHAPES: dict[Shape, str] = {
    "cylinder": "Disc or tube",
    "block": "Block",
    "rod": "Crosswise rod",
    "linear": "Moving mass",
    "gyration": "Mass and radius of gyration",
    "known": "Known inertia",
}
_DETAILS: dict[str, dict[str, object]] = {
    "diameter": {"example": "e.g. 200 mm"},
    "material": {
        "options": {"steel": "Steel", "brass": "Brass", "aluminium": "Aluminium"},
        "hint": "Or give a mass or density.",
    },
    "velocity": {"hint": "Or a drum's diameter, or a screw's lead."},
    "speed": {"label": "Own speed", "hint": "If not the shaft's."},
    "subtract": {"label": "A hole: subtract it", "hint": ""},
}


def _inputs(shape: Shape) -> list[Input]:
    needed, optional = SHAPE_FIELDS[shape]
    return [
        input_for(Part, name, is_required=name in needed, **_DETAILS.get(name, {}))
        for name in (*needed, *optional, "speed", "count", "name", "subtract")
    ]


def part_rows(name: str) -> Rows:
    kinds = {str(shape): RowKind(label, _inputs(shape)) for shape, label in _SHAPES.items()}
    return Rows(name, "Part", kinds, "shape")
