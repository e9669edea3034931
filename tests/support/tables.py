"""Imports small fictional tables, and reads models back."""

import io

from catalog.models import store
from tests.support.fictional import MAKER

HEADER = "maker,series,model,role,family,static_torque [N*m],max_speed [rpm]"


def brakes(*torques, series="B"):
    lines = (
        f"{MAKER},{series},{series}-{n},brake,dry_plate,{t},3000" for n, t in enumerate(torques, 1)
    )
    return "\n".join([HEADER, *lines])


def post_table(client, text, query="", **fields):
    file = (io.BytesIO(text if isinstance(text, bytes) else text.encode()), "table.csv")
    return client.post(f"/api/v1/imports{query}", data={"file": file, **fields})


def imported(client, text, **fields):
    response = post_table(client, text, **fields)
    assert response.status_code == 200, response.json
    return response.json


def model_named(client, name):
    [model] = client.get("/api/v1/models", query_string={"model": name, "status": "all"}).json[
        "items"
    ]
    return model


def patch(client, name, body):
    model = model_named(client, name)
    return client.patch(
        f"/api/v1/models/{model['id']}", json=body, headers={"If-Match": f'"{model["revision"]}"'}
    )


def all_records(database):
    with database.reading() as connection:
        return store.load(connection, store.all_ids(connection))


def faults(response):
    """A problem document's messages by field."""
    assert response.content_type == "application/problem+json"
    assert response.json["status"] == response.status_code
    return {error["field"]: error["message"] for error in response.json["errors"]}
