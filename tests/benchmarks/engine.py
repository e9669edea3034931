"""The engine against a plain loop, and against one pass over the arrays that it reads."""

import numpy as np

from catalog.database import Database
from selector.engine import select
from tests.benchmarks import generated, model_by_model
from tests.benchmarks.measuring import SIZES, catalog_rows, in_turns, report_ratio

_READ = ("static_torque", "max_speed", "max_rate", "max_energy", "transition_rate", "total_work")
_READ += ("pull_in_time", "rise_time", "own_inertia_on_driver")


def run(catalogs):
    singles = generated.applications(16, functions=("clutch", "brake"))
    pairs = generated.applications(16, functions=("clutch_brake",))
    pair_times = []
    for size in SIZES:
        database = Database(catalogs.url(size))
        table, rows = database.table(), catalog_rows(size)
        database.close()
        for application in singles[:4]:
            assert select(application, table)["counts"] == model_by_model.counts(rows, application)
        engine, loop, one_pass = _times(table, rows, singles)
        is_largest = size == SIZES[-1]
        report_ratio(f"Plain loop / engine, {size} models", loop, engine, at_least=30 * is_largest)
        pair_times += in_turns([lambda application, table=table: select(application, table)], pairs)
    report_ratio(
        "Engine / one pass summing its arrays, 100000 models", engine, one_pass, at_most=10
    )
    report_ratio("Pairs, 100000 / 10000 models", pair_times[2], pair_times[1], at_most=10)


def _times(table, rows, applications):
    by_role = {role: [row for row in rows if row["role"] == role] for role in ("clutch", "brake")}
    arrays = {role: _arrays(table, role, own) for role, own in by_role.items()}
    works = (
        lambda application: select(application, table),
        lambda application: model_by_model.counts(by_role[application["function"]], application),
        lambda application: [array.sum() for array in arrays[application["function"]]],
    )
    return in_turns(works, applications)


def _arrays(table, role, rows):
    """The ratings that the rules read, and the speeds and values of the curves' points."""
    view = table.pools[role,].views[role]
    curves = [
        [x for row in rows for point in row.get(name, ()) for x in point]
        for name in generated.CURVE_SPEEDS
    ]
    return [view[name] for name in _READ] + [np.array(points) for points in curves]
