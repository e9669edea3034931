import gzip

import pytest

from catalog.database import Database
from catalog.procurement.offers.offers import OfferSearch, find_offers
from tests.catalog.procurement.shop import offer
from tests.compatibility.record import RELEASES


def found(database, words):
    with database.reading() as connection:
        return [it["part_number"] for it in find_offers(connection, OfferSearch(q=words))[0]]


@pytest.mark.usefixtures("demo")
def test_offers_are_found_by_supplier_and_by_part_however_it_is_spaced(database):
    offer(database, "DEMO-C-10", "1", "Fictional Müller", part_number="FP-00 47/A")
    offer(database, "DEMO-C-20", "1", "Fictional Other", part_number="ÜX778")
    expected = {
        **{key: ["FP-00 47/A"] for key in ("fp0047a", "FP 0047", "FP - 00.47", "ＦＰ００４７")},
        **{key: ["FP-00 47/A"] for key in ("MÜLLER", "muller", "müller DEMO-C")},
        **{key: ["ÜX778"] for key in ("üx-77-8", "fictional other", "DEMO-C-20")},
        **{key: [] for key in ("other fp0047", "FP0048", "%")},
    }
    assert {words: found(database, words) for words in expected} == expected


def test_offers_that_the_first_release_stored_are_found_so_too(tmp_path):
    path = tmp_path / "old.sqlite3"
    path.write_bytes(gzip.decompress((RELEASES / "0.1.0" / "backup.sqlite3.gz").read_bytes()))
    database = Database.open(f"sqlite:///{path}")
    assert found(database, "fictb2.5") == ["FICT-B-2.5"]
    database.close()
