"""A page for each stand-alone calculation."""

from flask import Blueprint, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from api.access import allow
from api.web import analysis_report
from api.web.forms.analyses import LAYOUTS
from api.web.forms.layout import flattened, is_rearranging
from api.web.pages import page, without_blanks
from selector.components.analyses import ANALYSES
from selector.errors import InputError, refuse
from selector.quantities.fields import read

routes = Blueprint("web_analyses", __name__)


@routes.get("/analyses")
@allow("open")
def index() -> Response:
    return page("analyses", analyses=ANALYSES, report=analysis_report)


@routes.get(f"/analyses/<any({', '.join(map(repr, ANALYSES))}):name>")
@allow("open")
def analyse(name: str) -> Response:
    """With nothing in the address, it shows the worked example."""
    analysis, layout = ANALYSES[name], LAYOUTS[name]
    is_example = not request.args.keys() - {"units"}
    form = layout.fill(MultiDict(list(flattened(analysis.example))) if is_example else request.args)
    result = None
    if not (is_rearranging(request.args) or "blank" in request.args):
        is_filled_in = any(request.args[key] for key in request.args if key != "units")
        if is_filled_in and (tidier := without_blanks()):
            return tidier
        try:
            refuse(form.faults)
            result = analysis.run(read(analysis.request, layout.request(form)))
        except InputError as error:
            form = layout.with_faults(form, error.faults)
    return page(
        "analysis",
        name=name,
        analyses=ANALYSES,
        layout=layout,
        form=form,
        result=result,
        is_example=is_example,
        report=analysis_report,
    )
