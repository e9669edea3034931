"""What a calculation sheet says, as plain text, from a request and its answer alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from werkzeug.datastructures import MultiDict

from api.web import candidates, display, load_cases
from api.web.candidates import CheckLine, Pairs
from api.web.forms import supposed
from api.web.forms.application import LAYOUT
from api.web.forms.inputs import Input
from api.web.forms.layout import flattened
from api.web.load_cases import CaseTable, Half
from api.web.pages import moment
from api.web.plots.candidate import plots_of
from api.web.plots.drawing import Figure
from api.web.sheet.equations import Step
from api.web.sheet.working import SYMBOLS, Working, mechanism_steps
from api.web.wording import said
from catalog.selections import SavedSelection
from catalog.tables.base import now
from selector.report.answer import Candidate, Selection, halves
from selector.screening.rules import RULES

_VERDICTS = {
    "pass": "It passes every check that this application calls for.",
    "unverified": "It fails no check, but some could not be decided.",
    "fail": "It does not suit this application.",
}


@dataclass(frozen=True)
class HalfSheet:
    heading: str
    demand: Pairs
    ratings: Pairs
    source: str
    notes: list[str]
    steps: list[Step]
    checks: list[CheckLine]
    results: Pairs
    plots: list[Figure]
    cases: CaseTable | None
    case_results: CaseTable | None
    sharing: str


@dataclass(frozen=True)
class Sheet:
    title: str
    verdict: str
    findings: list[str]
    facts: Pairs
    inputs: Pairs
    assumptions: list[str]
    warnings: list[str]
    halves: list[HalfSheet]
    methods: list[str]
    mechanism: list[Step]
    symbols: str = SYMBOLS


def _verdict(answer: Selection, candidate: Candidate) -> str:
    scope, general = candidates.scope(answer, candidate), _VERDICTS[candidate["verdict"]]
    if scope and candidate["verdict"] == "pass":
        return scope
    return f"{general} {scope}".strip()


def _as_typed(control: Input, values: list[str]) -> str:
    if control.kind == "switch":
        return "Yes"
    text = ", ".join(control.options.get(value, value) for value in values)
    if control.name == "machine":
        # The picker's label has an electric motor's factor, which need not be the one applied.
        return values[0].capitalize()
    if control.name == "load_class":
        return display.words(values[0])
    if not control.unit:
        return text
    is_bare = not text.strip("0123456789.,eE+- ")
    return f"{text} {control.unit}" if is_bare else display.printed(text)


def input_pairs(application: dict[str, Any]) -> Pairs:
    """Each field as it was typed, and each part or stage on one line."""
    values = MultiDict(list(flattened(application)))

    def given(controls: Sequence[Input]) -> Pairs:
        shown = (each for each in controls if each.name in values and each.kind != "hidden")
        return [(each.label, _as_typed(each, values.getlist(each.name))) for each in shown]

    return (
        given(list(LAYOUT.inputs_of(values).values()))
        + [
            (
                f"{rows.label} {row.label}",
                "; ".join(f"{name.lower()}: {text}" for name, text in given(row.inputs)),
            )
            for rows in LAYOUT.lists
            for row in rows.of(values)
        ]
        + [
            (
                f"Supposed for {row.label}",
                "; ".join(f"{name.lower()}: {text}" for name, text in given(row.inputs)),
            )
            for row in supposed.rows(values)
        ]
    )


def _half_sheet(half: Half, candidate: Candidate, series: Sequence[Candidate]) -> HalfSheet:
    unit, count = half.unit, half.given("units") or 1
    sharing = (
        f"Of the {count} units on the shaft, {half.working_units} must do the whole duty. These "
        "figures are the share of one."
    )
    return HalfSheet(
        f"{half.role.capitalize()}: {unit['model']}",
        candidates.demand_pairs(half.role, half.demand),
        [("Family", display.words(unit["family"])), *candidates.rating_pairs(unit)],
        unit["source"] or "Not stated",
        candidates.notes(unit),
        Working(half).steps(),
        candidates.check_lines(unit),
        candidates.result_pairs(unit) + candidates.coupling_pairs(unit),
        plots_of(half, candidate, series),
        load_cases.demand_table(half.answer, half.role),
        load_cases.result_table(unit),
        sharing if count > 1 else "",
    )


def calculation_sheet(
    application: dict[str, Any],
    answer: Selection,
    candidate: Candidate | None,
    series: Sequence[Candidate],
    origin: Pairs | None = None,
) -> Sheet:
    """With no candidate, it records that the catalog had none."""
    counts = answer["counts"]
    facts = [
        *(origin or [("Made", f"{moment(now())}, not saved")]),
        ("Catalog revision", str(answer["catalog_revision"])),
        ("Models considered", ", ".join(f"{count} {name}" for name, count in counts.items())),
    ]
    title, verdict, findings = (
        "No model",
        "fail",
        ["The catalog has no model for this application."],
    )
    parts: list[HalfSheet] = []
    rules: set[str] = set()
    if candidate:
        title, verdict = candidates.title(candidate), candidate["verdict"]
        findings = [
            _verdict(answer, candidate),
            *candidates.suppositions(candidate),
            *candidates.failures(candidate),
            *candidates.open_questions(candidate),
        ]
        if limit := candidates.limiting(candidate):
            margin = "" if limit.margin is None else f"margin {limit.margin_text}"
            facts.append(
                ("Limiting rule", ", ".join(filter(None, (limit.rule, limit.case, margin))))
            )
        if size := candidates.oversize(candidate):
            facts.append(("Rated torque", size))
        facts += candidates.cost_pairs(candidate)
        for role, unit in halves(candidate).items():
            rules |= {check["rule"] for check in unit["checks"]}
            parts.append(_half_sheet(Half(role, unit, answer, application), candidate, series))
    return Sheet(
        title,
        verdict,
        findings,
        facts,
        input_pairs(application),
        list(map(said, answer["assumptions"])),
        candidates.warnings(answer, candidate),
        parts,
        list(dict.fromkeys(rule.source for name, rule in RULES.items() if name in rules)),
        mechanism_steps(answer.get("working", ())),
    )


def saved_sheet(saved: SavedSelection) -> Sheet:
    """Today's catalog has no part in it. Where nothing was chosen, it shows the nearest miss."""
    answer = saved["answer"]
    origin = [
        ("Saved selection", f"{saved['id']}: {saved['name']}"),
        ("Saved", f"{moment(saved['created_at'])} by {saved['created_by']}"),
    ]
    candidate = candidates.chosen(answer, saved["choice"])
    return calculation_sheet(saved["request"], answer, candidate, candidates.listed(answer), origin)
