"""A whole plant at once: a table of applications in, each row's choice out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from catalog.files import limits
from catalog.files.options import ReadingOptions
from catalog.files.writing import Value
from catalog.models.cache import CachedCatalog
from catalog.plant.reader import MOST_FAULTS_IN_A_ROW, PlantRow, read_applications
from catalog.plant.result_cells import first_listed, result_cells
from catalog.selecting import current_catalog
from selector import engine
from selector.consolidation import Consolidation, consolidate, consolidate_in_lots
from selector.errors import Fault, InputError
from selector.products.table import CatalogTable
from selector.quantities import units
from selector.quantities.fields import Measured, Request
from selector.report.answer import Candidate, Selection, halves
from selector.request.application import MOST_RESULTS

# Applications answered together. Their answers are then handed on, which bounds the memory.
_LOT = 250


class ConsolidationOptions(Request):
    consolidate: bool = Field(False, description="Also find a small set of models that passes all.")
    max_oversize: Annotated[float, Measured(units.RATIO, at_least=1)] | None = Field(
        None, description="The most that consolidation may multiply an application's rated torque."
    )

    def run(
        self, applications: Sequence[object], table: CatalogTable, quoter: engine.Quoter | None
    ) -> Consolidation | None:
        if not (self.consolidate or self.max_oversize):
            return None
        return consolidate(applications, table, quoter, self.max_oversize)

    def run_briefly(
        self, applications: Sequence[object], table: CatalogTable, quoter: engine.Quoter | None
    ) -> Consolidation | None:
        """As `run`, but an assigned unit has only its id and its names."""
        if not (self.consolidate or self.max_oversize):
            return None
        merged, assignments = consolidate_in_lots(applications, table, quoter, self.max_oversize)
        for assignment in assignments:
            candidate: Any = assignment["candidate"]
            for role, unit in halves(candidate).items():
                candidate[role] = {"id": unit["id"], "maker": unit["maker"], "model": unit["model"]}
            merged["assignments"].append(assignment)
        return merged


class PlantOptions(ReadingOptions, ConsolidationOptions):
    pass


@dataclass(frozen=True)
class Outcome:
    """A row with its answer, or with its faults.

    `line` is its verdict and its cells in the workbook, where the answer itself is not kept.
    """

    row: PlantRow
    answer: Selection | None
    faults: Sequence[Fault] = ()
    line: tuple[str, list[Value]] | None = None

    @property
    def cells(self) -> list[Value]:
        return self.line[1] if self.line else result_cells(self.answer, self.faults)

    def as_line(self) -> "Outcome":
        """With no more than the workbook shows, which takes a small part of the memory."""
        row = PlantRow(self.row.number, self.row.sheet, {}, self.row.name)
        return Outcome(row, None, self.faults[:1], (self.verdict, self.cells))

    @property
    def candidate(self) -> Candidate | None:
        """The first choice, or else the nearest miss."""
        return first_listed(self.answer) if self.answer else None

    @property
    def verdict(self) -> str:
        """pass, unverified, fail, or error for a row that could not be read."""
        if self.answer is None:
            return self.line[0] if self.line else "error"
        return self.candidate["verdict"] if self.candidate else "fail"


@dataclass(frozen=True)
class Plant:
    """`consolidation` counts applications by their place in `outcomes`."""

    outcomes: list[Outcome]
    warnings: list[Fault]
    consolidation: Consolidation | None
    catalog_revision: int


def answers(
    applications: Sequence[object], table: CatalogTable, quoter: engine.Quoter | None
) -> Iterator[Selection | InputError]:
    lot: list[object] = []
    size = 0
    for application in applications:
        lot.append(application)
        size += _size(application)
        if size >= _LOT:
            yield from engine.select_many(lot, table, quoter)
            lot, size = [], 0
    yield from engine.select_many(lot, table, quoter)


def _size(value: object) -> int:
    """In ordinary applications. One with long lists takes more memory once it is validated."""
    groups = [value, *value.values()] if isinstance(value, dict) else []
    fields = (field for group in groups if isinstance(group, dict) for field in group.values())
    return 1 + sum(len(field) for field in fields if isinstance(field, list)) // 10


def run_plant(
    database: CachedCatalog,
    data: bytes | str,
    filename: str = "",
    options: PlantOptions | None = None,
    with_prices: bool = False,
    progress: Callable[[int, int], object] | None = None,
    common: dict[str, Any] | None = None,
    answers_kept: int | None = None,
    budget: limits.Budget | None = None,
    supplier_id: int | None = None,
) -> Plant:
    """Raises InputError only where the file as a whole cannot be read.

    `common` holds fields for every row that lacks them. `progress` gets rows done and in all.

    With `answers_kept`, only so many rows keep their answer, with its first choice and nearest
    miss. The others keep their line of the workbook, so that the memory is bounded. `budget`
    limits the file, and `supplier_id` the prices to those of one supplier.
    """
    options = options or PlantOptions()
    common = {"limit": 1} | (common or {})
    rows, warnings = read_applications(data, filename, options, common, budget or limits.USUAL)
    is_whole = answers_kept is None
    applications = [
        InputError(*row.faults) if row.faults else row.application if is_whole else _for_one(row)
        for row in rows
    ]
    outcomes: list[Outcome] = []
    with current_catalog(database, with_prices, supplier_id) as (table, quoter):
        for row, answer in zip(rows, answers(applications, table, quoter), strict=True):
            if isinstance(answer, InputError):
                faults = answer.faults if is_whole else answer.faults[:MOST_FAULTS_IN_A_ROW]
                outcome = Outcome(row, None, list(map(row.placed, faults)))
            else:
                outcome = Outcome(row, answer)
            is_kept = answers_kept is None or len(outcomes) < answers_kept
            outcomes.append(outcome if is_kept else outcome.as_line())
            if progress:
                progress(len(outcomes), len(rows))
        run = options.run if is_whole else options.run_briefly
        return Plant(outcomes, warnings, run(applications, table, quoter), table.revision)


def _for_one(row: PlantRow) -> dict[str, Any]:
    """A limit that is no valid one stays, for its error."""
    limit = row.application["limit"]
    is_many = isinstance(limit, int) and 1 < limit <= MOST_RESULTS
    return row.application | {"limit": 1} if is_many else row.application
