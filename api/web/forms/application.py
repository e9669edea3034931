"""The selection form: a few fields to start with, and every other one in a fold."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from api.web.forms.inputs import Input, input_for, inputs_for
from api.web.forms.layout import Layout, RowKind, Rows
from api.web.forms.parts import part_rows
from selector.physics.safety import FACTORS, MACHINES
from selector.request.application import Application
from selector.request.driveline import BeltStage, CouplingStage, GearStage, JointStage


@dataclass(frozen=True)
class Fold:
    title: str
    inputs: Sequence[Input] = ()
    rows: Rows | None = None
    hint: str = ""
    needs_prices: bool = False

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.inputs] + ([self.rows.name] if self.rows else [])


def _field(path: str, label: str, example: str = "", **details: Any) -> Input:
    return input_for(
        Application,
        path,
        label=label,
        **({"example": f"e.g. {example}"} if example else {}),
        **details,
    )


_FUNCTIONS = {
    "clutch": "Clutch",
    "brake": "Brake",
    "clutch_brake": "Clutch and brake",
    "torque_limiter": "Torque limiter",
}
_MACHINES = {
    name: f"{name.capitalize()} (Kt {FACTORS[MACHINES[name]].motor:g})" for name in sorted(MACHINES)
}
_LOAD_CLASSES = {name: f"{name.capitalize()} (Kt {kt.motor:g})" for name, kt in FACTORS.items()}
_RANKINGS = {
    "recommended": "Recommended",
    "size": "Smallest",
    "life": "Longest life",
    "time": "Fastest",
    "margin": "Widest margin",
}
_PRICE_RANKINGS = {"price": "Lowest price", "lifetime_cost": "Lowest lifetime cost"}

FUNCTION = _field("function", "What it does", options=_FUNCTIONS)
SHORT = (
    _field("speed", "Shaft speed", "1750 rpm", hint=""),
    _field("motor.power", "Motor power", "0.75 kW or 1 hp"),
    _field("load.inertia", "Load inertia", "0.6 lb-ft²"),
    _field("load.torque", "Load torque", "12 lb-ft", hint="Negative if it overhauls."),
    _field("slip.torque", "Slip torque", "2 N·m"),
    _field("slip.time", "Slip time", "5 s"),
    _field("duty.rate", "How often", "6/min or 40/h"),
    _field(
        "machine",
        "Driven machine",
        kind="choice",
        options=_MACHINES,
        hint="Sets the safety factor, Kt.",
    ),
)
_STAGES = {
    "gear": RowKind("Gears", inputs_for(GearStage, "kind")),
    "belt": RowKind("Belt or chain", inputs_for(BeltStage, "kind")),
    "universal_joint": RowKind("Universal joint", inputs_for(JointStage, "kind")),
    "gear_coupling": RowKind("Gear coupling", inputs_for(CouplingStage, "kind")),
}
FOLDS = (
    Fold(
        "Build the inertia from parts",
        rows=part_rows("load.parts"),
        hint="In place of the load inertia. Each part is reflected to the shaft by its speed.",
    ),
    Fold(
        "Required time and life",
        (
            _field("require.engage_time", "Engage within", "0.5 s"),
            _field("require.stop_time", "Stop within", "3 s"),
            _field(
                "require.life", "Required life", "5 years", hint="A time, or a count: 2 million."
            ),
            _field("life_factor", "Life factor"),
            _field("duty.hours_per_day", "Hours a day", unit=""),
            _field("duty.days_per_year", "Days a year", unit=""),
        ),
    ),
    Fold(
        "Engagement and cooling",
        (
            _field(
                "engagement",
                "Engages",
                options={"running": "While running", "at_rest": "At rest"},
                hint="At rest for tooth clutches and holding brakes.",
            ),
            _field("slip_speed", "Slip speed"),
            _field(
                "mounting",
                "Armature",
                options={"armature_on_driver": "On the driver", "armature_on_load": "On the load"},
                hint="Of a clutch.",
            ),
            _field("duty.rotating_fraction", "Rotating fraction", "25 %"),
        ),
    ),
    Fold(
        "Motor and safety factor",
        (
            _field(
                "load_class", "Load class", options=_LOAD_CLASSES, hint="In place of a machine."
            ),
            _field("safety_factor", "Safety factor", "2.5", hint="Your own, in place of either."),
            _field("brake_ratio", "Brake ratio", "150 %"),
            _field(
                "friction_tolerance",
                "Friction tolerance",
                "10 %",
                hint="Each rule takes its worse end.",
            ),
            _field("motor.kind", "Kind of motor", hint="An engine raises Kt."),
            _field("motor.cylinders", "Cylinders"),
            _field("motor.inertia", "Motor inertia"),
            _field("motor.peak_torque_ratio", "Peak over rated torque", "300 %"),
        ),
    ),
    Fold(
        "Peak and linear loads",
        (
            _field("load.peak_torque", "Peak load torque"),
            _field("slip.max_torque", "Permitted overload"),
            _field("load.force", "Linear force", hint="Negative if it overhauls."),
            _field("load.velocity", "Linear velocity", "30 m/min"),
            _field("load.efficiency", "Linear efficiency", "90 %"),
            _field("load.inertia_includes_unit", "The load inertia includes the unit's own"),
        ),
    ),
    Fold(
        "Driveline",
        rows=Rows("driveline", "Stage", _STAGES, "kind"),
        hint="From the unit to the load. With a driveline, give the load as it is at the far end.",
    ),
    Fold(
        "Oil for wet units",
        (
            _field("oil.flow", "Oil flow"),
            _field("oil.temperature", "Oil temperature"),
            _field("oil.heat_capacity", "Oil heat capacity"),
        ),
    ),
    Fold(
        "Filters and order",
        (
            _field("filter.maker", "Makers", kind="choices"),
            _field("filter.family", "Families"),
            _field("filter.series", "Series", hint="One a line."),
            _field("filter.model", "Models", hint="One a line."),
            _field("filter.coil_voltage", "Coil voltage"),
            _field("filter.bore", "Shaft diameter", "25 mm", hint=""),
            _field("filter.max_outer_diameter", "Largest diameter", "200 mm"),
            _field("filter.max_mass", "Largest mass"),
            _field("rank_by", "Rank by", options=_RANKINGS | _PRICE_RANKINGS, blank="Default"),
            _field("limit", "Models to list"),
        ),
    ),
    Fold(
        "Quantity, price and lead time",
        (
            _field("quantity", "Quantity"),
            _field("currency", "Currency", "EUR", hint=""),
            _field("filter.max_price", "Highest price", hint="For one unit or pair."),
            _field("filter.max_lead_time", "Longest lead time"),
            _field("service_period", "Service period", "10 years", hint="For the lifetime cost."),
        ),
        needs_prices=True,
    ),
)
LAYOUT = Layout(
    {each.name: each for each in (FUNCTION, *SHORT, *(i for fold in FOLDS for i in fold.inputs))},
    [fold.rows for fold in FOLDS if fold.rows],
    others=("units", "pick", "compare"),
)

_LIMITER, _BRAKES = ["torque_limiter"], ["brake", "clutch_brake"]
# The page's script hides these from the other functions.
ONLY_FOR = {
    "slip.torque": _LIMITER,
    "slip.time": _LIMITER,
    "slip.max_torque": _LIMITER,
    "brake_ratio": _BRAKES,
    "require.stop_time": _BRAKES,
    "require.engage_time": ["clutch", "clutch_brake"],
}


def folds_for(makers: Sequence[str], with_prices: bool) -> list[Fold]:
    """With this catalog's makers, and only the rankings that the reader may use."""
    options = {
        "filter.maker": {maker: maker for maker in makers},
        "rank_by": _RANKINGS | (_PRICE_RANKINGS if with_prices else {}),
    }
    return [
        replace(
            fold, inputs=[replace(i, options=options.get(i.name, i.options)) for i in fold.inputs]
        )
        for fold in FOLDS
    ]
