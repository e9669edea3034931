"""How long `clutchwright select` takes, against importing the libraries that it cannot lack."""

import os
import statistics
import subprocess
import sys
import time

from tests.benchmarks.measuring import report_ratio
from tests.support.processes import ROOT

LIBRARIES = ["-c", "import numpy, pydantic, sqlalchemy"]
SELECT = ["-m", "api", "select", "--function", "brake", "--speed", "1450", "--power", "1.5"]
ROUNDS = 9


def run(catalogs, rounds=ROUNDS):
    # Compiled once and kept, as pip does when it installs.
    environment = os.environ | {
        "CLUTCHWRIGHT_DATABASE_URL": catalogs.url(None),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(catalogs.folder / "compiled"),
    }
    commands = (LIBRARIES, SELECT, [*SELECT, "--json"])
    _, *times = [[_seconds(one, environment) for one in commands] for _ in range(rounds + 1)]
    libraries, table, as_json = map(statistics.median, zip(*times, strict=True))
    title = "import of numpy, pydantic, SQLAlchemy"
    report_ratio(f"`select` / {title}", table, libraries, at_most=1.8)
    report_ratio(f"`select --json` / {title}", as_json, libraries, at_most=1.8)


def _seconds(arguments, environment):
    """CPU time, which other work on the machine disturbs less. Windows gives only the clock's."""
    before, started = os.times(), time.perf_counter()
    command = [sys.executable, *arguments]
    subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL, check=True)
    after = os.times()
    user = after.children_user - before.children_user
    return user + after.children_system - before.children_system or time.perf_counter() - started
