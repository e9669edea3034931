"""The selection form with its results, the comparison, and the sheet of an unsaved application."""

from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from api.access import allow, sees_prices
from api.answers import ranked
from api.context import database
from api.examples import APPLICATIONS
from api.web import candidates, comparison, display, supposing
from api.web.forms import application
from api.web.forms.application import LAYOUT
from api.web.forms.form import Form
from api.web.forms.layout import flattened, is_rearranging
from api.web.pages import address, page, without_blanks
from api.web.question import Answered, answered
from api.web.sheet.content import Sheet, calculation_sheet
from api.web.sheet.pdf import pdf_download
from api.web.wording import reworded
from catalog.models.search import maker_names
from selector.errors import InputError
from selector.quantities.fields import read
from selector.request.application import Application
from selector.request.driveline import transmission

routes = Blueprint("web_select", __name__)

_FILLED_IN = (
    *("mechanism.mass", "mechanism.tension", "mechanism.velocity", "mechanism.diameter"),
    *("mechanism.lead", "require.stop_distance"),
    *("speed", "motor.power", "load.inertia", "load.torque", "slip.torque", "duty.rate"),
)


def form_address(typed: dict[str, Any], **others: object) -> str:
    """The form, filled in with an application as the API takes it."""
    units = {"units": "us" if display.chosen().is_us else None}
    return address("web_select.select", [*flattened(typed), *(units | others).items()])


def _examples() -> list[tuple[str, str, str]]:
    examples = []
    for title, typed in APPLICATIONS.items():
        fields = dict(flattened(typed))
        gist = " · ".join(fields[name] for name in _FILLED_IN if name in fields)
        units = {"units": "us"} if "US units" in title else {}
        examples.append((title, display.printed(gist), form_address(typed, **units)))
    return examples


def _part_inertias(typed: dict[str, Any]) -> dict[str, str]:
    """What each row of the inertia builder adds, at the load's shaft."""
    given = read(Application, typed)
    if not (given.load.parts and given.speed):
        return {}
    speed = given.speed / transmission(given.driveline).ratio
    return {
        f"load.parts[{index}]": display.chosen().amount("kgm2", part.inertia_at(speed))
        for index, part in enumerate(given.load.parts)
    }


def _answered(form: Form) -> Answered:
    return supposing.keeping(answered(form), request.args.get("pick"))


def _form_page(form: Form, found: Answered | None = None) -> Response:
    with database().reading() as connection:
        folds = application.folds_for(maker_names(connection), sees_prices())
    results: dict[str, Any] = {}
    if found:
        picked = found.find(request.args.get("pick", ""))
        is_lost = picked is None and "pick" in request.args
        picked = picked or candidates.chosen(found.answer)
        results = {
            "answer": found.answer,
            "application": found.application,
            "picked": picked,
            "pick_is_lost": is_lost,
            "series": found.series_of(picked) if picked else [],
            "row_notes": _part_inertias(found.application),
        }
    return page(
        "select", form=form, fields=application, folds=folds, examples=_examples(), **results
    )


@routes.errorhandler(InputError)
def _back_to_the_form(error: InputError) -> Response:
    return _form_page(LAYOUT.with_faults(LAYOUT.fill(request.args), reworded(error.faults)))


@routes.get("/")
@allow("open")
def select() -> Response:
    form = LAYOUT.fill(request.args)
    if is_rearranging(request.args) or request.args.keys() <= {"units"}:
        return _form_page(form)
    return without_blanks() or _form_page(form, _answered(form))


@routes.get("/compare")
@allow("open")
def compare() -> Response:
    found = _answered(LAYOUT.fill(request.args))
    ticked = (found.find(key) for key in dict.fromkeys(request.args.getlist("compare")))
    chosen = [candidate for candidate in ticked if candidate]
    compared = chosen or [*ranked(found.answer), *found.answer["rejected"]][:3]
    shown = compared[: comparison.MOST_COMPARED]
    return page(
        "compare",
        application=found.application,
        answer=found.answer,
        compared=shown,
        left_out=len(compared) - len(shown),
        groups=list(comparison.groups(shown)) if shown else [],
    )


def _sheet() -> Sheet:
    found = _answered(LAYOUT.fill(request.args))
    candidate = found.picked(request.args.get("pick"))
    return calculation_sheet(found.application, found.answer, candidate, found.series_of(candidate))


@routes.get("/sheet")
@allow("open")
def sheet() -> Response:
    return page("sheet", sheet=_sheet())


@routes.get("/sheet.pdf")
@allow("open")
def sheet_pdf() -> Response:
    return pdf_download(_sheet())
