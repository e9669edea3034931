"""A client that openapi-python-client generates from our document works against the server."""

import importlib
import json
import os
import subprocess
import sys
from collections import Counter
from io import BytesIO
from pathlib import Path
from typing import Annotated, Generic, Literal, TypeVar

import pytest
from flask import Flask
from pydantic import BaseModel, Field, create_model

from api.openapi import openapi_document
from api.openapi_schemas import within
from api.operations import Routes
from tests.catalog.procurement.shop import APPLICATION, offer
from tests.support.processes import serving

Item = TypeVar("Item")


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture
def generate(tmp_path, monkeypatch):
    """Gives a function that imports a module of the generated package."""

    def run(document):
        (tmp_path / "openapi.json").write_text(json.dumps(document))
        # The hooks only reformat the code.
        (tmp_path / "settings.json").write_text('{"post_hooks": []}')
        flags = "--path openapi.json --config settings.json --meta none --output-path made"
        command = [sys.executable, "-m", "openapi_python_client", "generate", "--fail-on-warning"]
        done = subprocess.run(
            [*command, *flags.split()], cwd=tmp_path, capture_output=True, text=True
        )
        assert (done.returncode, done.stderr.strip()) == (0, ""), done.stdout
        monkeypatch.syspath_prepend(os.fspath(tmp_path))
        return lambda name: importlib.import_module(f"made.{name}")

    yield run
    for name in [name for name in sys.modules if name.partition(".")[0] == "made"]:
        del sys.modules[name]


def test_no_schema_has_a_default_and_no_two_have_one_title(client):
    components = client.get("/api/v1/openapi.json").json["components"]["schemas"]
    schemas = [schema for component in components.values() for schema in within(component)]
    assert [schema for schema in schemas if "default" in schema] == []
    assert max(Counter(it["title"] for it in components.values()).values()) == 1
    assert components["OfferBody"]["properties"]["min_order"]["description"] == "By default 1."


@pytest.mark.usefixtures("demo")
def test_it_selects_lists_patches_and_makes_a_requisition(
    client, database, database_url, token_for, generate
):
    stored = offer(database, "DEMO-C-10", {1: "100", 10: "90"}, min_order=4, order_multiple=2)
    document = client.get("/api/v1/openapi.json").json
    module = generate(document)
    models = module("models")
    operations = {
        path.stem: module(f"api.{path.parent.name}.{path.stem}")
        for path in Path(module("api").__file__).parent.glob("*/[a-z]*.py")
    }
    assert len(operations) == sum(map(len, document["paths"].values()))

    signed = module("client").AuthenticatedClient
    with serving(database_url) as server, signed(server.url, token_for("admin")) as own:

        def call(name, *path, **arguments):
            answer = operations[name].sync_detailed(*path, client=own, **arguments)
            assert answer.status_code < 300, answer.content
            return answer.parsed

        application = models.Application.from_dict(APPLICATION)
        selection = call("select", body=application)
        assert (
            selection.to_dict()["assumptions"]
            == (
                own.get_httpx_client()
                .post("/api/v1/select", json=APPLICATION)
                .json()["assumptions"]
            )
        )
        assert selection.candidates[0].clutch.model == "DEMO-C-10"

        revision = f'"{stored["revision"]}"'
        body = models.OfferBody(lead_time_days=9)
        patched = call("change_offer", stored["id"], body=body, if_match=revision)
        assert (patched.lead_time_days, patched.min_order, patched.order_multiple) == (9, 4, 2)
        assert [step.price for step in patched.prices] == ["100.00", "90.00"]

        saved = call(
            "save_selection", body=models.SelectionToSave(name="A", application=application)
        )
        lines = [models.LineBody(selection_id=saved.id, quantity=11)]
        made = call("create_requisition", body=models.RequisitionBody(lines=lines))
        # Eleven are raised to twelve, at the price from ten.
        assert made.lines[0].total == "1080.00"

        for path, methods in document["paths"].items():
            name = methods.get("get", {}).get("operationId", "")
            if name.startswith("list_") and "{" not in path:
                page = call(name)
                assert page.total == own.get_httpx_client().get(path).json()["total"], name
        assert [it.part_number for it in call("list_offers", q="democ10").items] == ["DEMO-C-10"]

        assert call("download_template").payload.read(2) == b"PK"
        file = module("types").File(BytesIO(b"Model,Price EUR\nDEMO-C-20,5"), "prices.csv")
        form = models.ImportPriceListBody(file=file, supplier="Fictional A")
        assert call("import_price_list", body=form).created == 1


def test_schemas_of_kinds_that_we_may_add_are_generated_too(generate):
    class Box(BaseModel, Generic[Item]):
        item: Item

    class Hoist(BaseModel):
        kind: Literal["hoist"]
        ratio: float = 1

    class Belt(BaseModel):
        kind: Literal["belt"]

    class BodyMode(BaseModel):
        default: int = 3

    namesake = create_model("Belt", width=(int, 2), __module__="elsewhere")

    class Body(BaseModel):
        drive: Annotated[Hoist | Belt, Field(discriminator="kind")] | None = None
        mode: Literal["fast", "slow"] = "fast"
        detail: BodyMode = BodyMode()
        boxes: list[Box[int]] | Box[str] | None = None
        other: namesake | None = None

    app, routes = Flask(__name__), Routes("things", __name__)

    @routes.operation("PATCH", "/things", "open")
    def change(body: Body) -> Body:
        """Change."""

    app.register_blueprint(routes)
    models = generate(openapi_document(app))("models")
    assert models.Body(drive=models.Hoist(kind="hoist")).to_dict() == {"drive": {"kind": "hoist"}}
    assert models.BodyMode(default=4).to_dict() == {"default": 4}
