"""The selector's sentences, with the names of fields and ratings as the pages label them."""

import re
from collections.abc import Iterable
from dataclasses import replace

from markupsafe import Markup, escape

from api.web import display
from api.web.forms.application import LAYOUT
from selector.errors import Fault
from selector.products.ratings import RATINGS, ROLES
from selector.screening.rules import RULES

_RATING_NAMES = {name: rating.label.lower() for name, rating in RATINGS.items()}
_NAMES = {
    **{name: display.words(name).lower() for name in RULES},
    **_RATING_NAMES,
    **{
        f"{role}.{name}": f"the {role}'s {label}"
        for role in ROLES
        for name, label in _RATING_NAMES.items()
    },
    **{name: each.label.lower() for name, each in LAYOUT.inputs.items()},
    "duty.rate": "the rate",
    "load.parts": "parts",
    "inertia_includes_unit": "“includes the unit's own”",
    "clutch_brake": "clutch and brake",
    "torque_limiter": "torque limiter",
    "lifetime_cost": "lifetime cost",
    "at_rest": "at rest",
    "power_off": "power-off",
    "power_on": "power-on",
}
# What stands in quotes is the user's own text.
_NAME = re.compile(r"(?<![\w.'])[a-z]+(?:[._][a-z]+)+(?![\w'])")


def plain_name(name: str) -> str:
    return _NAMES.get(name, name)


def said(text: str, known: display.Figures = (), is_remedy: bool = False) -> str:
    """In the reader's units too: see `Display.sentence`."""
    return _with_plain_names(display.chosen().sentence(text, known, is_remedy))


def _with_plain_names(text: str) -> str:
    named = _NAME.sub(lambda match: plain_name(match[0]), text)
    return named[:1].upper() + named[1:] if _NAME.match(text) else named


def subscripted(formula: str) -> Markup:
    return Markup(re.sub("_([a-z]+)", r"<sub>\1</sub>", str(escape(formula))))


def reworded(faults: Iterable[Fault]) -> list[Fault]:
    """Their figures stay as they are, since they are about what was typed."""
    return [replace(fault, message=_with_plain_names(fault.message)) for fault in faults]
