"""Reads a form, within limits that keep its memory small."""

from flask import Request
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge

from api.access import access_of
from selector.errors import Fault, TooLargeError

# Unlike a file, a field is decoded at once, and that can take 40 times its size.
LARGEST_OPEN_FIELDS = 3_000_000
MOST_PARTS = 1000


class LimitedRequest(Request):
    def _load_form_data(self) -> None:
        if "form" in self.__dict__:
            return
        is_open = self.endpoint is None or access_of(self.endpoint) in ("public", "open")
        is_encoded = self.mimetype == "application/x-www-form-urlencoded"
        # On a route that needs a role, the limit on the body covers the fields.
        self.max_form_memory_size = LARGEST_OPEN_FIELDS if is_open else None
        self.max_form_parts = MOST_PARTS
        length = self.content_length or 0
        if self.max_content_length is not None and length > self.max_content_length:
            raise RequestEntityTooLarge
        if is_open and is_encoded and (length > LARGEST_OPEN_FIELDS or self._has_too_many_fields()):
            raise _fields_too_large()
        try:
            super()._load_form_data()
        except RequestEntityTooLarge:
            if not length:
                raise
            raise _fields_too_large(is_open) from None
        if is_open and sum(len(text) for _, text in self.form.items(True)) > LARGEST_OPEN_FIELDS:
            raise _fields_too_large()
        # Werkzeug files a part without a name under None, which no view expects.
        if None in self.form or None in self.files:
            raise BadRequest("A part of the multipart body has no name.")

    def _has_too_many_fields(self) -> bool:
        return self.get_data().count(b"&") >= MOST_PARTS


def _fields_too_large(has_size_limit: bool = True) -> TooLargeError:
    size = f", and {LARGEST_OPEN_FIELDS:,} bytes beside its file. Send a larger table as a file"
    message = f"A form may have {MOST_PARTS} fields{size if has_size_limit else ''}."
    return TooLargeError(Fault("body", message))
