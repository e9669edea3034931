"""What the caller can say about a file that the file does not say itself."""

from pydantic import Field

from selector.fields import Name, Note, Request
from selector.numerals import DecimalMark


class ImportOptions(Request):
    """How to read a file."""

    mapping: dict[str, Note] = Field(default_factory=dict)
    defaults: dict[str, Note] = Field(default_factory=dict)
    decimal: DecimalMark | None = None
    encoding: Name | None = None
    sheet: Name | None = None
