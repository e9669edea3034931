"""Timing, reporting, and the generated catalogs that the benchmarks share."""

import gc
import statistics
import time
from functools import cache

from catalog.database import Database
from catalog.datasheets.reader import read_ratings
from catalog.models.importer import import_rows
from tests.benchmarks import generated

SIZES = (1_000, 10_000, 100_000)


@cache
def catalog_rows(size):
    rows = generated.catalog_rows(size)
    # The benchmark's own data must not slow the garbage collector in what it measures.
    gc.freeze()
    return rows


class Catalogs:
    def __init__(self, folder):
        self.folder = folder

    def url(self, size):
        """A SQLite catalog of `size` generated models, or the built-in one for None."""
        path = self.folder / f"{size}.sqlite3"
        if not path.exists():
            database = Database.open(f"sqlite:///{path}", with_builtin=size is None)
            if size:
                import_rows(
                    database, read_ratings(generated.as_csv(catalog_rows(size))), "bench", ""
                )
            database.close()
        return f"sqlite:///{path}"


def seconds(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def in_turns(works, inputs):
    """Each work's median time. Taking turns shares any disturbance out evenly."""
    times = [[seconds(work, given) for work in works] for given in inputs]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def report(title, value, detail, at_least=None, at_most=None, holds=True):
    """`holds` is whatever else the target asks for."""
    target = f">= {at_least}" if at_least else f"<= {at_most}" if at_most else ""
    is_met = holds and (at_least or 0) <= value <= (at_most or value)
    outcome = f"{target:7} {'met' if is_met else 'MISSED'}" if target else ""
    print(f"{title:62} {value:7.2f}  {outcome:14}  {detail}", flush=True)


def report_ratio(title, first, second, **target):
    report(title, first / second, f"{first * 1000:.4g} ms / {second * 1000:.4g} ms", **target)
