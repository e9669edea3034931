"""Small fictional catalogs, and short ways to ask about them."""

import math

from selector.engine import select
from selector.products.table import CatalogTable
from selector.report.answer import halves

MAKER = "Fictional Works"
RPM = math.pi / 30

RATED = {
    "static_torque": 50,
    "dynamic_torque": 40,
    "max_speed": 3000,
    "inertia": 0.002,
    "heat_dissipation": [(0, 100), (1500, 250)],
    "max_energy": 20_000,
    "max_rate": 60,
    "total_work": 6e8,
    "pull_in_time": 0.04,
    "rise_time": 0.1,
}


def unit(role="clutch", model="A", without=(), **ratings):
    """A fully rated dry-plate unit, changed by `ratings`."""
    row = {"maker": MAKER, "model": model, "role": role, "family": "dry_plate", **RATED, **ratings}
    return {name: value for name, value in row.items() if name not in without}


def ask(*rows, **application):
    application = {"function": rows[0]["role"], "speed": 1500, **application}
    return select(application, CatalogTable.from_rows(rows))


def only(*rows, **application):
    """The single candidate, whatever its verdict."""
    answer = ask(*rows, **application)
    [candidate] = answer["candidates"] + answer["rejected"]
    return candidate


def checks(candidate, role=None):
    half = candidate[role] if role else next(iter(halves(candidate).values()))
    return {check["rule"]: check for check in half["checks"]}


def statuses(candidate, role=None):
    return {rule: check["status"] for rule, check in checks(candidate, role).items()}


def results(candidate):
    return next(iter(halves(candidate).values()))["results"]


def order(answer, listed="candidates"):
    return [next(iter(halves(candidate).values()))["model"] for candidate in answer[listed]]
