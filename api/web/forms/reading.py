"""The controls that say how a file is to be read."""

from dataclasses import replace

from api.web.display import words
from api.web.forms.form import Form
from api.web.forms.inputs import Input, input_for
from api.web.forms.layout import Layout
from catalog.files.options import ImportOptions
from catalog.plant import PlantOptions
from selector.errors import Fault, InputError
from selector.products.ratings import FAMILY_NAMES, ROLES

_MARKS = {".": "Point: 1,500 is 1500", ",": "Comma: 1,500 is 1.5"}

READING = (
    input_for(
        ImportOptions,
        "decimal",
        label="Decimal mark",
        options=_MARKS,
        blank="From the file",
        hint="",
    ),
    input_for(ImportOptions, "encoding", example="e.g. cp1250", hint=""),
    input_for(ImportOptions, "sheet", label="Only this sheet", hint=""),
)
DEFAULTS = (
    Input("defaults.maker", "Maker"),
    Input("defaults.series", "Series"),
    Input("defaults.role", "Role", "choice", options={name: words(name) for name in ROLES}),
    Input(
        "defaults.family", "Family", "choice", options={name: words(name) for name in FAMILY_NAMES}
    ),
    Input("defaults.source", "Source", example="e.g. Catalog 2024, p. 12"),
)
CONSOLIDATION = (
    input_for(
        PlantOptions,
        "consolidate",
        label="Consolidate: also find a few models that pass every row",
        hint="",
    ),
    input_for(
        PlantOptions,
        "max_oversize",
        label="Greatest oversize",
        example="e.g. 2",
        hint="The most that consolidating may multiply a row's rated torque by.",
    ),
)
_FILE = ("csrf_token", "text", "file")
IMPORT_LAYOUT = Layout(
    {each.name: each for each in (*DEFAULTS, *READING)},
    others=(*_FILE, "carried", "carried_name", "header", "column", "previewed", "action"),
)
PLANT_LAYOUT = Layout({each.name: each for each in (*CONSOLIDATION, *READING)}, others=_FILE)


def with_file_faults(layout: Layout, form: Form, error: InputError) -> Form:
    """What is wrong with the table itself stands at the control that it came through."""
    source = "text" if form.value("text").strip() else "file"
    faults = [
        fault
        if fault.field in layout.inputs
        else Fault(source, fault.message if fault.field == "file" else str(fault))
        for fault in error.faults
    ]
    placed = layout.with_faults(form, faults)
    return replace(placed, labels=placed.labels | {"file": "File", "text": "Pasted table"})
