"""The stand-alone calculations."""

from typing import Any

from api.operations import API, Routes
from selector.components.analyses import ANALYSES, Analysis

routes = Routes("analyses", __name__)


def _add_route(name: str, analysis: Analysis) -> None:
    def analyse(body: Any) -> Any:
        return analysis.run(body)

    analyse.__name__ = f"analyse_{name.replace('-', '_')}"
    analyse.__doc__ = analysis.title
    analyse.__annotations__ = {"body": analysis.request, "return": analysis.result}
    examples = {analysis.title: analysis.example}
    routes.operation("POST", f"{API}/analyses/{name}", "open", examples=examples)(analyse)


for _name, _analysis in ANALYSES.items():
    _add_route(_name, _analysis)
