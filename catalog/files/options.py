"""What the caller can say about a file that the file does not say itself."""

import re

from pydantic import Field, field_validator

from catalog.files.limits import MOST_COLUMNS
from selector.quantities.fields import Name, Note, Request
from selector.quantities.numerals import DecimalMark

IGNORE = "ignore"
SIZE_PLACE = re.compile(r"\{size(?::0?([1-9]))?\}")


class ReadingOptions(Request):
    """How to read any table."""

    decimal: DecimalMark | None = Field(
        None, description="The decimal mark, where the file does not show it."
    )
    encoding: Name | None = Field(
        None, description="The encoding of a text file, such as cp1250, where it is not detected."
    )
    sheet: Name | None = Field(None, description="Read only this sheet of a workbook.")


class ImportOptions(ReadingOptions):
    """How to read a file, and what its columns mean."""

    mapping: dict[Note, Name] = Field(
        default_factory=dict,
        max_length=MOST_COLUMNS,
        description='From a header in the file to a column, such as "static_torque [lbf*ft]", '
        f'or to "{IGNORE}".',
    )
    defaults: dict[Name, Note] = Field(
        default_factory=dict,
        max_length=MOST_COLUMNS,
        description="Text for a column that the file lacks or leaves empty, such as maker or role.",
    )
    pages: Name | None = Field(None, description="Read only these pages of a PDF, as in 9,13-17.")
    model_pattern: Name | None = Field(
        None,
        description="Makes model names from bare sizes, as in FX{size}-B. "
        "{size:3} fills a size with zeros to three digits.",
    )

    @field_validator("model_pattern")
    @classmethod
    def _has_a_place_for_the_size(cls, pattern: str | None) -> str | None:
        rest, places = SIZE_PLACE.subn("", pattern or "")
        if pattern and (places != 1 or "{" in rest or "}" in rest):
            raise ValueError("Write {size} once, where the size goes, as in FX{size}-B.")
        return pattern or None
