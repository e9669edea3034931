"""A batch of applications as JSON, for the API and the command line."""

from collections.abc import Iterator
from typing import Annotated, Any, NotRequired

from pydantic import Field, SkipValidation, model_validator
from pydantic_core import to_json
from typing_extensions import TypedDict

from api.problems import ProblemDocument, problem_of
from catalog.database import Database
from catalog.plant import ConsolidationOptions, answers
from catalog.plant.reader import MOST_APPLICATIONS
from catalog.selecting import current_catalog
from selector.consolidation import Consolidation
from selector.errors import Fault, InputError
from selector.report.answer import Selection
from selector.request.application import DEFAULT_RESULTS, MOST_RESULTS, Application

LARGEST_BATCH = 20_000_000
MOST_CANDIDATES = MOST_APPLICATIONS * DEFAULT_RESULTS


class Batch(ConsolidationOptions):
    # Each is validated on its own, so that a bad one does not stop the rest.
    applications: Annotated[list[SkipValidation[Application]], Field(max_length=MOST_APPLICATIONS)]
    limit: int = Field(
        DEFAULT_RESULTS, ge=1, le=MOST_RESULTS, strict=True, description="For each that gives none."
    )

    def requests(self) -> list[Any]:
        given: list[Any] = self.applications
        return [{"limit": self.limit} | one if isinstance(one, dict) else one for one in given]

    @model_validator(mode="after")
    def _is_answerable(self) -> "Batch":
        limits = (one["limit"] for one in self.requests() if isinstance(one, dict))
        if sum(n for n in limits if isinstance(n, int) and 0 < n <= MOST_RESULTS) > MOST_CANDIDATES:
            raise InputError(
                Fault("limit", f"The limits of a batch may add up to {MOST_CANDIDATES}.")
            )
        return self


class BatchAnswer(TypedDict):
    """In the order of the request. A bad application has a problem document in its place."""

    results: list[Selection | ProblemDocument]
    consolidation: NotRequired[Consolidation]


def answer_in_pieces(database: Database, batch: Batch, with_prices: bool) -> Iterator[bytes]:
    """The JSON of a BatchAnswer, which can be too large to hold at once."""
    applications = batch.requests()
    with current_catalog(database, with_prices) as catalog:
        yield b'{"results":['
        for index, answer in enumerate(answers(applications, *catalog)):
            result = problem_of(answer).document() if isinstance(answer, InputError) else answer
            yield b"," * bool(index) + to_json(result, inf_nan_mode="null")
        yield b"]"
        if consolidation := batch.run(applications, *catalog):
            yield b',"consolidation":' + to_json(consolidation, inf_nan_mode="null")
        yield b"}"
