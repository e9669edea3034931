"""Routes for load balancers and monitoring."""

from typing import Literal

from flask import Response, current_app
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from typing_extensions import TypedDict
from werkzeug.exceptions import Forbidden

from api.access import is_buyer
from api.context import database
from api.operations import Routes
from catalog.storage import schema
from catalog.storage.damage import DamageWatch

routes = Routes("health", __name__)


class Health(TypedDict):
    status: Literal["ok"]


class Readiness(Health):
    catalog_revision: int


@routes.operation("GET", "/healthz", "public")
def check_health() -> Health:
    """Whether the process answers. It does not touch the database."""
    return {"status": "ok"}


@routes.operation("GET", "/readyz", "public")
def check_readiness() -> Readiness:
    """Whether the database answers, is not damaged, and has a schema that this program knows."""
    with database().reading() as connection:
        schema.version_of(connection)
    current_app.extensions.setdefault("damage_watch", DamageWatch(database())).refuse_damaged()
    return {"status": "ok", "catalog_revision": database().revision()}


@routes.operation("GET", "/metrics", "open", media=["text/plain"])
def read_metrics() -> Response:
    """This process's Prometheus metrics."""
    if is_buyer():
        raise Forbidden("The metrics are not part of the catalog.")
    metrics = generate_latest(current_app.extensions["metrics"])
    return Response(metrics, content_type=CONTENT_TYPE_LATEST)
