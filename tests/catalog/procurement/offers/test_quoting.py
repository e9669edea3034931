import random
from decimal import Decimal
from fractions import Fraction

import pytest

from catalog.procurement.offers import quoting
from catalog.procurement.offers.price_book import PriceBook, Terms
from catalog.selecting import current_catalog
from catalog.storage.backup import back_up, restore
from selector import engine
from selector.errors import InputError
from selector.quantities.fields import read
from selector.request.application import Application
from tests.catalog.procurement.shop import APPLICATION, day, import_list, offer, rate

pytestmark = pytest.mark.usefixtures("demo")

ON_BOTH = pytest.mark.parametrize("backend", ["sqlite", "postgresql"])


@pytest.fixture
def backend():
    return "sqlite"


def select(database, limits=None, with_prices=True, **changes):
    application = APPLICATION | changes | {"filter": APPLICATION["filter"] | (limits or {})}
    with current_catalog(database, with_prices) as catalog:
        return engine.select(application, *catalog)


def priced(answer):
    costs = ((it["clutch"]["model"], it["cost"]["each"]) for it in answer["candidates"])
    return [(model, each) for model, each in costs if each is not None]


def refused_field(database, limits=None, **changes):
    with pytest.raises(InputError) as refusal:
        select(database, limits, **changes)
    return refusal.value.faults[0].field


def test_the_cheapest_offer_for_the_quantity_ranks_a_model(database):
    offer(database, "DEMO-C-10", {1: "100", 10: "90"})
    offer(database, "DEMO-C-20", {1: "120", 5: "80.10"})
    offer(database, "DEMO-C-20", "110", "Fictional B")
    assert priced(select(database, rank_by="price")) == [("DEMO-C-10", 100), ("DEMO-C-20", 110)]
    answer = select(database, rank_by="price", quantity=7)
    assert priced(answer) == [("DEMO-C-20", 80.1), ("DEMO-C-10", 100)]
    assert answer["candidates"][0]["clutch"]["offer"]["total"] == "560.70"


def test_a_minimum_order_is_paid_for_in_full(database):
    offer(database, "DEMO-C-10", "30", min_order=10, order_multiple=4)
    offer(database, "DEMO-C-20", "100")
    answer = select(database, rank_by="price", quantity=3)
    assert priced(answer) == [("DEMO-C-20", 100), ("DEMO-C-10", 12 * 30 / 3)]
    assert answer["candidates"][1]["clutch"]["offer"]["order_quantity"] == 12


@ON_BOTH
def test_only_offers_of_today_count_and_a_later_list_replaces_an_earlier(database):
    offer(database, "DEMO-C-10", "1", valid_until=day(-1))
    offer(database, "DEMO-C-20", "2", valid_from=day(1))
    offer(database, "DEMO-C-40", "3", valid_from=day(0), valid_until=day(0))
    offer(database, "DEMO-C-80", "4")
    offer(database, "DEMO-C-80", "5", valid_from=day(-3))
    offer(database, "DEMO-C-80", "6", valid_from=day(3))
    assert priced(select(database, rank_by="price")) == [("DEMO-C-40", 3), ("DEMO-C-80", 5)]


def test_a_lead_time_limit_takes_the_dearer_offer_that_meets_it(database):
    offer(database, "DEMO-C-10", "100", lead_time_days=15)
    offer(database, "DEMO-C-10", "130", "Fictional B", lead_time_days="2 weeks")
    offer(database, "DEMO-C-20", "50")
    assert priced(select(database, {"max_lead_time": "2 weeks"})) == [("DEMO-C-10", 130)]
    assert select(database, {"max_lead_time": 14, "max_price": 129})["candidates"] == []


@ON_BOTH
def test_currencies_are_compared_only_at_a_given_rate(database):
    offer(database, "DEMO-C-10", "100")
    offer(database, "DEMO-C-20", "110", currency="USD")
    assert refused_field(database, rank_by="price") == "currency"
    assert refused_field(database, rank_by="price", currency="GBP") == "currency"
    apart = select(database, rank_by="price", currency="EUR")
    assert priced(apart) == [("DEMO-C-10", 100)]
    assert apart["candidates"][1]["clutch"]["offer"]["unit_price"] == "110.00"
    assert any("USD are left out" in text for text in apart["assumptions"])

    rate(database, "EUR", "USD", "1.25")
    joined = select(database, rank_by="price")
    assert priced(joined) == [("DEMO-C-20", 88), ("DEMO-C-10", 100)]
    assert any("1 EUR = 1.25 USD" in text for text in joined["assumptions"])
    assert priced(select(database, {"max_price": 120}, currency="usd")) == [("DEMO-C-20", 110)]
    assert refused_field(database, {"max_price": 120}) == "currency"


def test_rates_are_not_chained(database):
    offer(database, "DEMO-C-10", "100", currency="GBP")
    rate(database, "EUR", "GBP", "0.8")
    rate(database, "EUR", "USD", "1.25")
    assert refused_field(database, rank_by="price", currency="USD") == "currency"


def test_without_offers_nothing_is_ranked_or_filtered_by_them(database):
    assert refused_field(database, rank_by="price") == "rank_by"
    assert refused_field(database, {"max_price": 1}) == "filter.max_price"
    assert refused_field(database, {"max_lead_time": 1}) == "filter.max_lead_time"
    assert priced(select(database)) == []


def test_lifetime_cost_buys_the_replacements(database):
    offer(database, "DEMO-C-10", "100")
    offer(database, "DEMO-C-20", "150")
    lives = {it["clutch"]["model"]: it["life_cycles"] for it in select(database)["candidates"]}
    period = round(1.2 * lives["DEMO-C-10"])
    assert period < lives["DEMO-C-20"]
    answer = select(database, rank_by="lifetime_cost", service_period=period, quantity=3)
    assert [it["cost"]["lifetime"] for it in answer["candidates"][:2]] == [450, 600]


def test_without_entitlement_an_answer_holds_no_price(database):
    offer(database, "DEMO-C-10", "123.45")
    assert "123.45" not in str(select(database, with_prices=False))


@ON_BOTH
def test_prices_from_before_a_restore_are_not_kept(database, tmp_path):
    back_up(database, tmp_path / "backup")
    offer(database, "DEMO-C-10", "100")
    revision = select(database)["catalog_revision"]
    restore(database, tmp_path / "backup")
    offer(database, "DEMO-C-10", "200")
    answer = select(database)
    assert answer["catalog_revision"] > revision
    assert priced(answer) == [("DEMO-C-10", 200)]


def test_a_batch_works_out_each_quantity_once_and_has_a_limit(database, monkeypatch):
    offer(database, "DEMO-C-10", "100")
    asked, choose = [], PriceBook.choose
    monkeypatch.setattr(PriceBook, "choose", lambda *given: asked.append(1) or choose(*given))
    monkeypatch.setattr(quoting, "_MOST_HELD", 2)
    batch = [APPLICATION | {"quantity": quantity} for quantity in (1, 2, 3, 4, 1, 2, 3)]
    with current_catalog(database, True) as catalog:
        answers = engine.select_many(batch, *catalog)
    assert [isinstance(answer, InputError) for answer in answers].count(True) == 1
    assert len(asked) == 3


@ON_BOTH
def test_the_arrays_agree_with_plain_arithmetic(database):
    chance, worth = random.Random(1), {"EUR": 1, "USD": Fraction(4, 5)}
    rate(database, "USD", "EUR", "0.8")
    made = [
        {
            "supplier": f"Fictional {number}",
            "model": f"DEMO-C-{size}",
            "currency": chance.choice(["EUR", "USD", "JPY"]),
            "min_order": chance.choice([1, 1, 8]),
            "order_multiple": chance.choice([1, 1, 5]),
            "lead_time [days]": chance.randint(0, 30),
            "price": chance.randint(200, 300),
            "price from 10": chance.randint(100, 200),
        }
        for size in (10, 20, 40, 80)
        for number in range(chance.randint(2, 9))
    ]
    rows = [made[0], *(it.values() for it in made)]
    import_list(database, "\n".join(",".join(map(str, row)) for row in rows))
    with database.reading() as connection:
        book = PriceBook.load(connection)

    def cost(it, quantity):
        while quantity < it["min_order"] or quantity % it["order_multiple"]:
            quantity += 1
        return quantity * it["price from 10" if quantity >= 10 else "price"] * worth[it["currency"]]

    for row in book.rows:
        for quantity, days in (1, 30), (6, 15), (9, 30), (11, 8):
            own = (it for it in made if it["model"] == row.model and it["lead_time [days]"] <= days)
            expected = min(
                (cost(it, quantity) for it in own if it["currency"] in worth), default=None
            )
            best = book.best(row.model_id, Terms(quantity, "EUR", days))
            factor = best and worth.get(best["currency"])
            assert (factor and Fraction(Decimal(best["total"])) * factor) == expected


@ON_BOTH
def test_the_book_is_rebuilt_only_when_what_it_holds_has_changed(database, editor, monkeypatch):
    path = f"/api/v1/models/{offer(database, 'DEMO-C-10', '100')['model_id']}"
    loads, load = [], PriceBook.load
    monkeypatch.setattr(PriceBook, "load", lambda *given: loads.append(1) or load(*given))

    def held_after(change):
        seen = {"If-Match": editor.get(path).headers["ETag"]}
        assert editor.patch(path, json=change, headers=seen).status_code == 200
        with database.reading() as connection:
            book = quoting.quoter_for(database, connection)._shelf.book
        return len(loads), [row.model for row in book.rows]

    assert held_after({}) == (1, ["DEMO-C-10"])
    assert held_after({"ratings": {"clutch": {"mass": 1.23}}}) == (1, ["DEMO-C-10"])
    assert held_after({"model": "DEMO-C-11"}) == (2, ["DEMO-C-11"])
    assert held_after({"status": "discontinued"}) == (3, [])
    assert held_after({"status": "active"}) == (4, ["DEMO-C-11"])


def test_a_book_of_one_supplier_has_no_other_prices(database):
    dear = offer(database, "DEMO-C-10", "100", "Fictional A")
    offer(database, "DEMO-C-10", "50", "Fictional B")
    application = read(Application, APPLICATION)
    with database.reading() as connection:
        for supplier_id, price in ((dear["supplier_id"], "100.00"), (None, "50.00")):
            quotes = quoting.quoter_for(database, connection, supplier_id)(application)
            assert quotes.offer(dear["model_id"])["unit_price"] == price
