"""Looks for the least demanding inputs with which a candidate's open checks pass together."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from selector.arrays import Indices, Number, Truth
from selector.products.ratings import Role
from selector.report.needs import inputs, limits
from selector.screening.figures import both
from selector.screening.rules import RULES
from selector.screening.trial import Trial

# Steps of √2, and then a grid as fine again inside one step, find a limit to within 1 %.
POINTS = 48
_COARSE = inputs.MODEST * 2.0 ** ((np.arange(POINTS) - 22) / 2)
_FINE = 2.0 ** (np.arange(POINTS) / (2 * POINTS))

Masks = Mapping[Role, Mapping[str, Truth]]


class Found(NamedTuple):
    """For each candidate, the column of `trials` and `values` that passes, or -1.

    The second trial, if there is one, has no missing inertia at all. It counts where `is_robust`.
    """

    trials: list[Trial]
    values: dict[Role, dict[str, Number]]
    column: Indices
    ease: Number
    is_at_limit: Truth
    is_robust: Truth


class Search:
    """The trial has a row of `POINTS` copies for each candidate, and the others an entry for each.

    `gentle` is the greatest torque that a limit on the deceleration leaves a brake, or NaN.
    """

    def __init__(self, trial: Trial, wanted: Masks, rules: Masks, gentle: Number) -> None:
        self._trial = trial
        self._gentle = {"brake": _spread(gentle), "clutch": np.nan}
        self._wanted, self._rules = (
            {
                role: {name: _spread(mask) for name, mask in own.items()}
                for role, own in masks.items()
            }
            for masks in (wanted, rules)
        )

    def coarse(self) -> Found:
        return self._among(np.broadcast_to(_COARSE, self._trial.shape))

    def fine(self, coarse: Found) -> Found:
        """Closer to the limit, for those that are at one. The others stay as they are."""
        steps = np.where(coarse.is_at_limit[..., np.newaxis], _FINE, 1.0)
        return self._among(coarse.ease[..., np.newaxis] * steps, is_fine=True)

    def _among(self, ease: Number, is_fine: bool = False) -> Found:
        trial = self._trial
        values = {
            role: inputs.trial_values(
                view, trial.cases[role], self._wanted[role], ease, self._gentle[role]
            )
            for role, view in self._trial.views.items()
        }
        trials = [self._with(values, has_inertia=True)]
        holds, asks = self._holds(trials[0])
        is_robust = np.ones(len(ease), dtype=bool)
        if self._less_inertia_can_harm():
            trials.append(self._with(values, has_inertia=False))
            also_holds, also_asks = self._holds(trials[1])
            is_robust = (holds & also_holds).any(axis=-1)
            holds &= also_holds | ~is_robust[..., np.newaxis]
            asks |= also_asks & is_robust[..., np.newaxis]
        # Inputs alone are the shorter question. Beside other limits they stay modest.
        is_enough = (holds & ~asks).any(axis=-1, keepdims=True)
        holds &= ~asks | ~is_enough
        is_modest = ~is_enough if is_fine else ~is_enough | holds[..., -1:]
        aim = np.where(is_modest, inputs.MODEST, 2 * _COARSE[-1])
        best = np.where(holds, np.abs(np.log(ease / aim)), np.inf).argmin(axis=-1)
        chosen = np.take_along_axis(ease, best[..., np.newaxis], axis=-1)
        column = np.where(holds.any(axis=-1), best, -1)
        is_at_limit = (chosen < aim * 0.99)[..., 0] & (column >= 0)
        return Found(trials, values, column, chosen[..., 0], is_at_limit, is_robust)

    def _with(self, values: Mapping[Role, Mapping[str, Number]], has_inertia: bool) -> Trial:
        duties = self._trial.duties
        return self._trial.on(
            {
                role: inputs.with_values(view, duties[role], values[role], has_inertia)
                for role, view in self._trial.views.items()
            }
        )

    def _less_inertia_can_harm(self) -> bool:
        overhauls = any(
            duty.case.overhauls or duty.case.falls_behind
            for own in self._trial.cases.values()
            for duty in own
        )
        return overhauls and any(own.keys() & inputs.INERTIAS for own in self._wanted.values())

    def _holds(self, trial: Trial) -> tuple[Truth, Truth]:
        """Where all the open checks pass or can be settled, and where that takes further limits."""
        holds, asks = np.ones(trial.shape, dtype=bool), np.zeros(trial.shape, dtype=bool)
        for role, rules in self._rules.items():
            for name, matters in rules.items():
                for check, unit in trial.checks_of(role, RULES[name]):
                    is_due = both(check.applies, matters) & ~check.passes
                    is_settled = is_due & ~check.fails
                    if is_settled.any():
                        is_settled &= limits.asks(name, check, unit)[0]
                    holds &= ~is_due | is_settled
                    asks |= is_settled
        return holds, asks


def _spread(each: Number) -> Number:
    return np.repeat(each[:, np.newaxis], POINTS, axis=1)
