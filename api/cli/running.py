"""What all commands share: the database, files, output, and errors without tracebacks."""

import atexit
import gc
import getpass
import io
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from catalog.errors import CatalogError
from selector.errors import Fault, InputError, TooLargeError

if TYPE_CHECKING:
    from catalog.database import Database

BAD_INPUT = 2
LARGEST_DOCUMENT = 20 * 2**20

EXISTING_FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
NEW_FILE = click.Path(dir_okay=False, writable=True, path_type=Path)


class Program(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        if not arguments and options.get("args") is None and sys.argv[1:2] == ["select"]:
            _spare_the_collector()
        # On Windows click would expand $, %, ~ and * in every argument, secrets included.
        options.setdefault("windows_expand_args", False)
        return super().main(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        # A Windows pipe is not UTF-8, and must not turn a model's name into a crash.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise
        except (InputError, CatalogError) as error:
            message = str(error)
        except OSError as error:
            message = f"{error.filename or 'A file'}: {error.strerror or error}."
        except Exception as error:
            if not (message := _database_failure(error, ctx)):
                raise
        for line in message.splitlines():
            click.echo(f"Error: {printable(line)}", err=True)
        raise click.exceptions.Exit(BAD_INPUT)


def _spare_the_collector() -> None:
    """Most of a short run is imports, whose objects live to the end and need no collecting."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def _database_failure(error: Exception, context: click.Context) -> str:
    from sqlalchemy.exc import DBAPIError

    database = context.meta.get("database")
    return database.describe_failure(error) if database and isinstance(error, DBAPIError) else ""


def open_database(with_builtin: bool = True) -> "Database":
    """The environment's database, closed when the command ends."""
    from catalog.database import Database

    context = click.get_current_context()
    database = context.meta["database"] = Database.open(with_builtin=with_builtin)
    context.call_on_close(database.close)
    return database


def actor() -> str:
    """The name for the history."""
    try:
        return f"{getpass.getuser()} (command line)"
    except (KeyError, OSError):
        return "command line"


def printable(text: object) -> str:
    """Users' text cannot steer the terminal."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in str(text))


def read_file(path: Path, largest: int) -> bytes:
    with click.open_file(str(path), "rb") as file:
        data: bytes = file.read(largest + 1)
    if len(data) > largest:
        raise TooLargeError(Fault(path.name, f"The file is larger than {largest // 2**20} MB."))
    return data


def read_document(path: Path) -> Any:
    """A JSON or TOML file; `-` is standard input."""
    from api.documents import read_json, read_toml

    data = read_file(path, LARGEST_DOCUMENT)
    opening = data.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]
    is_toml = path.suffix.lower() == ".toml" or (path.suffix.lower() != ".json" and opening != b"{")
    return read_toml(data, path.name) if is_toml else read_json(data, path.name)


def write_file(path: Path, data: bytes) -> None:
    """The file appears whole, or not at all."""
    refuse_missing_folder(path)
    with TemporaryDirectory(dir=path.parent) as folder:
        partial = Path(folder, path.name)
        partial.write_bytes(data)
        os.replace(partial, path)


def refuse_missing_folder(path: Path) -> None:
    if not path.parent.is_dir():
        raise InputError(Fault(str(path), "Its folder does not exist."))


def echo_json(answer: object) -> None:
    from pydantic_core import to_json

    click.echo(to_json(answer, indent=2, inf_nan_mode="null"))
