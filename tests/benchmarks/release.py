"""The engine of release 0.1.0 in a process of its own, to time it in turns with today's."""

import pickle
import subprocess
import sys
from contextlib import contextmanager

from tests.support.processes import ROOT

COMMIT = "64e5773"

_WORKER = """
import gc, pickle, sys, time
from selector.engine import select
from selector.table import CatalogTable

table = CatalogTable.from_rows(pickle.load(sys.stdin.buffer))
gc.collect()
gc.freeze()
while application := pickle.load(sys.stdin.buffer):
    started = time.perf_counter()
    select(application, table)
    print(time.perf_counter() - started, flush=True)
"""


def unpack(folder):
    """False where the checkout lacks that commit."""
    archive = subprocess.run(["git", "archive", COMMIT, "selector"], cwd=ROOT, capture_output=True)
    folder.mkdir(exist_ok=True)
    if archive.returncode == 0:
        subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    return archive.returncode == 0


@contextmanager
def timer(root, rows):
    """Gives a function that answers an application with the code in `root`, in so many seconds."""
    command = [sys.executable, "-W", "ignore", "-c", _WORKER]
    with subprocess.Popen(
        command, cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as worker:

        def send(value):
            pickle.dump(value, worker.stdin)
            worker.stdin.flush()

        def seconds(application):
            send(application)
            return float(worker.stdout.readline())

        send(rows)
        yield seconds
        send(None)
