"""ETags and If-Match, so that two editors cannot overwrite each other."""

from collections.abc import Container, Mapping
from typing import Any

from flask import Response, request
from werkzeug.exceptions import PreconditionRequired

from api.operations import json_response

IF_MATCH = {"If-Match": "The ETag that it had when it was read."}


def tagged(thing: Mapping[str, Any]) -> Response:
    """The thing as JSON, with its revision as the ETag."""
    response = json_response(thing)
    response.set_etag(str(thing["revision"]))
    return response


def seen() -> Container[str]:
    """The revisions that the caller says it has read."""
    if not request.if_match:
        raise PreconditionRequired("Send If-Match with the ETag that this had when you read it.")
    return request.if_match
