"""The engine against a plain loop, one pass over its arrays, and release 0.1.0."""

import numpy as np

from catalog.database import Database
from selector.engine import select
from tests.benchmarks import generated, model_by_model, release
from tests.benchmarks.measuring import SIZES, catalog_rows, in_turns, report, report_ratio
from tests.support.processes import ROOT

_READ = ("static_torque", "max_speed", "max_rate", "max_energy", "transition_rate", "total_work")
_READ += ("pull_in_time", "rise_time", "own_inertia_on_driver")


def run(catalogs):
    singles = generated.applications(16, functions=("clutch", "brake"))
    pairs = generated.applications(16, functions=("clutch_brake",))
    plain = list(filter(model_by_model.covers, generated.applications(40)))
    pair_times = []
    for size in SIZES:
        database = Database(catalogs.url(size))
        table, rows = database.table(), catalog_rows(size)
        database.close()
        for application in plain[:4]:
            assert select(application, table)["counts"] == model_by_model.counts(rows, application)
        engine, loop = _beside_a_loop(table, rows, plain)
        is_largest = size == SIZES[-1]
        report_ratio(f"Plain loop / engine, {size} models", loop, engine, at_least=30 * is_largest)
        pair_times += in_turns([lambda application, table=table: select(application, table)], pairs)
    report_ratio(
        "Engine / one pass summing its arrays, 100000 models",
        *_beside_one_pass(table, rows, singles),
        at_most=10,
    )
    report_ratio("Pairs, 100000 / 10000 models", pair_times[2], pair_times[1], at_most=10)
    hoists = generated.hoists(16)
    works = [
        lambda hoist: select(hoist, table),
        lambda hoist: select(generated.lowering(hoist), table),
    ]
    report_ratio("Six load cases / one, 100000 models", *in_turns(works, hoists), at_most=5)
    _beside_the_release(catalogs.folder / "release", rows, singles + pairs, hoists)


def _beside_the_release(folder, rows, requests, hoists):
    if not release.unpack(folder):
        print(f"Release 0.1.0 is not compared, as this checkout lacks commit {release.COMMIT}.")
        return
    lots = (
        ("its requests", requests, 1.25),
        ("a hoist on curves", [*map(generated.lowering, hoists)], 3),
    )
    for title, applications, target in lots:
        today, then = _fastest_times(folder, rows, applications)
        # Pairs take twice as long as single units, so a ratio of medians would jump about.
        ratios = today / then
        report(
            f"Engine / release 0.1.0, {title}, 100000 models",
            np.median(ratios),
            f"single requests from {min(ratios):.2f} to {max(ratios):.2f}, "
            f"all together {today.sum() / then.sum():.2f}",
            at_most=target,
        )


def _fastest_times(folder, rows, applications):
    """In rounds, as a request that is repeated at once finds its words in a cache.

    The same code is some 4 % faster in one process than in another, so each is started thrice.
    """
    rounds = []
    for _ in range(3):
        with release.timer(ROOT, rows) as today, release.timer(folder, rows) as then:
            rounds += [[(today(each), then(each)) for each in applications] for _ in range(7)]
    return np.min(rounds, axis=0).T


def _by_role(rows):
    return {role: [row for row in rows if row["role"] == role] for role in ("clutch", "brake")}


def _beside_a_loop(table, rows, applications):
    by_role = _by_role(rows)
    works = (
        lambda application: select(application, table),
        lambda application: model_by_model.counts(by_role[application["function"]], application),
    )
    return in_turns(works, applications)


def _beside_one_pass(table, rows, applications):
    arrays = {role: _arrays(table, role, own) for role, own in _by_role(rows).items()}
    works = (
        lambda application: select(application, table),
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
