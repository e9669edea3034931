"""A plant's result as a workbook, and a workbook to start from."""

from collections.abc import Callable, Iterator
from typing import Any

from catalog.files.writing import Value, xlsx_bytes
from catalog.plant import Outcome, Plant
from selector.consolidation import Consolidation
from selector.report.answer import Candidate, halves, maker, missing, model_names

Sheet = tuple[list[str], list[list[Value]]]


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.4g}")


def _percent(margin: float | None) -> float | None:
    return None if margin is None else round(100 * margin, 1)


def _of_units(candidate: Candidate, part: Callable[[Any], Any]) -> list[Any]:
    return list(dict.fromkeys(filter(None, map(part, halves(candidate).values()))))


_CHOICE: dict[str, Callable[[Candidate], Value]] = {
    "maker": maker,
    "model": model_names,
    "limiting rule": lambda candidate: candidate["limiting_rule"],
    "margin [%]": lambda candidate: _percent(candidate["margin"]),
}
_DETAILS: dict[str, Callable[[Candidate], Value]] = {
    "life [cycles]": lambda candidate: _rounded(candidate["life_cycles"]),
    "price": lambda candidate: candidate["cost"]["each"] if "cost" in candidate else None,
    "currency": lambda candidate: candidate["cost"]["currency"] if "cost" in candidate else None,
    "missing": lambda candidate: ", ".join(missing(candidate)),
    "notes": lambda candidate: " ".join(
        dict.fromkeys(note for unit in halves(candidate).values() for note in unit["notes"])
    ),
    "source": lambda candidate: "; ".join(_of_units(candidate, lambda unit: unit["source"])),
}


def remark(outcome: Outcome) -> str:
    """Why a row has no choice: its faults, or what would make the nearest miss pass."""
    candidate = outcome.candidate
    if outcome.answer is None:
        return " ".join(
            f"{fault.column or fault.field}: {fault.message}" for fault in outcome.faults
        )
    sentences = list(outcome.answer["warnings"])
    if candidate and candidate["verdict"] == "fail":
        name = f"{maker(candidate)} {model_names(candidate)}"
        sentences.append(f"Nothing passes. The nearest miss is {name}.")
        sentences += [
            f"{check['rule']}: {check['message']} {check['remedy']}"
            for unit in halves(candidate).values()
            for check in unit["checks"]
            if check["status"] == "fail"
        ]
    return " ".join(dict.fromkeys(sentences))


def _place(outcome: Outcome) -> list[Value]:
    row = outcome.row
    return [row.sheet, row.number, row.name]


def _result(outcome: Outcome) -> list[Value]:
    """A miss is named only in the remark, so that nobody orders it from the model column."""
    candidate, answer = outcome.candidate, outcome.answer
    cells: dict[str, Value] = dict.fromkeys(_CHOICE | _DETAILS)
    if candidate:
        shown = ("limiting rule", "margin [%]") if outcome.verdict == "fail" else cells
        cells |= {title: (_CHOICE | _DETAILS)[title](candidate) for title in shown}
    assumed = " ".join(answer["assumptions"]) if answer else None
    return [*_place(outcome), outcome.verdict, *cells.values(), remark(outcome), assumed]


def summary(plant: Plant) -> Iterator[tuple[str, Value]]:
    verdicts = [outcome.verdict for outcome in plant.outcomes]
    yield "Applications", len(verdicts)
    for verdict in ("pass", "unverified", "fail", "error"):
        yield verdict.capitalize(), verdicts.count(verdict)
    if merged := plant.consolidation:
        yield "Models, with each application's smallest pass", merged["models_before"]
        yield "Models after consolidation", len(merged["models"])
        yield (
            "Mean oversize (rated torque over the smallest pass)",
            _rounded(merged["mean_oversize"]),
        )
        yield "Greatest oversize", _rounded(merged["max_oversize"])
        yield "Applications left out, as nothing passes them", len(merged["uncovered"])
    yield "Catalog revision", plant.catalog_revision


def _consolidated(plant: Plant, merged: Consolidation) -> dict[str, Sheet]:
    stock: list[list[Value]] = [
        [m["maker"], m["model"], len(m["applications"])] for m in merged["models"]
    ]
    assigned = [
        [
            *_place(plant.outcomes[assignment["application"]]),
            *(cell(assignment["candidate"]) for cell in _CHOICE.values()),
            _rounded(assignment["oversize"]),
        ]
        for assignment in merged["assignments"]
    ]
    return {
        "Stock": (["maker", "model", "applications"], stock),
        "Consolidated": (["sheet", "row", "name", *_CHOICE, "oversize"], assigned),
    }


def _without_empty_columns(sheet: Sheet) -> Sheet:
    header, rows = sheet
    optional = ("sheet", *_DETAILS)
    kept = [
        i for i, title in enumerate(header) if title not in optional or any(row[i] for row in rows)
    ]
    return [header[i] for i in kept], [[row[i] for i in kept] for row in rows]


def plant_workbook(plant: Plant) -> bytes:
    header = ["sheet", "row", "name", "verdict", *_CHOICE, *_DETAILS, "remark", "assumed"]
    sheets: dict[str, Sheet] = {"Results": (header, list(map(_result, plant.outcomes)))}
    if plant.consolidation:
        sheets |= _consolidated(plant, plant.consolidation)
    lines = [*summary(plant), *(("Warning", str(warning)) for warning in plant.warnings)]
    sheets["Summary"] = ["summary", "value"], list(map(list, lines))
    return xlsx_bytes({name: _without_empty_columns(sheet) for name, sheet in sheets.items()})


_EXAMPLE_ROWS: tuple[dict[str, Value], ...] = (
    {
        "name": "Example: infeed",
        "function": "clutch",
        "speed [rpm]": 1750,
        "motor.power [kW]": 0.75,
        "machine": "conveyor",
    },
    {
        "name": "Example: flywheel",
        "function": "brake",
        "speed [rpm]": 1750,
        "load.inertia [kg*m^2]": 0.5,
        "load.torque [N*m]": 0,
        "duty.rate [1/min]": 0.5,
        "require.stop_time [s]": 3,
        "require.life": "50000 cycles",
    },
)


def plant_template() -> bytes:
    header = list(dict.fromkeys(title for row in _EXAMPLE_ROWS for title in row))
    header += ["require.engage_time [s]", "safety_factor", "engagement", "filter.maker"]
    return xlsx_bytes({"Plant": (header, [list(map(row.get, header)) for row in _EXAMPLE_ROWS])})
