"""What the caller can say about a file that the file does not say itself."""

from pydantic import Field

from catalog.files.limits import MOST_COLUMNS
from selector.quantities.fields import Name, Note, Request
from selector.quantities.numerals import DecimalMark

IGNORE = "ignore"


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
