"""The memory that one request without a token adds to a real server, which runs under a cap."""

import io
import json
import re
import sys
import time
import zipfile
from contextlib import closing
from http.client import HTTPConnection
from itertools import product
from pathlib import Path
from string import ascii_letters

from urllib3 import encode_multipart_formdata

from api.examples import APPLICATIONS
from catalog.files.writing import csv_bytes
from catalog.plant.workbook import plant_template
from tests.benchmarks import generated
from tests.benchmarks.measuring import report
from tests.support.processes import serving

MOST_ADDED_MB = 300
API = "/api/v1"
BRAKE = {"function": "brake", "speed": 1450, "motor": {"power": 1.5}}
# Each load case of each half at both ends of the friction, and nearly every model unverified.
_EVERY_END = {"function": "clutch_brake", "friction_tolerance": 0.1, "switching": "ac"}
ANSWERED, REFUSED = {200}, {400, 413, 422}


def as_json(path, body):
    return "POST", API + path, json.dumps(body, separators=(",", ":")).encode(), {}


def batch(applications, **options):
    return as_json("/select/batch", {"applications": applications, **options})


def form(path, **fields):
    body, kind = encode_multipart_formdata(fields)
    return "POST", path, body, {"Content-Type": kind}


def encoded(body):
    return "POST", "/plant", body, {"Content-Type": "application/x-www-form-urlencoded"}


def plant(data, name="plant.csv", path=f"{API}/select/plant", **options):
    return form(path, file=(name, data), **options)


def get(path):
    return "GET", path, None, {}


def plant_table(rows, limit):
    header = ["function", "speed [rpm]", "power [kW]", "inertia [kg*m^2]", "rate [1/min]", "limit"]
    cells = (
        [one["function"], round(one["speed"]), one["motor"]["power"], 0.02, 2, limit]
        for one in generated.applications(rows)
    )
    return csv_bytes(header, cells)


def workbook_of_styles(count):
    styles = "<styleSheet><cellXfs>" + '<xf numFmtId="0"/>' * count + "</cellXfs></styleSheet>"
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(plant_template())) as source,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            target.writestr(name, styles if name == "xl/styles.xml" else source.read(name))
    return packed.getvalue()


def words(count):
    letters = product(ascii_letters, repeat=4)
    return ["".join(next(letters)) for _ in range(count)]


def examples(count):
    """Every kind of application that the manual shows, mechanisms among them."""
    kinds = list(APPLICATIONS.values())
    return [kinds[index % len(kinds)] for index in range(count)]


def with_parts(count):
    parts = [{"shape": "cylinder", "mass": 1.5, "diameter": 0.1}] * 38
    return [BRAKE | {"load": {"parts": parts}}] * count


# Title, models in the catalog, the statuses that are right, and the request.
CASES = [
    (
        "Batch of 400 at limit 500",
        10_000,
        ANSWERED,
        lambda: batch(generated.applications(400), limit=500),
    ),
    (
        "Batch of 40 examples at limit 500",
        100_000,
        ANSWERED,
        lambda: batch(examples(40), limit=500),
    ),
    (
        "Batch of 40 hoists at limit 500",
        1000,
        ANSWERED,
        lambda: batch([one | _EVERY_END for one in generated.hoists(40)], limit=500),
    ),
    ("Batch of 4000 at limit 500", 1000, REFUSED, lambda: batch([BRAKE] * 4000, limit=500)),
    ("Batch of 1000 at limit 20", 1000, ANSWERED, lambda: batch(generated.applications(1000))),
    ("Batch of 10000 at limit 20", 1000, ANSWERED, lambda: batch(generated.applications(10_000))),
    (
        "Batch of 10000, consolidated",
        100_000,
        ANSWERED,
        lambda: batch(generated.applications(10_000), limit=1, consolidate=True),
    ),
    (
        "Batch of 20 MB of parts, consolidated",
        1000,
        ANSWERED,
        lambda: batch(with_parts(10_000), limit=1, consolidate=True),
    ),
    ("Batch of 20 MB of empty objects", 1000, REFUSED, lambda: batch([[{}] * 6_500_000])),
    (
        "Batch of 20 MB of unknown keys",
        1000,
        ANSWERED,
        lambda: batch([dict.fromkeys(words(110_000), 0)] * 20, consolidate=True),
    ),
    (
        "Selection of pairs at limit 500",
        100_000,
        ANSWERED,
        lambda: as_json(
            "/select", generated.applications(1, functions=["clutch_brake"])[0] | {"limit": 500}
        ),
    ),
    (
        "Selection of hoist pairs at limit 500",
        100_000,
        ANSWERED,
        lambda: as_json("/select", generated.hoists(1)[0] | _EVERY_END | {"limit": 500}),
    ),
    (
        "Selection with 1 MB of wrong names",
        1000,
        REFUSED,
        lambda: as_json("/select", BRAKE | {"filter": {"maker": [0] * 490_000}}),
    ),
    (
        "Analysis with 1 MB of empty parts",
        1000,
        REFUSED,
        lambda: as_json("/analyses/inertia", {"speed": 1, "parts": [{}] * 330_000}),
    ),
    ("Plant of 400 at limit 500", 10_000, ANSWERED, lambda: plant(plant_table(400, 500))),
    (
        "Plant of 4000 at limit 500",
        10_000,
        ANSWERED | REFUSED,
        lambda: plant(plant_table(4000, 500)),
    ),
    (
        "Plant of 10000 on the page, consolidated",
        10_000,
        ANSWERED,
        lambda: plant(plant_table(10_000, 1), path="/plant", consolidate="true"),
    ),
    (
        "Plant of 50 MB",
        1000,
        REFUSED,
        lambda: plant(b"function,speed" + (b"\n" + b"ab," * 70) * 240_000),
    ),
    (
        "Plant of 50 MB, pasted",
        1000,
        REFUSED,
        lambda: form(f"{API}/select/plant", text="\U0001f600" + "ab,\n" * 12_000_000),
    ),
    (
        "Plant workbook of 2 million styles",
        1000,
        ANSWERED | REFUSED,
        lambda: plant(workbook_of_styles(2_000_000), "plant.xlsx"),
    ),
    (
        "Plant workbook of 20 million styles",
        1000,
        ANSWERED | REFUSED,
        lambda: plant(workbook_of_styles(20_000_000), "plant.xlsx"),
    ),
    ("Plant form of 3 MB of fields", 1000, REFUSED, lambda: encoded(b"a=b&" * 740_000)),
    ("Plant form of 3 MB of escapes", 1000, REFUSED, lambda: encoded(b"text=" + b"%41," * 740_000)),
    (
        "Plant form of 3 MB of quotes",
        1000,
        REFUSED,
        lambda: form("/plant", text="\U0001f600" + '"' * 2_990_000),
    ),
    ("Plant form of 50 MB of fields", 1000, REFUSED, lambda: encoded(b"a=b&" * 12_500_000)),
    (
        "cXML of 1 MB of elements",
        1000,
        ANSWERED,
        lambda: ("POST", "/punchout/cxml", b"<cXML>" + b"<a/>" * 250_000 + b"</cXML>", {}),
    ),
    ("Export as CSV", 100_000, ANSWERED, lambda: get(f"{API}/exports/catalog.csv")),
    ("Export as JSON", 100_000, ANSWERED, lambda: get(f"{API}/exports/catalog.json")),
    ("Export as XLSX", 100_000, ANSWERED, lambda: get(f"{API}/exports/catalog.xlsx")),
    ("List of 1000 models", 100_000, ANSWERED, lambda: get(f"{API}/models?limit=1000")),
    ("List of 1000 changes", 100_000, ANSWERED, lambda: get(f"{API}/changes?limit=1000")),
    (
        "List of replacements",
        100_000,
        ANSWERED,
        lambda: get(f"{API}/models/1/replacements?limit=1000"),
    ),
    ("Page of the catalog", 100_000, ANSWERED, lambda: get("/models")),
    (
        "Page of pairs at limit 500",
        100_000,
        ANSWERED,
        lambda: get(
            "/?function=clutch_brake&speed=1450&motor.power=1.5&load.inertia=0.02&duty.rate=2&limit=500"
        ),
    ),
    (
        "Page as a PDF sheet",
        100_000,
        ANSWERED,
        lambda: get("/sheet.pdf?function=brake&speed=1450&motor.power=1.5"),
    ),
]


def run(catalogs, only=""):
    if sys.platform != "linux":
        print("The memory of requests is measured only on Linux.")
        return
    for title, size, right, request in CASES:
        if re.search(only, title):
            with serving(catalogs.url(size)) as server:
                added, status, detail = measure(server, request())
            detail = f"{size} models; status {status}, {detail}"
            report(
                f"{title}, MB added", added, detail, at_most=MOST_ADDED_MB, holds=status in right
            )


def measure(server, request):
    """Each request has a new server, since an old one would use again what it has freed."""
    import resource

    pid = server.process.pid
    send(server, as_json("/select", BRAKE))
    # The cap counts memory that is reserved and never used too, so it has some room.
    cap = (megabytes(pid, "VmData") + 2 * MOST_ADDED_MB) * 1e6
    resource.prlimit(pid, resource.RLIMIT_DATA, (int(cap), int(cap)))
    Path(f"/proc/{pid}/clear_refs").write_text("5")  # Starts the peak afresh.
    before, started = megabytes(pid, "VmRSS"), time.perf_counter()
    try:
        status, length = send(server, request)
    except OSError:
        return float("inf"), None, "the server died"
    detail = f"{length / 1e6:.1f} MB in {time.perf_counter() - started:.1f} s"
    return megabytes(pid, "VmHWM") - before, status, detail


def send(server, request):
    with closing(HTTPConnection(server.url.removeprefix("http://"), timeout=1800)) as connection:
        connection.request(*request)
        response = connection.getresponse()
        return response.status, sum(map(len, iter(lambda: response.read(2**20), b"")))


def megabytes(pid, name):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.search(rf"{name}:\s*(\d+)", status)[1]) * 1024 / 1e6
