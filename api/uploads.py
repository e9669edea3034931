"""A file sent in a form, or the text pasted in its place."""

from typing import Any, NamedTuple

from flask import request

from catalog.files.limits import MOST_BYTES
from selector.errors import Fault, InputError, did_you_mean, refuse
from selector.quantities.fields import LONGEST_NAME

# The file's own limit, with room for the rest of the form.
LARGEST_UPLOAD = MOST_BYTES + 1_000_000

UPLOAD_FIELDS: dict[str, Any] = {
    "file": {"type": "string", "format": "binary"},
    "text": {"type": "string", "description": "A pasted table, in place of a file."},
}


class Upload(NamedTuple):
    data: bytes | str
    name: str


def upload() -> Upload:
    file, text = request.files.get("file"), request.form.get("text", "")
    data = file.read() if file is not None else b""
    if len(request.files.getlist("file")) > 1 or (data and text.strip()):
        raise InputError(Fault("file", "Send one file, or pasted text, at a time."))
    if file is not None and (data or file.filename):
        name = "".join(filter(str.isprintable, file.filename or ""))
        return Upload(data, name[-LONGEST_NAME:])
    if not text.strip():
        raise InputError(
            Fault("file", "Send a file in the multipart field 'file', or a table in 'text'.")
        )
    return Upload(text, "")


def form_options(known: dict[str, Any]) -> dict[str, str]:
    """The form's other fields, without the empty ones. A mistyped one must not go unnoticed."""
    given = {name: value for name, value in request.form.items() if value and name != "csrf_token"}
    refuse(
        Fault(name[:LONGEST_NAME], "Unknown field." + did_you_mean(name, known))
        for name in given
        if name not in known
    )
    return {name: value for name, value in given.items() if name not in UPLOAD_FIELDS}
