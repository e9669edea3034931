"""Candidates side by side: a row for each figure that any of them has."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from api.web import candidates
from selector.report.answer import Candidate, UnitResult, halves

MOST_COMPARED = 6


class Group(NamedTuple):
    """A cell is text or a CheckLine, or None where that candidate lacks the figure."""

    title: str
    rows: dict[str, list[Any]]


def _group(title: str, columns: Sequence[Sequence[tuple[str, Any]]]) -> Group:
    cells = [dict(column) for column in columns]
    # The fullest column gives the order.
    labels = dict.fromkeys(
        label for column in sorted(cells, key=len, reverse=True) for label in column
    )
    return Group(title, {label: [column.get(label) for column in cells] for label in labels})


_OF_EACH_HALF: dict[str, Callable[[UnitResult], Sequence[tuple[str, Any]]]] = {
    "checks": lambda unit: [(line.rule, line) for line in candidates.check_lines(unit)],
    "results": candidates.result_pairs,
    "ratings": candidates.rating_pairs,
    "source": lambda unit: [("Source", unit["source"] or "Not stated")],
}


def groups(compared: Sequence[Candidate]) -> Iterator[Group]:
    sizes = map(candidates.oversize, compared)
    yield _group("Size", [[("Rated torque", size)] if size else [] for size in sizes])
    yield _group("Cost", [candidates.cost_pairs(candidate) for candidate in compared])
    for role in halves(compared[0]):
        for title, pairs in _OF_EACH_HALF.items():
            columns = [pairs(halves(candidate)[role]) for candidate in compared]
            yield _group(f"{role.capitalize()} {title}", columns)
