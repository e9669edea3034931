"""What a later list keeps of the offers that are stored."""

import pytest

from catalog.procurement.offers.price_book import offers_in_force, today
from selector.errors import InputError
from tests.catalog.procurement.shop import breaks, day, import_list, offer, stored_offers

pytestmark = pytest.mark.usefixtures("demo")

M, SUPPLIER = "DEMO-C-10", "Fictional A"
TERMS = {"part_number": "FP-1", "min_order": 2, "lead_time_days": 14, "unspsc": "26111901"}


@pytest.fixture
def backend():
    return "sqlite"


def test_a_dated_list_replaces_the_offer_and_keeps_its_terms(database):
    offer(database, M, "100", valid_until=day(5), **TERMS)
    text = f"Model;Price [EUR];valid from\n{M};120,00;{day(-20)}\n{M};130,00;{day(20)}"
    import_list(database, text, supplier=SUPPLIER)
    with database.reading() as connection:
        [in_force] = offers_in_force(connection, today())
    assert (breaks(in_force._asdict()), in_force.valid_until) == ({1: "120.00"}, None)
    assert [{name: it[name] for name in TERMS} for it in stored_offers(database)] == [TERMS] * 3
    assert import_list(database, text, supplier=SUPPLIER)["unchanged"] == 2


def test_one_of_several_part_numbers_is_never_guessed(database):
    offer(database, M, "100", part_number="FP-1")
    offer(database, M, "110", part_number="FP-2")
    with pytest.raises(InputError, match="'FP-1' and 'FP-2'"):
        import_list(database, f"Model;Price EUR\n{M};120", supplier=SUPPLIER)


def test_a_dated_list_with_a_new_part_number_says_that_the_old_offer_stays(database):
    offer(database, M, "100", part_number="FP-1")
    text = f"Model;SKU;Price EUR;Valid from\n{M};FP-2;120;{day(0)}"
    [warning] = import_list(database, text, supplier=SUPPLIER)["warnings"]
    assert "'FP-1' stays" in warning["message"]


def test_a_list_of_lead_times_keeps_the_prices_in_every_currency(database):
    offer(database, M, "100", **TERMS)
    offer(database, M, "110", currency="USD", **TERMS)
    import_list(database, f"Model;Lead time\n{M};3 weeks", supplier=SUPPLIER)
    assert [(breaks(it), it["lead_time_days"]) for it in stored_offers(database)] == [
        ({1: "100.00"}, 21),
        ({1: "110.00"}, 21),
    ]
