"""One application's answer as the cells of its row in the workbook."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from catalog.files.writing import Value
from selector.errors import Fault
from selector.report import sentences
from selector.report.answer import Candidate, Selection, halves, maker, missing, model_names

# A row's sentences are cut here. The application's own page has them all.
LONGEST_CELL = 2500


def rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.4g}")


def _percent(margin: float | None) -> float | None:
    return None if margin is None else round(100 * margin, 1)


def _of_units(candidate: Candidate, part: Callable[[Any], Any]) -> list[Any]:
    return list(dict.fromkeys(filter(None, map(part, halves(candidate).values()))))


CHOICE: dict[str, Callable[[Candidate], Value]] = {
    "maker": maker,
    "model": model_names,
    "limiting rule": lambda candidate: candidate["limiting_rule"],
    "margin [%]": lambda candidate: _percent(candidate["margin"]),
}
DETAILS: dict[str, Callable[[Candidate], Value]] = {
    "life [cycles]": lambda candidate: rounded(candidate["life_cycles"]),
    "price": lambda candidate: candidate["cost"]["each"] if "cost" in candidate else None,
    "currency": lambda candidate: candidate["cost"]["currency"] if "cost" in candidate else None,
    "missing": lambda candidate: ", ".join(missing(candidate)),
    "questions": lambda candidate: _joined(questions(candidate)),
    "supposed": lambda candidate: _joined(_of_units(candidate, sentences.supposition)),
    "notes": lambda candidate: _joined(
        note for unit in halves(candidate).values() for note in unit["notes"]
    ),
    "source": lambda candidate: "; ".join(_of_units(candidate, lambda unit: unit["source"])),
}
TITLES = ("unchecked", *CHOICE, *DETAILS, "remark", "assumed")


def _joined(texts: Iterable[str]) -> str:
    """Most rows say the same, and then share one string."""
    text = " ".join(dict.fromkeys(texts))
    return sys.intern(text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + "…")


def first_listed(answer: Selection) -> Candidate | None:
    """The first choice, or else the nearest miss."""
    return next(iter(answer["candidates"] or answer["rejected"]), None)


def questions(candidate: Candidate) -> list[str]:
    """What would make an unverified model pass. Those of a pair name their half."""
    units = halves(candidate) if candidate["verdict"] == "unverified" else {}
    return [
        f"{role.capitalize()}: {question}" if len(units) > 1 else question
        for role, unit in units.items()
        for question in sentences.questions(unit)
    ]


def remark_on(answer: Selection | None, faults: Sequence[Fault]) -> str:
    """Why a row has no choice: its faults, or what would make the nearest miss pass."""
    if answer is None:
        return _joined(f"{fault.column or fault.field}: {fault.message}" for fault in faults)
    said, candidate = [], first_listed(answer)
    if candidate and candidate["verdict"] == "fail":
        name = f"{maker(candidate)} {model_names(candidate)}"
        said.append(f"Nothing passes. The nearest miss is {name}.")
        said += [
            f"{check['rule']}: {check['message']} {sentences.advice(check)}".rstrip()
            for unit in halves(candidate).values()
            for check in unit["checks"]
            if check["status"] == "fail"
        ]
    return _joined([*answer["warnings"], *said])


def result_cells(answer: Selection | None, faults: Sequence[Fault]) -> list[Value]:
    """Under `TITLES`. A miss is named only in the remark, so that nobody orders it."""
    cells: dict[str, Value] = dict.fromkeys(TITLES)
    cells["remark"] = remark_on(answer, faults)
    if answer:
        cells["unchecked"] = ", ".join(answer["unchecked"])
        cells["assumed"] = _joined(answer["assumptions"])
    if candidate := answer and first_listed(answer):
        columns = CHOICE | DETAILS
        shown = ("limiting rule", "margin [%]") if candidate["verdict"] == "fail" else columns
        cells |= {title: columns[title](candidate) for title in shown}
    return list(cells.values())
