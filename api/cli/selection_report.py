"""A selection's answer, for reading in a terminal."""

from collections.abc import Callable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from api.cli.running import printable
from selector.quantities.numerals import significant
from selector.report.answer import Candidate, Selection, halves, maker, missing, model_names

_COLOURS = {"pass": "green", "unverified": "yellow", "unknown": "yellow", "fail": "red"}
_PIPED_WIDTH = 120
_MISSES_SHOWN = 3


def echo_selection(answer: Selection) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _PIPED_WIDTH
    counts, candidates = answer["counts"], answer["candidates"]
    console.print(
        f"{counts['pass']} pass, {counts['unverified']} unverified, {counts['fail']} fail "
        f"(catalog revision {answer['catalog_revision']})"
    )
    if candidates:
        console.print(_ranking(candidates))
        _echo_working(console, candidates[0])
    if answer["rejected"] and not counts["pass"]:
        console.print("\nNearest misses", style="bold")
        for candidate in answer["rejected"][:_MISSES_SHOWN]:
            _echo_miss(console, candidate)
    for title, lines in (("Warnings", answer["warnings"]), ("Assumed", answer["assumptions"])):
        if lines:
            console.print(f"\n{title}", style="bold")
            for line in lines:
                _indented(console, line)


def _indented(console: Console, text: str, depth: int = 1) -> None:
    console.print(Padding(printable(text), (0, 0, 0, 2 * depth), expand=False))


def _name(candidate: Candidate) -> str:
    return printable(f"{maker(candidate)} {model_names(candidate)}")


def _margin(margin: float | None) -> str:
    return "" if margin is None else f"{round(margin * 100):+d} %"


def _result(key: str) -> Callable[[Candidate], str]:
    def cell(candidate: Candidate) -> str:
        values = [unit["results"][key] for unit in halves(candidate).values()]
        shown = ("-" if value is None else significant(value) for value in values)
        return " / ".join(shown) if any(values) else ""

    return cell


def _price(candidate: Candidate) -> str:
    cost = candidate.get("cost")
    return f"{cost['each']:.2f} {cost['currency']}" if cost and cost["each"] is not None else ""


_COLUMNS: dict[str, Callable[[Candidate], str]] = {
    "#": lambda candidate: str(candidate["rank"]),
    "Model": _name,
    "Verdict": lambda candidate: candidate["verdict"],
    "Tightest rule": lambda c: f"{c['limiting_rule'] or ''} {_margin(c['margin'])}".strip(),
    "Time s": _result("time_s"),
    "Heat W": _result("heat_w"),
    "Life": lambda c: significant(c["life_cycles"]) if c["life_cycles"] else "",
    "Price": _price,
    "Missing": lambda candidate: ", ".join(missing(candidate)),
}


def _ranking(candidates: list[Candidate]) -> Table:
    columns = {title: list(map(cell, candidates)) for title, cell in _COLUMNS.items()}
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
            checks.add_row(check["rule"], status, _margin(check["margin"]), check["message"])
        console.print(Padding(checks, (0, 0, 0, 2), expand=False))
        for line in (f"Source: {unit['source'] or 'not stated'}", *unit["notes"]):
            _indented(console, line)


def _echo_miss(console: Console, candidate: Candidate) -> None:
    _indented(console, _name(candidate))
    for unit in halves(candidate).values():
        for check in unit["checks"]:
            if check["status"] == "fail":
                _indented(console, f"{check['rule']}: {check['message']} {check.get('remedy')}", 2)
