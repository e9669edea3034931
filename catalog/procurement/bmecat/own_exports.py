"""BMEcat cannot say all that an offer does. Reading our own export back must not lose the rest."""

from catalog.procurement.bmecat.writer import UNLISTED_CURRENCIES
from catalog.procurement.offers.items import DEFAULT_UNSPSC_CODES
from catalog.procurement.offers.lead_times import calendar_days, working_days
from catalog.procurement.offers.ledger import Record
from catalog.procurement.offers.offers import TERMS
from catalog.procurement.offers.price_book import least_order
from catalog.procurement.offers.price_lines import PriceLine


def only_restated(line: PriceLine, old: Record) -> Record:
    """The stored values that the line differs from only by the way in which we export them."""
    days, values = old["lead_time_days"], line.values
    is_restated = {
        "lead_time_days": days is not None
        and values.get("lead_time_days") == calendar_days(working_days(days)),
        "min_order": values.get("min_order") == least_order(old["min_order"], old["prices"]),
        "unspsc": old["unspsc"] is None and values.get("unspsc") in DEFAULT_UNSPSC_CODES,
        "prices": old["currency"] in UNLISTED_CURRENCIES and not line.breaks,
    }
    if line.shares_terms:
        is_restated |= dict.fromkeys(TERMS, True)
    return {name: old[name] for name, is_kept in is_restated.items() if is_kept}
