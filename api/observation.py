"""Request ids, structured logs and Prometheus metrics."""

import json
import logging
import re
import sys
import time
import uuid
from datetime import UTC, datetime

from flask import Flask, Response, g, has_request_context, request
from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector

_SAFE_ID = re.compile(r"[\w.-]{1,100}", re.ASCII)
_METHODS = ("GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE")

log = logging.getLogger("clutchwright.requests")


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if has_request_context():
            entry["request_id"] = g.get("request_id")
        if record.exc_info:
            entry["error"] = self.formatException(record.exc_info)
        return json.dumps(entry)


class ReadableLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = record.getMessage()
        if fields := getattr(record, "fields", None):
            text = "{status} {method} {route}  {ms:.0f} ms".format_map(fields)
            text += f"  {fields['user']}" if fields["user"] else ""
        if record.levelno > logging.INFO:
            text = f"{record.levelname.capitalize()}: {text}"
            text += f" (request {g.get('request_id')})" if has_request_context() else ""
        cause = self.formatException(record.exc_info).splitlines() if record.exc_info else []
        lines = [f"{self.formatTime(record, '%H:%M:%S')} {text}", *cause]
        # A user's text can neither steer the terminal nor pass for a line of its own.
        return "\n    ".join("".join(c if c.isprintable() else " " for c in it) for it in lines)


def start_logging() -> None:
    """For a person at a terminal, and otherwise for a program."""
    _log_as(ReadableLines() if sys.stderr and sys.stderr.isatty() else JsonLines())


def log_as_json_lines() -> None:
    _log_as(JsonLines())


def _log_as(formatter: logging.Formatter) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(formatter)
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("clutchwright").setLevel(logging.INFO)
    # It warns whenever a request waits for a thread, which is ordinary.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


def observe(app: Flask) -> None:
    registry = app.extensions["metrics"] = CollectorRegistry()
    ProcessCollector(registry=registry)
    labels = ("method", "route")
    requests = Counter(
        "clutchwright_requests", "Requests answered.", (*labels, "status"), registry=registry
    )
    durations = Histogram(
        "clutchwright_request_seconds", "Time to answer.", labels, registry=registry
    )

    @app.before_request
    def start() -> None:
        given = request.headers.get("X-Request-ID", "")
        g.request_id = given if _SAFE_ID.fullmatch(given) else uuid.uuid4().hex
        g.started = time.perf_counter()

    @app.after_request
    def finish(response: Response) -> Response:
        # The route's pattern, never the address: links and queries can hold secrets.
        route = request.url_rule.rule if request.url_rule else "unknown"
        method = request.method if request.method in _METHODS else "other"
        seconds = time.perf_counter() - g.started
        requests.labels(method, route, response.status_code).inc()
        durations.labels(method, route).observe(seconds)
        fields = {
            "method": method,
            "route": route,
            "status": response.status_code,
            "ms": round(seconds * 1000, 1),
            "user": g.user.name if g.get("user") else None,
        }
        log.info("request", extra={"fields": fields})
        response.headers["X-Request-ID"] = g.request_id
        return response
