"""Sets a calculation sheet with typst, which gets every text as data and none as markup."""

import json
from dataclasses import asdict
from functools import cache
from importlib.resources import files
from types import ModuleType
from typing import Any

from flask import Response
from werkzeug import exceptions

from api.operations import download
from api.web.sheet.content import Sheet


def _typst() -> ModuleType:
    try:
        import typst
    except ImportError:
        raise exceptions.NotImplemented(
            "This server cannot make PDFs: install Clutchwright there with its pdf extra. "
            "Until then, print the sheet's page from the browser."
        ) from None
    return typst


@cache
def _fonts() -> Any:
    """Finding the system's fonts takes longer than setting a sheet."""
    return _typst().Fonts()


def _named(value: Any) -> Any:
    """JSON would turn a named tuple into a list."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: _named(member) for key, member in value.items()}
    return [_named(member) for member in value] if isinstance(value, list) else value


def pdf_download(sheet: Sheet) -> Response:
    source = files(__package__).joinpath("sheet.typ").read_bytes()
    inputs = {"sheet": json.dumps(_named(asdict(sheet)))}
    document = _typst().compile(source, font_paths=_fonts(), sys_inputs=inputs)
    return download(document, "calculation-sheet.pdf")
