"""Puts candidates through the rules of their families, for a stack of duties at once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import product

import numpy as np

from selector.arrays import Floats, Indices, Mask, Number, Truth
from selector.products.ratings import Family, Role
from selector.products.views import View
from selector.request.duty import Case, Duty, rows_of
from selector.screening.evaluation import CurveCache, Evaluation
from selector.screening.figures import Check, both, either
from selector.screening.rules import FAMILIES, RULES, Rule


def offered_families(case: Case) -> list[Family]:
    service = "limiter" if case.is_limiter else "running" if case.is_running else "at_rest"
    service = "tension" if case.service == "tension" else service
    return [name for name, family in FAMILIES.items() if service in family.serves]


@cache
def _with_rule(families: tuple[Family, ...], rule: Rule) -> tuple[Family, ...]:
    return tuple(name for name in families if rule in FAMILIES[name].rules)


def _of_families(view: View, families: Sequence[Family]) -> Truth:
    return reduce(np.logical_or, (view[f"is_{name}"] for name in families))


@dataclass(frozen=True)
class Screening:
    """A row for each duty and a column for each candidate."""

    fails: Mask
    is_open: Mask
    # The least capacity / demand among the checks that failed, or passed on exact figures.
    least_ratio: Floats
    # Where following the torque curve could decide an open check, or make a miss far worse.
    is_unsettled: Truth = False


class Trial:
    """The halves of some candidates, in each load case and at each end of the friction tolerance.

    `duties` and `ends` have each role's first load case, and `cases` and `evaluations` all of them.
    """

    def __init__(
        self,
        views: Mapping[Role, View],
        duties: Mapping[Role, Duty],
        curves: CurveCache,
        cases: Mapping[Role, Sequence[Duty]] | None = None,
        is_rough: bool = False,
    ) -> None:
        self.views = views
        self.duties = duties
        self.cases = cases or {role: [duty] for role, duty in duties.items()}
        self.curves = curves
        duty = next(iter(duties.values()))
        self.shape = np.broadcast_shapes(duty.speed.shape, views[duty.case.role].shape)
        tolerance = duty.friction_tolerance
        frictions = [None] if tolerance is None else [1 - tolerance, 1 + tolerance]
        self.evaluations = [
            {
                role: _linked([Evaluation(views, case, friction, curves, is_rough) for case in own])
                for role, own in self.cases.items()
            }
            for friction in frictions
        ]
        self.ends = [{role: own[0] for role, own in end.items()} for end in self.evaluations]
        self._halves = {
            role: [
                (unit, next((half for name, half in end.items() if name != role), None))
                for end, cases in zip(self.ends, self.evaluations, strict=True)
                for unit in cases[role]
            ]
            for role in self.cases
        }
        self._offered = {role: tuple(offered_families(duty.case)) for role, duty in duties.items()}
        self._checks: dict[tuple[Role, Rule], list[tuple[Check, Evaluation]]] = {}

    def on(self, views: Mapping[Role, View], is_rough: bool = False) -> "Trial":
        """The same duties on other units."""
        return Trial(views, self.duties, self.curves, self.cases, is_rough)

    def at(self, positions: Indices, is_rough: bool = False) -> "Trial":
        """The same duties, each on its own row of these candidates."""
        return self.on({role: view.pick(positions) for role, view in self.views.items()}, is_rough)

    def of_cells(self, rows: Indices, columns: Indices, copies: int) -> "Trial":
        """A row for each of these cells, with its duty and so many copies of its candidate."""
        cases = {role: [rows_of(duty, rows) for duty in own] for role, own in self.cases.items()}
        views = {
            role: View(view.units, np.asarray(view.rows)[rows, columns, None].repeat(copies, 1))
            for role, view in self.views.items()
        }
        return Trial(views, {role: own[0] for role, own in cases.items()}, self.curves, cases)

    def offered(self) -> Truth:
        """Where every half is of a family that serves the function."""
        masks = (
            _of_families(self.views[role], offered_families(duty.case))
            for role, duty in self.duties.items()
        )
        return reduce(both, masks)

    def checks(self, role: Role) -> Iterator[tuple[Rule, Check, Evaluation]]:
        for rule in RULES.values():
            yield from ((rule, check, unit) for check, unit in self._checks_of(role, rule))

    def checks_of(self, role: Role, rule: Rule) -> list[tuple[Check, Evaluation]]:
        """One rule's checks, worked out once and then kept."""
        if (role, rule) not in self._checks:
            self._checks[role, rule] = list(self._checks_of(role, rule))
        return self._checks[role, rule]

    def _checks_of(self, role: Role, rule: Rule) -> Iterator[tuple[Check, Evaluation]]:
        offered = self._offered[role]
        families = _with_rule(offered, rule)
        if not families:
            return
        applies: Truth = None
        for unit, other in self.halves(role):
            if not (unit.case.is_running or rule.applies_at_rest):
                continue
            if applies is None:
                applies = families == offered or _of_families(self.views[role], families)
                if applies is not True and not applies.any():
                    return
            for check in rule.check(unit, other):
                yield (
                    check
                    if applies is True
                    else replace(check, applies=both(applies, check.applies)),
                    unit,
                )

    def halves(self, role: Role) -> list[tuple[Evaluation, Evaluation | None]]:
        """At each end and in each load case, this role's evaluation and a pair's other one."""
        return self._halves[role]

    @property
    def evaluation_count(self) -> int:
        """How often each cell is worked out: for each role, load case and end of the friction."""
        return sum(map(len, self._halves.values()))

    def screen(self, rules: Iterable[Rule] | None = None, has_margins: bool = True) -> Screening:
        """Without `has_margins`, `least_ratio` means something only where a check failed."""
        fails, is_open, is_unsettled = np.zeros((3, *self.shape), dtype=bool)
        least_ratio = np.full(self.shape, np.inf)
        for role, rule in product(self.duties, RULES.values() if rules is None else rules):
            for check, _ in self._checks_of(role, rule):
                fails |= check.fails
                is_undecided = both(check.applies, ~(check.passes | check.fails))
                if not check.is_optional:
                    is_open |= is_undecided
                if (could_change := check.could_change) is not False:
                    is_unsettled |= is_undecided & could_change
                    is_unsettled = either(is_unsettled, check.could_fail_worse)
                if (counts := check.has_margin if has_margins else check.fails).any():
                    # Dividing by False gives inf or NaN, which fmin passes over.
                    is_plain = check.can_fail is True and not has_margins
                    ratio = check.ratio if is_plain else check.ratio / counts
                    np.fmin(least_ratio, ratio, out=least_ratio)
        return Screening(fails, is_open, least_ratio, is_unsettled)

    def _running(self, role: Role) -> list[Evaluation]:
        return [unit for unit, _ in self.halves(role) if unit.case.is_running]

    def sure_life(self, role: Role) -> Number:
        """The engagements that a half is known to last, or NaN. Nothing wears at rest."""
        case = self.duties[role].case
        if not case.is_running or case.service == "tension":
            return np.full(self.shape, np.nan if case.is_running else np.inf)
        lives = (unit.life.floor for unit in self._running(role) if unit.makes_wear)
        return np.broadcast_to(reduce(np.minimum, lives), self.shape)

    def shortest_life(self) -> Number:
        return reduce(np.minimum, (self.sure_life(role) for role in self.duties))

    @property
    def is_timed(self) -> bool:
        """Whether the request gives each engagement a time."""
        duty = next(iter(self.duties.values()))
        return duty.case.is_running and not duty.case.is_limiter and duty.inertia is not None

    def total_time(self) -> Number:
        """Engaging plus stopping, at their longest, or NaN where that is not known."""
        if not self.is_timed:
            return np.full(self.shape, np.nan)
        times = ((unit.time.ceiling for unit in self._running(role)) for role in self.duties)
        return np.broadcast_to(sum(reduce(np.maximum, own) for own in times), self.shape)

    def longest_time(self) -> Number:
        """What the slowest engagement of either half is known to take."""
        times = (unit.time.value for role in self.duties for unit in self._running(role))
        return np.broadcast_to(reduce(np.fmax, times), self.shape)

    def is_rough(self) -> Truth:
        """Where following the torque curve can change a time or an energy."""
        if not self.is_timed:
            return False
        units = (unit for role in self.duties for unit in self._running(role))
        return reduce(either, (either(unit.time.is_rough, unit.energy.is_rough) for unit in units))


def _linked(cases: list[Evaluation]) -> list[Evaluation]:
    """Tell each load case of the others that it needs. An emergency stop counts by itself."""
    first, *others = cases
    by_name = {unit.case.name: unit for unit in others}
    is_averaged = first.case.service == "working"
    first.partners = [unit for unit in others if unit.case.wears and is_averaged]
    for unit in others:
        unit.is_first_case, unit.makes_wear = False, unit.case.is_running and not is_averaged
    for unit in cases:
        unit.lighter = by_name.get(f"{unit.case.name}_empty")
    return cases
