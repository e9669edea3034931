"""The catalog's filter: a few names, and a range for each declared rating."""

from api.web.display import words
from api.web.forms.inputs import Input, input_for, unit_label
from api.web.forms.layout import Layout
from api.web.forms.model import CHOICES
from catalog.models.search import NameSearch
from selector.products.ratings import RATINGS

_ORDERS = {name: words(name) for name in ("model", "series")} | {
    f"{sign}{name}": f"{rating.label}, {way}"
    for name, rating in RATINGS.items()
    for sign, way in (("", "rising"), ("-", "falling"))
}
NAMES = (
    input_for(NameSearch, "q", label="Search", hint="", example="Maker, series or model"),
    input_for(NameSearch, "maker", kind="choice", blank="Any"),
    input_for(NameSearch, "series"),
    input_for(NameSearch, "role", blank="Any"),
    input_for(NameSearch, "family", blank="Any"),
    *(
        input_for(NameSearch, name, hint="", blank="Any", options=options)
        for name, options in CHOICES.items()
    ),
    input_for(NameSearch, "built_into", hint="", example="A motor series"),
    input_for(
        NameSearch,
        "sold_alone",
        kind="choice",
        hint="",
        blank="Any",
        options={"true": "Yes", "false": "No, part of a motor"},
    ),
    input_for(
        NameSearch, "status", blank="Active", options={"discontinued": "Discontinued", "all": "All"}
    ),
    input_for(
        NameSearch, "sort", label="Order", kind="choice", hint="", blank="Maker", options=_ORDERS
    ),
)
RANGES = [
    (
        Input(f"min_{name}", f"{rating.label} from", unit=unit_label(rating.quantity)),
        Input(f"max_{name}", f"{rating.label} to", unit=unit_label(rating.quantity)),
    )
    for name, rating in RATINGS.items()
]
LAYOUT = Layout(
    {each.name: each for each in (*NAMES, *(end for ends in RANGES for end in ends))},
    others=("units", "offset"),
)
