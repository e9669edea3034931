"""Declares REST operations once, for routing, validation and the OpenAPI document."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import wraps
from os import SEEK_END
from tempfile import SpooledTemporaryFile
from typing import IO, Any, Generic, TypeVar, get_type_hints
from urllib.parse import urlencode

from flask import Blueprint, Response, g, request, url_for
from pydantic import BaseModel
from pydantic_core import to_json
from typing_extensions import TypedDict
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.routing import IntegerConverter, Map
from werkzeug.wsgi import wrap_file

from api.access import LARGEST_BODY, Access, View, allow
from api.documents import read_json
from catalog.storage.paging import Paging
from catalog.tables.base import LARGEST_ID
from selector.errors import Fault, refuse
from selector.quantities.fields import read

API = "/api/v1"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MEDIA_TYPES = {
    "csv": "text/csv",
    "json": "application/json",
    "pdf": "application/pdf",
    "xlsx": XLSX,
    "xml": "application/xml",
    "zip": "application/zip",
}

_LARGEST_IN_MEMORY = 1_000_000
_SENT_AT_ONCE = 256_000

Item = TypeVar("Item")


class Page(TypedDict, Generic[Item]):
    """`next` is the address of the following page."""

    items: list[Item]
    total: int
    next: str | None


class IdConverter(IntegerConverter):
    """`<id:name>` in a route: a number that fits the database's integers."""

    regex = r"[0-9]{1,10}"

    def __init__(self, url_map: Map) -> None:
        super().__init__(url_map, max=LARGEST_ID)


@dataclass(frozen=True)
class Operation:
    """What the OpenAPI document says of a route.

    `answer` is the type of a JSON answer where the view's annotation does not give it, and
    `media` the types of a file. `form` describes a multipart body, and `headers` those
    that are read; only a precondition such as If-Match is required. `parse` reads a JSON body.
    """

    method: str
    path: str
    access: Access
    status: int = 200
    answer: Any = None
    media: Sequence[str] = ()
    examples: Mapping[str, Any] = field(default_factory=dict)
    form: Mapping[str, Any] | None = None
    headers: Mapping[str, str] = field(default_factory=dict)
    largest_body: int = LARGEST_BODY
    parse: Callable[[bytes], Any] = read_json


class Routes(Blueprint):
    """A view's `query` and `body` parameters are read into the models that annotate them."""

    def operation(
        self, method: str, path: str, access: Access, **details: Any
    ) -> Callable[[View], View]:
        operation = Operation(method, path, access, **details)

        def register(view: View) -> View:
            hints = get_type_hints(view)

            @allow(access, operation.largest_body)
            @wraps(view)
            def handle(**arguments: Any) -> Response:
                if "query" in hints:
                    arguments["query"] = _query(hints["query"])
                if "body" in hints:
                    arguments["body"] = read(hints["body"], json_body(operation.parse))
                answer = view(**arguments)
                if isinstance(answer, Response):
                    return answer
                return json_response(answer, operation.status)

            vars(handle).update(operation=operation, hints=hints)
            self.add_url_rule(path, view.__name__, handle, methods=[method])
            return view

        return register


def _query(model: type[BaseModel]) -> BaseModel:
    repeated = (name for name, values in request.args.lists() if len(set(values)) > 1)
    refuse(Fault(name, "This is given twice. Keep one.") for name in repeated)
    return read(model, request.args.to_dict())


def json_body(parse: Callable[[bytes], Any] = read_json) -> Any:
    """The body as it was sent. Any content type will do, as `curl -d` sets the wrong one."""
    if "json_body" not in g:
        data = request.get_data(cache=False)
        if len(data) >= (request.max_content_length or LARGEST_BODY):
            raise RequestEntityTooLarge
        g.json_body = parse(data)
    return g.json_body


def json_response(answer: object, status: int = 200) -> Response:
    if status == 204:
        empty = Response(status=204)
        del empty.headers["Content-Type"]
        return empty
    return Response(to_json(answer, inf_nan_mode="null"), status, mimetype="application/json")


def created(response: Response, endpoint: str, **values: Any) -> Response:
    """Make it a 201, with the address at which `endpoint` reads the new thing."""
    response.status_code = 201
    response.headers["Location"] = url_for(endpoint, **values)
    return response


def download(data: bytes, filename: str) -> Response:
    """The extension gives the media type. The name must be ours, never a user's text."""
    disposition = {"Content-Disposition": f'attachment; filename="{filename}"'}
    return Response(data, headers=disposition, mimetype=MEDIA_TYPES[filename.rpartition(".")[2]])


@contextmanager
def spooled(filename: str = "") -> Iterator[tuple[IO[bytes], Response]]:
    """A file to fill with a large download, or with JSON if it has no name, and its response.

    The answer is whole before it is sent, so that a failure still gets its own status. The
    server then sends it without a thread, however slowly the caller reads.
    """
    response = download(b"", filename) if filename else Response(mimetype="application/json")
    with ExitStack() as unless_sent:
        file = unless_sent.enter_context(SpooledTemporaryFile(_LARGEST_IN_MEMORY))
        yield file, response
        response.content_length = file.seek(0, SEEK_END)
        file.seek(0)
        response.response = wrap_file(request.environ, file, _SENT_AT_ONCE)
        response.direct_passthrough = True
        unless_sent.pop_all()


def page_of(items: list[Item], total: int, paging: Paging) -> Page[Item]:
    following = paging.offset + paging.limit
    query = urlencode(request.args.to_dict() | {"offset": following})
    address = f"{request.script_root}{request.path}?{query}" if following < total else None
    return {"items": items, "total": total, "next": address}
