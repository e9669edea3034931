"""The first selection after one model has changed in another process, against an ordinary one."""

import shutil
import statistics
from contextlib import closing

from sqlalchemy import make_url

from catalog.database import Database
from catalog.models import editing
from catalog.models.documents import ModelBody
from catalog.models.undo import undo
from catalog.selecting import current_catalog
from selector.engine import select
from selector.quantities.fields import read
from tests.benchmarks import generated
from tests.benchmarks.measuring import SIZES, report_ratio, seconds

_REPEATS = 7
_ANY_REVISION = [str(number) for number in range(1000)]


def run(catalogs):
    path = shutil.copy(make_url(catalogs.url(SIZES[-1])).database, catalogs.folder / "edited")
    url = f"sqlite:///{path}"
    with closing(Database(url)) as reader, closing(Database(url)) as writer:
        for function in ("brake", "clutch_brake"):
            applications = generated.applications(_REPEATS, functions=(function,))
            _select(reader, applications[0])
            for title, change in _CHANGES.items():
                times = []
                for application in applications:
                    change(writer, writer.revision())
                    times.append([seconds(_select, reader, application) for _ in range(2)])
                first, ordinary = map(statistics.median, zip(*times, strict=True))
                report_ratio(f"First {function} after {title} / next", first, ordinary, at_most=10)


def _select(database, application):
    with current_catalog(database, with_prices=True) as (table, quoter):
        select(application, table, quoter)


def _edit(database, step, **body):
    """In the generated catalog, the ids that end in 11 to 20 are brakes."""
    editing.change_model(database, 1015 + 20 * step, read(ModelBody, body), _ANY_REVISION, "bench")


def _add(database, step):
    values = {"family": "dry_plate", "set": "S7/7", "static_torque": 9}
    values["dynamic_torque_curve"] = [{"speed": 100, "dynamic_torque": 8}]
    halves = {"clutch": values, "brake": values}
    body = {"maker": "Fictional maker 7", "model": f"New {step}", "ratings": halves}
    editing.create_model(database, read(ModelBody, body), "bench")


_CHANGES = {
    "an edit": lambda db, step: _edit(db, step, ratings={"brake": {"static_torque": 77}}),
    "retiring": lambda db, step: _edit(db, step, status="discontinued"),
    "an undo": lambda db, step: undo(db, step, "bench"),
    "adding": _add,
}
