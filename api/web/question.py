"""The application that an address holds, and today's answer to it."""

from dataclasses import dataclass
from typing import Any

from werkzeug.exceptions import NotFound

from api.access import only_supplier, sees_prices
from api.context import database
from api.web import candidates
from api.web.forms.application import LAYOUT
from api.web.forms.form import Form
from catalog.selecting import current_catalog
from selector import engine
from selector.errors import refuse
from selector.report.answer import Candidate, Selection, halves, maker

_MOST_IN_A_SERIES = 40


@dataclass(frozen=True)
class Answered:
    """`application` is as it was typed."""

    application: dict[str, Any]
    answer: Selection

    def find(self, key: str) -> Candidate | None:
        return next((c for c in candidates.listed(self.answer) if candidates.key(c) == key), None)

    def picked(self, key: str | None) -> Candidate:
        found = self.find(key) if key else candidates.chosen(self.answer)
        if found is None:
            raise NotFound("That model is not among the results for this application.")
        return found

    def series_of(self, candidate: Candidate) -> list[Candidate]:
        """The other sizes, which the ranking and the filter may have left out."""
        series = [unit["series"] for unit in halves(candidate).values() if unit["series"]]
        if not series:
            return []
        narrowed = {
            "filter": {"maker": maker(candidate), "series": series},
            "rank_by": "size",
            "limit": _MOST_IN_A_SERIES,
        }
        with current_catalog(database(), with_prices=False) as catalog:
            return candidates.listed(engine.select(self.application | narrowed, *catalog))


def answered(form: Form) -> Answered:
    """Raises InputError."""
    refuse(form.faults)
    application = LAYOUT.request(form)
    with current_catalog(database(), sees_prices(), only_supplier()) as catalog:
        return Answered(application, engine.select(application, *catalog))
