"""Refuses a foreign Host header, by which another site's page could reach a local service."""

import re
from ipaddress import ip_address

from flask import request
from werkzeug.exceptions import BadRequest

from api.context import settings
from selector.errors import quoted

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+?)\.?)(?::[0-9]*)?", re.ASCII)


def is_loopback(name: str) -> bool:
    try:
        return ip_address(name).is_loopback
    except ValueError:
        return f".{name}".endswith(".localhost")


def refuse_foreign_host() -> None:
    allowed, header = settings().allowed_hosts, request.headers.get("Host")
    # No browser leaves the header out, but some health checks do.
    if not allowed or "*" in allowed or header is None:
        return
    found = _HOST.fullmatch(header.lower())
    name = found[1] or found[2] if found else ""
    if not (is_loopback(name) or name in allowed):
        raise BadRequest(
            f"This service does not answer to the host {quoted(header)}. Use localhost, "
            "or ask the operator to add the name to CLUTCHWRIGHT_ALLOWED_HOSTS."
        )
