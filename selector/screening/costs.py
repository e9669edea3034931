"""Prices as the selector sees them, and what a candidate costs to buy and to keep."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from selector.arrays import Floats, Indices, Number
from selector.products.ratings import Role
from selector.screening.figures import TOLERANCE


@dataclass(frozen=True)
class Quotes:
    """The offer that counts for each priced model, given one application's quantity and filters.

    `model_ids` rises. `prices` is what one of the wanted units costs, in `currency`, and
    `lead_times` is in days; either is NaN where unknown. `offer` describes a model's offer for the
    answer, and `assumptions` says how offers were chosen and converted.
    """

    model_ids: Indices
    prices: Floats
    lead_times: Floats
    currency: str | None
    offer: Callable[[int], dict[str, Any] | None]
    assumptions: Sequence[str] = ()

    def of(self, values: Floats, ids: Indices) -> Floats:
        if len(self.model_ids) == 0:
            return np.full(ids.shape, np.nan)
        places = np.minimum(np.searchsorted(self.model_ids, ids), len(self.model_ids) - 1)
        return np.where(self.model_ids[places] == ids, values[places], np.nan)


@dataclass(frozen=True)
class Costs:
    """For one of each candidate. A combined unit is bought, and replaced, as one."""

    quotes: Quotes
    ids: Mapping[Role, Indices]

    def _sum(self, purchases: Mapping[Role, Number]) -> Number:
        costs = [
            self.quotes.of(self.quotes.prices, ids) * purchases[role]
            for role, ids in self.ids.items()
        ]
        if len(costs) == 1:
            return costs[0]
        is_combined = self.ids["clutch"] == self.ids["brake"]
        return np.where(is_combined, np.maximum(*costs), costs[0] + costs[1])

    def price(self) -> Number:
        return self._sum(dict.fromkeys(self.ids, 1))

    def lifetime(self, lives: Mapping[Role, Number], cycles: float) -> Number:
        """The purchase, and each half's replacements until `cycles` engagements are done."""
        return self._sum(
            {
                role: np.maximum(np.ceil(cycles / life * (1 - TOLERANCE)), 1)
                for role, life in lives.items()
            }
        )

    def lead_time(self) -> Number:
        days = [self.quotes.of(self.quotes.lead_times, ids) for ids in self.ids.values()]
        return np.maximum.reduce(days)
