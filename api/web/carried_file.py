"""Carries an upload from its preview to its import inside the form, so that no server keeps it."""

import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode

from flask import request

from api.uploads import LARGEST_UPLOAD, Upload, upload
from catalog.files.limits import MOST_BYTES
from selector.errors import Fault, InputError
from selector.quantities.fields import LONGEST_NAME

# Base64 makes four bytes of three.
LARGEST_CARRYING_FORM = LARGEST_UPLOAD * 4 // 3


def packed(file: Upload) -> str:
    """Pasted text needs no packing: it stays in its box, where it can be mended."""
    return (
        urlsafe_b64encode(zlib.compress(file.data, 1)).decode()
        if isinstance(file.data, bytes)
        else ""
    )


def given_file() -> Upload:
    """The form's upload or pasted text, or else the file that it carries."""
    carried = request.form.get("carried")
    if not carried or request.files.get("file") or request.form.get("text", "").strip():
        return upload()
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(urlsafe_b64decode(carried), MOST_BYTES + 1)
    except (ValueError, zlib.error):
        data = b""
    if not unpacker.eof:
        raise InputError(Fault("file", "The file did not arrive whole. Choose it again."))
    name = "".join(filter(str.isprintable, request.form.get("carried_name", "")))
    return Upload(data, name[-LONGEST_NAME:])
