"""Reads a price list of any supported format."""

from typing import Annotated, Any

from pydantic import Field, StringConstraints

from catalog.files import limits
from catalog.files.findings import Findings
from catalog.files.options import ImportOptions
from catalog.procurement.bmecat.reader import read_bmecat
from catalog.procurement.currencies import Currency
from catalog.procurement.offers.price_lines import PriceLine
from catalog.procurement.price_lists.tables.reading import read_price_tables
from catalog.procurement.xml_files import looks_like_xml
from selector.quantities.fields import Name, Request, read

Territory = Annotated[
    str, StringConstraints(strip_whitespace=True, to_upper=True, pattern=r"^[\w-]{2,60}$")
]


class PriceDefaults(Request):
    supplier: Name | None = Field(
        None, description="For lines that name none; in BMEcat, in place of the file's own."
    )
    maker: Name | None = Field(None, description="For lines that name none.")
    currency: Currency | None = Field(None, description="For prices that show none.")
    territory: Territory | None = Field(
        None, description="Your country's code, such as DE, where prices differ by country."
    )


def price_list_options(given: dict[str, Any]) -> ImportOptions:
    """From flat options, among which stand those of `PriceDefaults`."""
    named = {name: given[name] for name in PriceDefaults.model_fields if name in given}
    defaults = read(PriceDefaults, named).model_dump(exclude_none=True)
    others = {name: value for name, value in given.items() if name not in named}
    return read(ImportOptions, others | {"defaults": defaults})


def read_price_list(
    data: bytes | str, filename: str, options: ImportOptions
) -> tuple[list[PriceLine], Findings]:
    """The lines with their warnings, or InputError with every fault."""
    if len(data) > limits.MOST_BYTES:
        raise limits.too_large(f"{limits.MOST_BYTES // limits.MEGABYTE} MB")
    findings = Findings()
    if looks_like_xml(data):
        lines = read_bmecat(data, options, findings)
    else:
        lines = read_price_tables(data, filename, options, findings)
    findings.refuse()
    return lines, findings
