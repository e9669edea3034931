"""The plots of one half of a candidate."""

from collections.abc import Sequence

from api.web.plots.drawing import Figure
from api.web.plots.energy import energy_plot
from api.web.plots.engagement import engagement_plot
from api.web.plots.life import life_plot
from selector.products.ratings import Role
from selector.report.answer import Candidate, halves
from selector.request.demand import Demand


def plots_of(
    candidate: Candidate, role: Role, demand: Demand, others: Sequence[Candidate], function: str
) -> list[Figure]:
    """None for a unit that engages at rest, since nothing slips."""
    if demand["slip_speed_rpm"] is None:
        return []
    unit = halves(candidate)[role]
    plots = [energy_plot(unit, demand), life_plot(role, unit, demand, [candidate, *others])]
    return plots if function == "torque_limiter" else [engagement_plot(role, unit, demand), *plots]
