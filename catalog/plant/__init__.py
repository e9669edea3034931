"""A whole plant at once: a table of applications in, each row's choice out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from catalog.files.options import ReadingOptions
from catalog.models.cache import CachedCatalog
from catalog.plant.reader import PlantRow, read_applications
from catalog.selecting import current_catalog
from selector import engine
from selector.consolidation import Consolidation, consolidate
from selector.errors import Fault, InputError
from selector.products.table import CatalogTable
from selector.quantities import units
from selector.quantities.fields import Measured, Request
from selector.report.answer import Candidate, Selection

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


class PlantOptions(ReadingOptions, ConsolidationOptions):
    pass


@dataclass(frozen=True)
class Outcome:
    """A row with its answer, or with its faults."""

    row: PlantRow
    answer: Selection | None
    faults: Sequence[Fault] = ()

    @property
    def candidate(self) -> Candidate | None:
        """The first choice, or else the nearest miss."""
        listed = self.answer["candidates"] or self.answer["rejected"] if self.answer else []
        return listed[0] if listed else None

    @property
    def verdict(self) -> str:
        """pass, unverified, fail, or error for a row that could not be read."""
        if self.answer is None:
            return "error"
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
    for start in range(0, len(applications), _LOT):
        yield from engine.select_many(applications[start : start + _LOT], table, quoter)


def run_plant(
    database: CachedCatalog,
    data: bytes | str,
    filename: str = "",
    options: PlantOptions | None = None,
    with_prices: bool = False,
    progress: Callable[[int, int], object] | None = None,
    common: dict[str, Any] | None = None,
) -> Plant:
    """Raises InputError only where the file as a whole cannot be read.

    `common` holds fields for every row that lacks them. `progress` gets rows done and in all.
    """
    options = options or PlantOptions()
    rows, warnings = read_applications(data, filename, options, {"limit": 1} | (common or {}))
    applications = [InputError(*row.faults) if row.faults else row.application for row in rows]
    outcomes = []
    with current_catalog(database, with_prices) as (table, quoter):
        for row, answer in zip(rows, answers(applications, table, quoter), strict=True):
            if isinstance(answer, InputError):
                outcomes.append(Outcome(row, None, [row.placed(fault) for fault in answer.faults]))
            else:
                outcomes.append(Outcome(row, answer))
            if progress:
                progress(len(outcomes), len(rows))
        return Plant(outcomes, warnings, options.run(applications, table, quoter), table.revision)
