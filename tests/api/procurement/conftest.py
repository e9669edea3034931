import pytest

from catalog.procurement.punchout import buyers
from catalog.procurement.punchout.buyers import NewBuyer, add_buyer


@pytest.fixture(autouse=True)
def _quick_hashes(monkeypatch):
    monkeypatch.setattr(buyers, "_COST", (2**4, 8, 1))


@pytest.fixture
def buyer(database):
    return add_buyer(database, NewBuyer(name="Fictional Works", identity="works", secret="sécret"))
