"""Turns every error into an RFC 9457 problem document."""

import errno
import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import NotRequired

from flask import Response, current_app, g, request
from pydantic_core import to_json
from sqlalchemy import exc
from typing_extensions import TypedDict
from werkzeug.exceptions import HTTPException

from api.documents import UnreadableError
from catalog import errors
from selector.errors import Fault, InputError, TooLargeError

PROBLEM_JSON = "application/problem+json"

log = logging.getLogger("clutchwright")

_STATUS_OF: dict[type[Exception], int] = {
    TooLargeError: 413,
    UnreadableError: 400,
    InputError: 422,
    errors.NotFoundError: 404,
    errors.StaleError: 412,
    errors.ConflictError: 409,
    errors.ThrottledError: 429,
    errors.UnusableDatabaseError: 503,
}
_DATABASE_IS_AWAY = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
_OUT_OF_ROOM = (errno.ENOSPC, errno.EMFILE, errno.ENFILE, errno.ENOMEM)


class FieldError(TypedDict):
    field: str
    message: str
    sheet: NotRequired[str]
    row: NotRequired[int]
    column: NotRequired[str]
    value: NotRequired[str]


class ProblemDocument(TypedDict):
    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError]


@dataclass(frozen=True)
class Problem:
    status: int
    detail: str
    faults: Sequence[Fault] = ()
    headers: dict[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return HTTPStatus(self.status).phrase

    def document(self) -> dict[str, object]:
        return {
            "type": "about:blank",
            "title": self.title,
            "status": self.status,
            "detail": self.detail,
            "errors": [fault.as_dict() for fault in self.faults],
        }


def problem_of(error: Exception) -> Problem:
    """Logs what is the service's own fault."""
    status = next((code for kind, code in _STATUS_OF.items() if isinstance(error, kind)), None)
    if isinstance(error, InputError) and status:
        faults = [f if f.field else Fault("body", f.message) for f in error.faults]
        more = f" And {len(faults) - 1} more." if len(faults) > 1 else ""
        return Problem(status, f"{faults[0]}{more}", faults)
    if isinstance(error, errors.ThrottledError):
        return Problem(429, str(error), headers={"Retry-After": str(error.seconds)})
    if isinstance(error, errors.BusyError):
        return Problem(503, str(error), headers={"Retry-After": str(error.seconds)})
    if status:
        return Problem(status, str(error))
    if isinstance(error, HTTPException):
        return _http_problem(error)
    if isinstance(error, _DATABASE_IS_AWAY) or getattr(error, "connection_invalidated", False):
        log.warning("The database is not available: %s", getattr(error, "orig", error))
        detail = "The database is busy or cannot be reached. Try again shortly."
        return Problem(503, detail, headers={"Retry-After": "5"})
    if isinstance(error, MemoryError) or getattr(error, "errno", None) in _OUT_OF_ROOM:
        log.warning("The machine has run out of memory, disk space or open files: %r", error)
        detail = "The service has no room for this request now. Try again later."
        return Problem(503, detail, headers={"Retry-After": "30"})
    log.error("The request failed", exc_info=error)
    return Problem(500, f"The service failed. Its log has the cause, under {g.get('request_id')}.")


def _http_problem(error: HTTPException) -> Problem:
    headers = {name: value for name, value in error.get_headers() if name != "Content-Type"}
    if error.code == 413:
        detail = (
            f"The request is too large: the limit here is {request.max_content_length:,} bytes."
        )
        return Problem(413, detail, [Fault("body", detail)])
    return Problem(error.code or 500, error.description or error.name, headers=headers)


def answer_with_problem(error: Exception) -> Response:
    """A browser outside the API gets the page that `extensions["error_page"]` draws."""
    problem = problem_of(error)
    page: Callable[[Problem], Response] | None = current_app.extensions.get("error_page")
    wants_page = "text/html" in request.accept_mimetypes.values()
    if page and wants_page and not request.path.startswith("/api/"):
        return page(problem)
    return Response(to_json(problem.document()), problem.status, problem.headers, PROBLEM_JSON)
