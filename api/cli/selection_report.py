"""A selection's answer, for reading in a terminal."""

from collections.abc import Callable
from typing import Any

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from api.answers import case_name, governing_case, ranked
from api.cli.running import printable
from selector.quantities.numerals import significant
from selector.report import sentences
from selector.report.answer import Candidate, Selection, UnitResult, halves, maker, model_names

_COLOURS = {"pass": "green", "unverified": "yellow", "unknown": "yellow", "fail": "red"}
_PIPED_WIDTH = 120
_MISSES_SHOWN = 3
_OF_A_CASE = {
    "Speed r/min": "speed_rpm",
    "Inertia kg·m²": "load_inertia_kgm2",
    "Load torque N·m": "load_torque_nm",
    "Least dynamic torque N·m": "min_dynamic_torque_nm",
}
_OF_A_UNITS_CASE = {
    "Time s": "time_s",
    "Stop m": "stop_distance_m",
    "Deceleration m/s²": "deceleration_ms2",
    "Peak speed r/min": "peak_speed_rpm",
    "Energy J": "energy_j",
}
_ALSO_TOLD = {
    "stop_distance_m": "stopping distance {} m",
    "deceleration_ms2": "deceleration {} m/s²",
    "peak_speed_rpm": "peak speed {} r/min",
    "end_speed_rpm": "common end speed {} r/min",
}


def echo_selection(answer: Selection) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _PIPED_WIDTH
    counts, candidates = answer["counts"], ranked(answer)
    console.print(
        f"{counts['pass']} pass, {counts['unverified']} unverified, {counts['fail']} fail "
        f"(catalog revision {answer['catalog_revision']})"
    )
    _echo_demand(console, answer)
    if candidates:
        columns = {title: list(map(cell, candidates)) for title, cell in _COLUMNS.items()}
        console.print(_table(columns))
        if scope := sentences.scope(answer, candidates[0]):
            console.print(f"{scope}\n", style="bold")
        _echo_working(console, candidates[0])
        _echo_questions(console, candidates)
    if answer["rejected"] and not counts["pass"]:
        console.print("\nNearest misses", style="bold")
        for candidate in answer["rejected"][:_MISSES_SHOWN]:
            _echo_miss(console, candidate)
    for title, lines in (("Warnings", answer["warnings"]), ("Assumed", answer["assumptions"])):
        if lines:
            console.print(f"\n{title}", style="bold")
            for line in lines:
                _indented(console, line)


def _number(value: float | None) -> str:
    return "" if value is None else significant(value)


def _echo_demand(console: Console, answer: Selection) -> None:
    for role, demand in answer["demand"].items():
        needs = {
            "a static torque of": demand["static_torque_nm"],
            "a dynamic torque of at least": demand["min_dynamic_torque_nm"],
        }
        if asked := [f"{words} {significant(nm)} N·m" for words, nm in needs.items() if nm]:
            console.print(f"The {role} needs {', and '.join(asked)}.")
    if "working" in answer:
        cases: list[Any] = answer["cases"]
        is_pair = len(answer["demand"]) > 1
        names = [case_name(case["name"]) + f" ({case['role']})" * is_pair for case in cases]
        figures = {
            title: [_number(case[key]) for case in cases] for title, key in _OF_A_CASE.items()
        }
        console.print(_table({"Load case": names} | figures))


def _echo_questions(console: Console, candidates: list[Candidate]) -> None:
    unverified = [candidate for candidate in candidates if candidate["verdict"] == "unverified"]
    if unverified:
        console.print("\nWhat would settle the unverified", style="bold")
    for candidate in unverified:
        for role, unit in halves(candidate).items():
            name = _name(candidate) + f", {role}" * (len(halves(candidate)) > 1)
            if questions := sentences.questions(unit):
                _indented(console, f"{name}: {' '.join(questions)}")


def _indented(console: Console, text: str, depth: int = 1) -> None:
    console.print(Padding(printable(text), (0, 0, 0, 2 * depth), expand=False))


def _name(candidate: Candidate) -> str:
    return printable(f"{maker(candidate)} {model_names(candidate)}")


def _margin(margin: float | None) -> str:
    return "" if margin is None else f"{round(margin * 100):+d} %"


def _figure(unit: UnitResult, key: str, value: float | None) -> str:
    """A result that lies between two bounds is the worse one, and is marked as a bound."""
    if value is None:
        return ""
    signs, bounds = {"at_least": "≥", "at_most": "≤"}, unit["bounds"].get(key, {})
    sign = "".join(signs[side] for side, end in bounds.items() if end == unit["results"][key])
    return sign + significant(value)


def _result(key: str) -> Callable[[Candidate], str]:
    def cell(candidate: Candidate) -> str:
        shown = [
            _figure(unit, key, unit["results"][key]) or "-" for unit in halves(candidate).values()
        ]
        return "" if set(shown) == {"-"} else " / ".join(shown)

    return cell


def _price(candidate: Candidate) -> str:
    cost = candidate.get("cost")
    return f"{cost['each']:.2f} {cost['currency']}" if cost and cost["each"] is not None else ""


_COLUMNS: dict[str, Callable[[Candidate], str]] = {
    "#": lambda candidate: str(candidate["rank"] or "-"),
    "Model": _name,
    "Verdict": lambda candidate: candidate["verdict"],
    "Tightest rule": lambda c: f"{c['limiting_rule'] or ''} {_margin(c['margin'])}".strip(),
    "Oversize": lambda c: f"{significant(size, 2)}x" if (size := c.get("oversize")) else "",
    "Time s": _result("time_s"),
    "Stop m": _result("stop_distance_m"),
    "Heat W": _result("heat_w"),
    "Life": lambda c: significant(c["life_cycles"]) if c["life_cycles"] else "",
    "Price": _price,
    "Supposed": lambda c: ", ".join(n for u in halves(c).values() for n in u.get("supposed", ())),
}


def _table(columns: dict[str, list[str]]) -> Table:
    """Without its empty columns."""
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for title in columns:
        table.add_column(title, overflow="fold", no_wrap=title in ("#", "Verdict"))
    for row in zip(*columns.values(), strict=True):
        table.add_row(*(Text(cell, _COLOURS.get(cell, "")) for cell in row))
    return table


def _echo_working(console: Console, candidate: Candidate) -> None:
    for role, unit in halves(candidate).items():
        console.print(
            printable(f"Working for the {role} {unit['maker']} {unit['model']}"), style="bold"
        )
        checks = Table.grid(padding=(0, 2))
        for check in unit["checks"]:
            status = Text(check["status"], _COLOURS[check["status"]])
            case = [governing_case(unit, check)] if "cases" in unit else []
            message = f"{check['message']} {sentences.advice(check)}".rstrip()
            checks.add_row(check["rule"], *case, status, _margin(check["margin"]), message)
        console.print(Padding(checks, (0, 0, 0, 2), expand=False))
        _echo_results(console, unit)
        for line in (f"Source: {unit['source'] or 'not stated'}", *unit["notes"]):
            _indented(console, line)


def _echo_results(console: Console, unit: UnitResult) -> None:
    cases = [case for case in unit.get("cases", ()) if any(case["results"].values())]
    if cases:
        figures = {
            title: [_figure(unit, key, case["results"][key]) for case in cases]
            for title, key in _OF_A_UNITS_CASE.items()
        }
        console.print(_table({"Load case": [case_name(case["name"]) for case in cases]} | figures))
        return
    told = [
        text.format(_figure(unit, key, unit["results"][key]))
        for key, text in _ALSO_TOLD.items()
        if unit["results"].get(key)
    ]
    if told:
        _indented(console, f"Results: {', '.join(told)}.")


def _echo_miss(console: Console, candidate: Candidate) -> None:
    _indented(console, _name(candidate))
    for unit in halves(candidate).values():
        for check in unit["checks"]:
            if check["status"] == "fail":
                rule = ", ".join(filter(None, (check["rule"], governing_case(unit, check))))
                _indented(console, f"{rule}: {check['message']} {check.get('remedy')}", 2)
