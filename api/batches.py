"""A batch of applications as JSON, for the API and the command line."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NotRequired

from pydantic import Field, SkipValidation, model_validator
from pydantic_core import to_json
from typing_extensions import TypedDict

from api.long_lists import Unparsed, read_with_long_list
from api.problems import ProblemDocument, problem_of
from catalog.database import Database
from catalog.plant import ConsolidationOptions
from catalog.plant.reader import MOST_APPLICATIONS
from catalog.selecting import current_catalog
from selector import engine
from selector.collector import collector_paused
from selector.consolidation import Consolidation, consolidate_in_lots
from selector.errors import Fault, InputError
from selector.products.table import CatalogTable
from selector.report.answer import Selection
from selector.request.application import DEFAULT_RESULTS, MOST_RESULTS, Application

LARGEST_BATCH = 20_000_000
MOST_CANDIDATES = MOST_APPLICATIONS * DEFAULT_RESULTS

_LOT = 250
# A unit that is explained takes about 20 kB until it is written.
_UNITS_IN_LOT = 5000
_CHARACTERS_IN_LOT = 250_000


class Batch(ConsolidationOptions):
    # Each is validated on its own, so that a bad one does not stop the rest.
    applications: Annotated[list[SkipValidation[Application]], Field(max_length=MOST_APPLICATIONS)]
    limit: int = Field(
        DEFAULT_RESULTS, ge=1, le=MOST_RESULTS, strict=True, description="For each that gives none."
    )

    def requests(self) -> Sequence[Any]:
        return _Requests(self.applications, self.limit)

    @model_validator(mode="after")
    def _is_answerable(self) -> "Batch":
        if sum(map(_limit_of, self.requests())) > MOST_CANDIDATES:
            raise InputError(
                Fault("limit", f"The limits of a batch may add up to {MOST_CANDIDATES}.")
            )
        return self


@dataclass(frozen=True)
class _Requests(Sequence[Any]):
    """Each is parsed when it is asked for, and not kept."""

    given: Sequence[object]
    limit: int

    def __len__(self) -> int:
        return len(self.given)

    def __getitem__(self, place: int | slice) -> Any:
        if isinstance(place, slice):
            return _Requests(self.given[place], self.limit)
        one = self.given[place]
        one = one.value() if isinstance(one, Unparsed) else one
        return {"limit": self.limit} | one if isinstance(one, dict) else one


def _limit_of(request: object) -> int:
    limit = request.get("limit") if isinstance(request, dict) else None
    return limit if isinstance(limit, int) and 0 < limit <= MOST_RESULTS else 0


def parse_batch(data: bytes) -> Any:
    return read_with_long_list(data, "applications", MOST_APPLICATIONS)


class BatchAnswer(TypedDict):
    """In the order of the request. A bad application has a problem document in its place."""

    results: list[Selection | ProblemDocument]
    consolidation: NotRequired[Consolidation]


def answer_in_pieces(
    database: Database, batch: Batch, with_prices: bool, supplier_id: int | None = None
) -> Iterator[bytes]:
    """The JSON of a BatchAnswer, which can be too large to hold at once."""
    requests = batch.requests()
    with current_catalog(database, with_prices, supplier_id) as (table, quoter):
        yield b'{"results":['
        yield from _with_commas(
            piece for lot in _lots(batch, table) for piece in _answers(lot, table, quoter)
        )
        yield b"]"
        if batch.consolidate or batch.max_oversize:
            summary, assignments = consolidate_in_lots(requests, table, quoter, batch.max_oversize)
            # Within a string its quotes would be escaped, so this is found only as the key.
            before, key, after = _json(summary).partition(b'"assignments":[')
            yield b',"consolidation":' + before + key
            yield from _with_commas(map(_json, assignments))
            yield after
        yield b"}"


def _lots(batch: Batch, table: CatalogTable) -> Iterator[list[object]]:
    """As many as are answered together: a lot is full of applications, of output or of input."""
    most_listed = max(pool.count for pool in table.pools.values())
    lot: list[object] = []
    units = characters = 0
    for given, request in zip(batch.applications, batch.requests(), strict=True):
        is_pair = isinstance(request, dict) and request.get("function") == "clutch_brake"
        # There are up to `limit` candidates, and as many nearest misses.
        units += min(2 * _limit_of(request), most_listed) * (1 + is_pair)
        characters += len(given) if isinstance(given, Unparsed) else 0
        lot.append(request)
        if len(lot) == _LOT or units >= _UNITS_IN_LOT or characters >= _CHARACTERS_IN_LOT:
            yield lot
            lot, units, characters = [], 0, 0
    yield lot


@collector_paused()
def _answers(lot: list[object], table: CatalogTable, quoter: engine.Quoter | None) -> list[bytes]:
    """Each answer is freed once it is written, and before the collector could go through it."""
    answers = engine.select_many(lot, table, quoter)[::-1]
    return [_json(answers.pop()) for _ in lot]


def _json(answer: object) -> bytes:
    if isinstance(answer, InputError):
        # Its frames hold the whole request in a cycle, which only a rare full collection frees.
        answer.__traceback__ = answer.__context__ = None
        answer = problem_of(answer).document()
    return to_json(answer, inf_nan_mode="null")


def _with_commas(pieces: Iterable[bytes]) -> Iterator[bytes]:
    for index, piece in enumerate(pieces):
        if index:
            yield b","
        yield piece
