"""A plant's result as a workbook, and a workbook to start from."""

from collections.abc import Iterator

from catalog.files.writing import Value, xlsx_bytes
from catalog.plant import Outcome, Plant
from catalog.plant.result_cells import CHOICE, DETAILS, TITLES, rounded
from selector.consolidation import Consolidation
from selector.request.paths import FIELDS

Sheet = tuple[list[str], list[list[Value]]]


def remark(outcome: Outcome) -> str:
    """Why a row has no choice: its faults, or what would make the nearest miss pass."""
    return str(outcome.cells[TITLES.index("remark")])


def _place(outcome: Outcome) -> list[Value]:
    row = outcome.row
    return [row.sheet, row.number, row.name]


def _result(outcome: Outcome) -> list[Value]:
    return [*_place(outcome), outcome.verdict, *outcome.cells]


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
            rounded(merged["mean_oversize"]),
        )
        yield "Greatest oversize", rounded(merged["max_oversize"])
        yield "Applications left out, as nothing passes them", len(merged["uncovered"])
    yield "Catalog revision", plant.catalog_revision


def _consolidated(plant: Plant, merged: Consolidation) -> dict[str, Sheet]:
    stock: list[list[Value]] = [
        [m["maker"], m["model"], len(m["applications"])] for m in merged["models"]
    ]
    assigned = [
        [
            *_place(plant.outcomes[assignment["application"]]),
            *(cell(assignment["candidate"]) for cell in CHOICE.values()),
            rounded(assignment["oversize"]),
        ]
        for assignment in merged["assignments"]
    ]
    return {
        "Stock": (["maker", "model", "applications"], stock),
        "Consolidated": (["sheet", "row", "name", *CHOICE, "oversize"], assigned),
    }


def _without_empty_columns(sheet: Sheet) -> Sheet:
    header, rows = sheet
    optional = ("sheet", *DETAILS)
    kept = [
        i for i, title in enumerate(header) if title not in optional or any(row[i] for row in rows)
    ]
    return [header[i] for i in kept], [[row[i] for i in kept] for row in rows]


def plant_workbook(plant: Plant) -> bytes:
    header = ["sheet", "row", "name", "verdict", *TITLES]
    sheets: dict[str, Sheet] = {"Results": (header, list(map(_result, plant.outcomes)))}
    if plant.consolidation:
        sheets |= _consolidated(plant, plant.consolidation)
    lines = [*summary(plant), *(("Warning", str(warning)) for warning in plant.warnings)]
    sheets["Summary"] = ["summary", "value"], list(map(list, lines))
    return xlsx_bytes({name: _without_empty_columns(sheet) for name, sheet in sheets.items()})


# By path, in default units.
_EXAMPLE_ROWS: tuple[dict[str, Value], ...] = (
    {
        "name": "Example: infeed",
        "function": "clutch",
        "speed": 1750,
        "motor.power": 0.75,
        "machine": "conveyor",
    },
    {
        "name": "Example: flywheel",
        "function": "brake",
        "speed": 1750,
        "load.inertia": 0.5,
        "load.torque": 0,
        "duty.rate": 0.5,
        "require.stop_time": 3,
        "require.life": "50000 cycles",
    },
    {
        "name": "Example: hoist",
        "function": "brake",
        "mechanism.kind": "hoist",
        "mechanism.mass": 250,
        "mechanism.diameter": 0.2,
        "mechanism.velocity": 0.5,
        "mechanism.ratio": 30,
        "mechanism.inertia": 9,
        "duty.rate": 0.5,
        "require.stop_distance": 0.15,
    },
    {
        "name": "Example: sloping belt",
        "function": "brake",
        "mechanism.kind": "conveyor",
        "mechanism.mass": 600,
        "mechanism.diameter": 0.25,
        "mechanism.velocity": 1,
        "mechanism.ratio": 19,
        "mechanism.slope": 12,
        "mechanism.friction": 0.03,
        "duty.rate": 0.5,
        "require.stop_time": 1,
    },
)


def _header(path: str) -> str:
    quantity = FIELDS[path].quantity if path in FIELDS else None
    return f"{path} [{quantity.unit}]" if quantity and quantity.unit else path


def plant_template() -> bytes:
    """Examples, and a column for every field of a mechanism, a duty and a requirement."""
    used = [path for row in _EXAMPLE_ROWS for path in row]
    groups = {
        group: [p for p, field in FIELDS.items() if field.group == group and field.kind != "json"]
        for group in ("mechanism", "duty", "require")
    }
    others = ["safety_factor", "engagement", "friction_tolerance", "control_delay", "switching"]
    others += ["orientation", "units", "spare_units", "motor.inertia", "motor.free", "filter.maker"]
    first = ["name", "function", "mechanism.kind"]
    paths = list(
        dict.fromkeys([*first, *used, *(p for each in groups.values() for p in each), *others])
    )
    rows = [list(map(row.get, paths)) for row in _EXAMPLE_ROWS]
    return xlsx_bytes({"Plant": (list(map(_header, paths)), rows)})
