"""Puts candidates through the rules of their families, for a stack of duties at once."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from selector.arrays import Floats, Mask, Number, Truth
from selector.products.ratings import Family, Role
from selector.products.table import View
from selector.request.duty import Case, Duty
from selector.screening.evaluation import CurveCache, Evaluation
from selector.screening.figures import Check, both
from selector.screening.rules import FAMILIES, RULES, Rule


def offered_families(case: Case) -> list[Family]:
    service = "limiter" if case.is_limiter else "running" if case.is_running else "at_rest"
    return [name for name, family in FAMILIES.items() if service in family.serves]


def _of_families(view: View, families: list[Family]) -> Truth:
    return reduce(np.logical_or, (view[f"is_{name}"] for name in families))


@dataclass(frozen=True)
class Screening:
    """A row for each duty and a column for each candidate."""

    fails: Mask
    is_open: Mask
    # The least capacity / demand among the checks that failed, or passed on exact figures.
    least_ratio: Floats


class Trial:
    """The halves of some candidates, evaluated at each end of the friction tolerance."""

    def __init__(
        self, views: Mapping[Role, View], duties: Mapping[Role, Duty], curves: CurveCache
    ) -> None:
        self.views = views
        self.duties = duties
        duty = next(iter(duties.values()))
        self.shape = np.broadcast_shapes(duty.speed.shape, views[duty.case.role]["id"].shape)
        tolerance = duty.friction_tolerance
        frictions = [None] if tolerance is None else [1 - tolerance, 1 + tolerance]
        self.ends = [
            {role: Evaluation(views, duties[role], friction, curves) for role in duties}
            for friction in frictions
        ]

    def offered(self) -> Truth:
        """Where every half is of a family that serves the function."""
        masks = (
            _of_families(self.views[role], offered_families(duty.case))
            for role, duty in self.duties.items()
        )
        return reduce(both, masks)

    def checks(self, role: Role) -> Iterator[tuple[Rule, Check, Evaluation]]:
        case = self.duties[role].case
        offered = offered_families(case)
        for rule in RULES.values():
            families = [name for name in offered if rule in FAMILIES[name].rules]
            if not families or not (case.is_running or rule.applies_at_rest):
                continue
            applies = families == offered or _of_families(self.views[role], families)
            if applies is not True and not applies.any():
                continue
            for unit, other in self.halves(role):
                for check in rule.check(unit, other):
                    if applies is not True:
                        check = replace(check, applies=both(applies, check.applies))
                    yield rule, check, unit

    def halves(self, role: Role) -> Iterator[tuple[Evaluation, Evaluation | None]]:
        """At each end of the tolerance, this role's evaluation and a pair's other one."""
        for end in self.ends:
            yield end[role], next((half for name, half in end.items() if name != role), None)

    def screen(self) -> Screening:
        fails, is_open = np.zeros(self.shape, dtype=bool), np.zeros(self.shape, dtype=bool)
        least_ratio = np.full(self.shape, np.inf)
        for role in self.duties:
            for _, check, _ in self.checks(role):
                fails |= check.fails
                is_decided = check.passes | check.fails
                if not check.is_optional:
                    is_open |= both(check.applies, ~is_decided)
                # Dividing by False gives inf or NaN, which fmin passes over. np.where is slower.
                counts = both(check.can_fail, is_decided)
                ratio = check.ratio if counts.all() else check.ratio / counts
                np.fmin(least_ratio, ratio, out=least_ratio)
        return Screening(fails, is_open, least_ratio)

    def sure_life(self, role: Role) -> Number:
        """The engagements that a half is known to last, or NaN. Nothing wears at rest."""
        if not self.duties[role].case.is_running:
            return np.full(self.shape, np.inf)
        lives = (
            np.where(end[role].life.is_floor, end[role].life.value, np.nan) for end in self.ends
        )
        return np.broadcast_to(reduce(np.minimum, lives), self.shape)

    def shortest_life(self) -> Number:
        return reduce(np.minimum, (self.sure_life(role) for role in self.duties))

    def total_time(self) -> Number:
        """Engaging plus stopping, at low friction, or NaN where that is not known."""
        case = next(iter(self.duties.values())).case
        if case.is_limiter or not case.is_running:
            return np.full(self.shape, np.nan)
        times = (half.time for half in self.ends[0].values())
        total = sum(np.where(time.is_ceiling, time.value, np.nan) for time in times)
        return np.broadcast_to(total, self.shape)
