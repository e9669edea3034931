"""Real servers on loopback: a selection as the catalog grows, batches, and memory."""

import json
import re
from contextlib import ExitStack, closing
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

from catalog.database import Database
from catalog.models.documents import ModelBody
from catalog.models.editing import change_model
from tests.benchmarks import generated
from tests.benchmarks.measuring import SIZES, in_turns, report, report_ratio
from tests.support.processes import serving

SELECT = "/api/v1/select"
# Each connection waits while the other servers are measured.
_PATIENT = {"CLUTCHWRIGHT_IDLE_SECONDS": "3600"}


def post(connection, path, body):
    connection.request("POST", path, json.dumps(body).encode())
    response = connection.getresponse()
    response.read()
    assert response.status == 200


def run(catalogs):
    with ExitStack() as stack:
        servers = {
            size: stack.enter_context(serving(catalogs.url(size), **_PATIENT))
            for size in (None, *SIZES)
        }
        posts = {
            size: partial(post, stack.enter_context(closing(HTTPConnection(server.url[7:]))))
            for size, server in servers.items()
        }
        selections = [partial(one, SELECT) for one in posts.values()]
        in_turns(selections, generated.applications(10, seed=2))
        builtin, *times = in_turns(selections, generated.applications(200))
        report_ratio("Over HTTP, 1000 models / built-in catalog", times[0], builtin)
        report_ratio("Over HTTP, 10000 models / built-in catalog", times[1], builtin, at_most=3)
        report_ratio("Over HTTP, 100000 / 10000 models", times[2], times[1], at_most=10)
        _select_after_edits(catalogs.url(SIZES[-1]), selections[-1])
        _report_memory(servers[SIZES[-1]].process.pid)
        for size, limit in ((None, 1), (1000, 1), (10_000, 1), (None, 20), (1000, 20)):
            _report_batch(posts[size], size, limit)


def _select_after_edits(url, select):
    """Each edit makes the server rebuild its arrays, which is when it needs the most memory."""
    database = Database(url)
    for number, application in enumerate(generated.applications(5)):
        body = ModelBody(ratings={"clutch": {"note": f"Fictional edit {number}"}})
        change_model(database, 1, body, {str(database.revision())}, "bench")
        select(application)
    database.close()


def _report_memory(pid):
    status = Path(f"/proc/{pid}/status")
    if status.exists():
        peak = int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) * 1024 / 1e6
        report("Peak memory serving 100000 models, MB", peak, "resident", at_most=500)


def _report_batch(send, size, limit):
    works = (
        lambda applications: [send(SELECT, one) for one in applications],
        lambda applications: send(f"{SELECT}/batch", {"applications": applications}),
    )
    lots = [
        [one | {"limit": limit} for one in generated.applications(1000, seed)] for seed in range(3)
    ]
    title = f"1000 requests / one batch, {size or 'built-in'} models, limit {limit}"
    report_ratio(title, *in_turns(works, lots), at_least=3)
