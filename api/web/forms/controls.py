"""The selection form's controls: a few to start with, and every other one in a fold."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from api.web.forms.inputs import Input, input_for, inputs_for
from api.web.forms.layout import RENAMED, RowKind, Rows
from api.web.forms.mechanisms import ALL_INPUTS
from api.web.forms.mechanisms import MACHINES as MACHINE_FORMS
from api.web.forms.parts import part_rows
from selector.physics.safety import FACTORS, MACHINES
from selector.request.application import Application
from selector.request.driveline import BeltStage, CouplingStage, GearStage, JointStage
from selector.request.paths import KIND, applies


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
    "fit": "Smallest that does not fail",
    "life": "Longest life",
    "time": "Fastest",
    "margin": "Widest margin",
}
_PRICE_RANKINGS = {"price": "Lowest price", "lifetime_cost": "Lowest lifetime cost"}

FUNCTION = _field("function", "What it does", options=_FUNCTIONS)
SHORT = (
    _field("speed", "Shaft speed", "1750 rpm", hint=""),
    _field("motor.power", "Motor power", "0.75 kW or 1 hp", hint=""),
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
        "Build the shaft's inertia from parts",
        rows=part_rows("mechanism.parts"),
        hint="In place of the inertia: the drum, the table, or gears with their own speed.",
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
        "Stopping and holding",
        (
            _field("require.stop_distance", "Stop distance", "500 mm"),
            _field("require.stop_angle", "Stop angle", "90° or 2 rev"),
            _field(
                "require.stop_accuracy",
                "Stop accuracy",
                "2 mm or 1°",
                hint="Plus or minus. It needs a friction tolerance.",
            ),
            _field("require.max_deceleration", "Greatest deceleration", "0.5 g"),
            _field("require.max_torque", "Greatest torque"),
            _field(
                "require.fail_safe",
                "Holds with the power off",
                kind="choice",
                options={"true": "Required", "false": "Not required"},
                blank="If a load pulls",
                hint="",
            ),
            _field(
                "duty.service",
                "Service",
                options={"working": "Working", "holding": "Holding"},
                hint="Working by default. In holding service the drive makes the ordinary stops.",
            ),
            _field("duty.emergency_stops", "Emergency stops", example="1"),
        ),
    ),
    Fold(
        "Switching and mounting",
        (
            _field("control_delay", "Control delay", "20 ms", hint="Of relays and controllers."),
            _field(
                "switching",
                "Switching",
                options={"dc": "DC side", "ac": "AC side"},
                hint="Of the rectifier. DC by default.",
            ),
            _field("orientation", "Shaft orientation", hint="Horizontal by default."),
            _field(
                "units",
                "Units on the shaft",
                name=RENAMED["units"],
                hint="They share the duty. Count the spares too.",
            ),
            _field("spare_units", "Spare units"),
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
            _field(
                "motor.free",
                "The driver is free",
                hint="It slows as a flywheel does. Give its inertia.",
            ),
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
_KIND = Input(
    KIND, "Mechanism", "choice", options={kind: form.title for kind, form in MACHINE_FORMS.items()}
)
_ALL = (
    FUNCTION,
    _KIND,
    *ALL_INPUTS.values(),
    *SHORT,
    *(each for fold in FOLDS for each in fold.inputs),
)
INPUTS = {each.name: each for each in _ALL}

# The page's script hides these from the other functions.
ONLY_FOR = {
    name: functions
    for name in INPUTS
    if 0 < len(functions := [f for f in _FUNCTIONS if applies(name, f, None)]) < len(_FUNCTIONS)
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
