"""Invented prices for the fictional range, from a supplier that does not exist."""

from decimal import Decimal

from catalog.files.findings import Findings
from catalog.models.demo import MAKER, demo_rows
from catalog.procurement.amounts import amount_text, rounded
from catalog.procurement.offers.price_lines import PriceLine
from catalog.procurement.price_lists.importer import import_prices
from catalog.procurement.price_lists.reports import PriceReport
from catalog.storage.transactions import Storage

SUPPLIER = "Fictional Supply"

_SHARES = {1: "1", 10: "0.9", 50: "0.8"}
_SERIES_FACTORS = {"C": 1.0, "B": 0.8, "CB": 1.1, "S": 0.9, "T": 1.4, "W": 2.2, "L": 1.6}


def demo_price_lines() -> list[PriceLine]:
    """The price follows the mass, and larger units take longer to deliver."""
    lines = {}
    for number, row in enumerate(demo_rows().rows, start=1):
        model, mass = row.values["model"], row.values["mass"]
        price = round(_SERIES_FACTORS.get(row.values["series"], 1.5) * (60 + 75 * mass**0.75))
        values = {
            "supplier": SUPPLIER,
            "maker": MAKER,
            "model": model,
            "part_number": model.replace("DEMO", "FICT"),
            "currency": "EUR",
            "lead_time_days": 7 if mass < 3 else 21 if mass < 20 else 56,
        }
        breaks = {n: amount_text(rounded(price * Decimal(s), 2)) for n, s in _SHARES.items()}
        lines[model] = PriceLine(values, breaks, number)
    return list(lines.values())


def add_demo_prices(database: Storage, actor: str) -> PriceReport:
    """The fictional range must be in the catalog. A second call changes nothing."""
    summary = "Fictional example prices"
    return import_prices(database, demo_price_lines(), Findings(), actor, summary, fictional=True)
