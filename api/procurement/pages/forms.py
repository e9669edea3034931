"""Reading a posted form, and drawing it again with its faults."""

from collections.abc import Mapping
from typing import Any

from flask import Response, render_template, request

from api.web.forms.form import Form
from catalog.errors import ConflictError
from selector.errors import Fault, InputError

# What a form shows beside its fields, and does not send to the error page.
REFUSALS = (InputError, ConflictError)


def page(template: str, form: Form | None = None, **context: Any) -> Response:
    html = render_template(f"procurement/{template}.html", form=form or Form(), **context)
    return Response(html, 422 if form and form.faults else 200)


def posted(*names: str) -> dict[str, Any]:
    """The form's fields, with None for those left empty."""
    return {name: request.form.get(name, "").strip() or None for name in names}


def whole(text: str | None) -> int | str | None:
    """What is no whole number stays text, for the request model to refuse by name."""
    text = (text or "").strip()
    return int(text) if text.isascii() and text.isdigit() and len(text) < 20 else text or None


def seen() -> set[str]:
    return {request.form.get("revision", "")}


def filled(values: Mapping[str, Any]) -> Form:
    form = Form()
    for name, value in values.items():
        form.values[name] = "true" if value is True else "" if value is None else str(value)
    return form


def refused(error: Exception, values: Mapping[str, Any] | None = None) -> Form:
    form = Form(request.form) if values is None else filled(values)
    form.faults = error.faults if isinstance(error, InputError) else [Fault("", str(error))]
    return form
