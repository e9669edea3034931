"""The array engine as a whole, against a plain loop and against itself."""

from collections import Counter

import pytest

from selector.engine import select, select_many
from selector.errors import InputError
from selector.products.table import CatalogTable
from selector.report.answer import halves
from tests.benchmarks import generated, model_by_model
from tests.support.fictional import ask, unit

ROWS = generated.catalog_rows(200, gaps=0.15)
TABLE = CatalogTable.from_rows(ROWS)


def test_every_verdict_agrees_with_a_plain_loop():
    seen = Counter()
    for application in filter(model_by_model.covers, generated.applications(160)):
        answer = select(application | {"limit": 500}, TABLE)
        role = application["function"]
        found = {c[role]["model"]: c["verdict"] for c in answer["candidates"] + answer["rejected"]}
        assert found == model_by_model.verdicts(ROWS, application)
        assert answer["counts"] == model_by_model.counts(ROWS, application)
        seen.update(found.values())
    assert min(seen[verdict] for verdict in ("pass", "unverified", "fail")) > 100


def test_passes_come_first_and_every_doubt_or_failure_is_explained():
    for application in generated.applications(30, seed=2):
        answer = select(application, TABLE)
        verdicts = [candidate["verdict"] for candidate in answer["candidates"]]
        assert verdicts == sorted(verdicts)
        assert verdicts.count("pass") == min(answer["counts"]["pass"], 20)
        assert {candidate["verdict"] for candidate in answer["rejected"]} <= {"fail"}
        for candidate in answer["candidates"] + answer["rejected"]:
            for check in (check for half in halves(candidate).values() for check in half["checks"]):
                assert bool(check.get("missing")) == (check["status"] == "unknown"), check
                assert bool(check.get("remedy")) == (check["status"] == "fail")


@pytest.mark.parametrize("extra", [{}, {"friction_tolerance": 0.1, "rank_by": "life"}])
def test_a_batch_answers_as_single_requests_do(extra):
    applications = [
        one | extra | {"limit": 1 + index % 3}
        for index, one in enumerate(generated.applications(40))
    ]
    assert select_many(applications, TABLE) == [select(one, TABLE) for one in applications]


def test_a_bad_application_in_a_batch_gets_its_own_error():
    good = {"function": "brake", "speed": 100, "motor": {"power": 1}}
    first, bad, not_an_object, last = select_many([good, good | {"speed": 0}, 7, good], TABLE)
    assert [fault.field for fault in bad.faults] == ["speed"]
    assert isinstance(not_an_object, InputError)
    assert first == last == select(good, TABLE)


@pytest.mark.parametrize("function", ["brake", "clutch_brake"])
def test_a_catalog_with_nothing_to_offer_says_so(function):
    answer = ask(unit("clutch"), function=function, load={"inertia": 1}, duty={"rate": 1})
    assert answer["counts"] == {"pass": 0, "unverified": 0, "fail": 0}
    assert "no model" in answer["warnings"][0]


def test_the_table_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        TABLE.pools["clutch",].views["clutch"]["static_torque"][0] = 1e9
