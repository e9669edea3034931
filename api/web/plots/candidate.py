"""The plots of one half of a candidate."""

from collections.abc import Sequence

from api.web.load_cases import Half
from api.web.plots.drawing import Figure
from api.web.plots.energy import energy_plot
from api.web.plots.engagement import engagement_plots
from api.web.plots.life import life_plot
from selector.report.answer import Candidate


def plots_of(half: Half, candidate: Candidate, others: Sequence[Candidate]) -> list[Figure]:
    """None where nothing engages with slip: at rest, or in a winder's steady slip."""
    if half.demand["slip_speed_rpm"] is None or half.is_winder:
        return []
    return [
        *([] if half.is_limiter else engagement_plots(half)),
        *([] if half.only_holds else [energy_plot(half)]),
        life_plot(half.role, half.unit, half.demand, [candidate, *others]),
    ]
