"""Records this version's backup and how it reads back, its OpenAPI document, names and flags.

Run it once for a release. What an earlier release recorded is never changed.
"""

import gzip
import json
import tempfile
from importlib.metadata import version
from pathlib import Path

from api.app import create_app
from api.cli import main
from api.examples import APPLICATIONS
from api.settings import Settings
from catalog.access.tokens import NewToken, create_token
from catalog.database import Database
from catalog.models.demo import MAKER, demo_rows
from catalog.models.importer import import_rows
from catalog.procurement.price_lists.demo_prices import add_demo_prices
from catalog.storage.backup import back_up
from tests.compatibility.names import command_flags, python_names
from tests.support.processes import ROOT

RELEASES = Path(__file__).parent / "releases"
BUYER = {"name": "Fictional Works", "identity": "fictional", "secret": "a fictional secret"}

_EDIT = {"ratings": {"clutch": {"note": "=Fictional; 架空", "max_rate": "90/h"}}}
_LINES = [{"selection_id": n} for n in (1, 2)]
_LINES += [{"maker": MAKER, "model": "DEMO-B-10", "quantity": 12}]
_HOIST = APPLICATIONS["Hoist that stops within 150 mm"] | {
    "limit": 2,
    "filter": {"model": ["DEMO-S-32"]},
    "supposed": [{"maker": MAKER, "model": "DEMO-S-32", "ratings": {"max_speed": "3000 rpm"}}],
}
_TABLE = {
    "text": "Type\tTorque [Nm]\tHeat dissipation [W]\nFP-1\t12\t90",
    "mapping": json.dumps({"Torque [Nm]": "dynamic_torque"}),
    "defaults": json.dumps({"maker": "Fictional Powder", "role": "brake", "family": "powder"}),
}
_PRICES = {
    "text": "Model;Price [EUR];Price per;Order multiple\nFP-1;4400;100;10",
    "supplier": "Fictional Packs",
}
_FORMS = (("imports", _TABLE), ("offers/imports", _PRICES))
# The built-in models come first, and the fictional range after them.
_WRITES = (
    ("PATCH", "models/224", _EDIT),
    ("DELETE", "models/225", None),
    ("POST", "makers/rename", {"maker": "Fictional Powder", "to": "Fictional Tension"}),
    ("POST", "selections", APPLICATIONS["Clutch and brake that index for a year"] | {"limit": 2}),
    ("POST", "selections", _HOIST),
    ("POST", "exchange-rates", {"base": "EUR", "quote": "USD", "rate": "1.10"}),
    ("POST", "requisitions", {"name": "Fictional spares", "lines": _LINES}),
    ("POST", "buyers", BUYER | {"supplier_id": 1}),
)
_READS = (
    "models?status=all&sort=id&limit=1000",
    "models/224/history",
    "makers",
    "mappings",
    "imports?of=all",
    "selections/1",
    "selections/2",
    "tokens",
    "suppliers",
    "offers?limit=1000",
    "exchange-rates",
    "requisitions/1",
    "buyers",
)


def record(folder, database):
    import_rows(database, demo_rows(), "keeper", "Fictional example range")
    add_demo_prices(database, "keeper")
    token = create_token(database, NewToken(name="keeper", role="admin"))["token"]
    client = create_app(database, Settings()).test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {token}"
    for path, form in _FORMS:
        response = client.post(f"/api/v1/{path}", data=form)
        assert response.status_code < 300, response.text
    for method, path, body in _WRITES:
        response = client.open(
            f"/api/v1/{path}", method=method, json=body, headers={"If-Match": "*"}
        )
        assert response.status_code < 300, response.text
    backup = Path(database.url.database).with_name("backup")
    back_up(database, backup)
    # The token opens only this recorded backup.
    reads = {"token": token, "reads": {path: client.get(f"/api/v1/{path}").json for path in _READS}}
    folder.mkdir(parents=True)
    (folder / "backup.sqlite3.gz").write_bytes(gzip.compress(backup.read_bytes()))
    (folder / "reads.json.gz").write_bytes(gzip.compress(json.dumps(reads).encode()))
    (folder / "openapi.json").write_bytes(client.get("/api/v1/openapi.json").data)
    names = {"python": python_names(ROOT), "commands": command_flags(main)}
    (folder / "names.json").write_text(json.dumps(names, separators=(",", ":")), "utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        opened = Database.open(f"sqlite:///{scratch}/catalog.sqlite3")
        record(RELEASES / version("clutchwright"), opened)
        opened.close()
