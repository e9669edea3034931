import pytest

from tests.api.procurement.buying import post_cxml, setup_request, status
from tests.catalog.procurement.shop import breaks, stored_offers
from tests.support.processes import cli

pytestmark = pytest.mark.usefixtures("database")


@pytest.fixture
def backend():
    return "sqlite"


def test_a_buyer_is_added_listed_and_removed(client):
    assert cli("buyer", "add", "Works", "--identity", "works", "--secret", "sécret").exit_code == 0
    assert cli("buyer", "add", "Other", "--identity", "works", stdin="typed\n").exit_code == 2
    assert "Works: works" in cli("buyer", "list").output
    assert status(post_cxml(client, setup_request())) == 200
    assert [cli("buyer", "remove", "Works").exit_code for _ in range(2)] == [0, 2]
    assert status(post_cxml(client, setup_request())) == 401


def test_a_rate_replaces_that_of_the_other_direction():
    cli("rate", "set", "EUR", "USD", "1.1")
    cli("rate", "set", "usd", "eur", "0,9")
    assert cli("rate", "set", "EUR", "EUR", "1").exit_code == 2
    assert cli("rate", "list").output == "1 USD = 0.90 EUR\n"
    assert [cli("rate", "remove", "eur", "usd").exit_code for _ in range(2)] == [0, 2]


def test_prices_are_imported_and_exported(database, demo, tmp_path):
    table, options = "Model;Price\nDEMO-C-10;5\nX;6", ("--supplier", "Fictional A")
    assert "row 2" in cli("prices", "import", "-", *options, stdin=table).stderr
    options += ("--currency", "EUR")
    dry = cli("prices", "import", "-", *options, "--dry-run", stdin=table)
    assert ("row 3" in dry.stderr, stored_offers(database)) == (True, [])
    cli("prices", "import", "-", *options, stdin=table)
    assert [breaks(it) for it in stored_offers(database)] == [{1: "5.00"}]
    cli("prices", "bmecat", tmp_path / "out.xml", "--supplier", "Fictional A")
    assert (tmp_path / "out.xml").read_text().count("<PRODUCT>") == 1


def test_the_demo_adds_its_prices_once(database):
    cli("catalog", "demo")
    revision = database.revision()
    cli("catalog", "demo")
    assert (len(stored_offers(database)) > 40, database.revision()) == (True, revision)
