"""The form of each analysis, from its request model."""

from api.web.forms.inputs import inputs_for, model_in
from api.web.forms.layout import Layout, RowKind, Rows
from api.web.forms.parts import part_rows
from selector.components.analyses import ANALYSES
from selector.components.inertia import Part
from selector.quantities.fields import Request


def _layout(model: type[Request]) -> Layout:
    lists = []
    for name, info in model.model_fields.items():
        if (member := model_in(info.annotation)) is Part:
            lists.append(part_rows(name))
        elif member:
            lists.append(
                Rows(name, info.title or name, {"": RowKind(member.__name__, inputs_for(member))})
            )
    inputs = inputs_for(model, *(rows.name for rows in lists))
    return Layout({each.name: each for each in inputs}, lists, others=("units", "blank"))


LAYOUTS = {name: _layout(analysis.request) for name, analysis in ANALYSES.items()}
