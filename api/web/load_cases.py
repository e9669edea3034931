"""One half of a candidate in each of its load cases, from a request and its answer alone."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from api.answers import case_name
from api.web import display
from api.web.candidates import RESULTS, Known, result
from selector.products.ratings import Role
from selector.quantities import units
from selector.report.answer import CheckResult, Selection, UnitResult
from selector.request.demand import CaseDemand, Demand

_OF_THE_DEMAND = {
    "speed_rpm": "Speed",
    "load_inertia_kgm2": "Load inertia",
    "load_torque_nm": "Load torque",
    "min_dynamic_torque_nm": "Least dynamic torque",
}
_WINDERS = ("unwinder", "rewinder")


class CaseTable(NamedTuple):
    """`columns` are titles with their units. Each row starts with its case's name."""

    columns: list[tuple[str, str]]
    rows: list[list[str]]


def _table(labels: Mapping[str, str], rows: Mapping[str, Mapping[str, Known]]) -> CaseTable:
    shown = display.chosen()
    known = {key for row in rows.values() for key, each in row.items() if each.value is not None}
    keys = [key for key in labels if key in known]
    return CaseTable(
        [(labels[key], shown.unit(key).label) for key in keys],
        [[name, *(shown.number(key, *row[key]) for key in keys)] for name, row in rows.items()],
    )


def demand_table(answer: Selection, role: Role | None = None) -> CaseTable | None:
    """Only a mechanism has cases worth a table: a plain load's one case is the demand itself."""
    if "working" not in answer:
        return None
    is_pair = role is None and len(answer["demand"]) > 1
    cases: list[Any] = answer["cases"]
    rows = {
        case_name(case["name"]).capitalize() + f" ({case['role']})" * is_pair: {
            key: Known(case[key]) for key in _OF_THE_DEMAND
        }
        for case in cases
        if role in (None, case["role"])
    }
    return _table(_OF_THE_DEMAND, rows)


def result_table(unit: UnitResult) -> CaseTable | None:
    rows = {
        case_name(case["name"]).capitalize(): {
            key: Known(value, result(unit, key).side) for key, value in case["results"].items()
        }
        for case in unit.get("cases", ())
        if any(value is not None for value in case["results"].values())
    }
    return _table(RESULTS, rows) if rows else None


@dataclass(frozen=True)
class Half:
    """A unit with its duty. Figures are one working unit's share, in SI."""

    role: Role
    unit: UnitResult
    answer: Selection
    application: Mapping[str, Any]

    @property
    def demand(self) -> Demand:
        return self.answer["demand"][self.role]

    def given(self, path: str) -> Any:
        """A field of the request, as it was typed."""
        value: Any = self.application
        for name in path.split("."):
            value = (value or {}).get(name)
        return value

    def amount(self, path: str, quantity: units.Quantity) -> float | None:
        with suppress(ValueError):
            return quantity.parse(self.given(path))
        return None

    def check(self, rule: str) -> CheckResult | None:
        return next((check for check in self.unit["checks"] if check["rule"] == rule), None)

    @property
    def is_winder(self) -> bool:
        return self.given("mechanism.kind") in _WINDERS

    @property
    def is_limiter(self) -> bool:
        return bool(self.given("function") == "torque_limiter")

    @property
    def only_holds(self) -> bool:
        return bool(self.given("duty.service") == "holding")

    @property
    def working_units(self) -> int:
        return int((self.given("units") or 1) - (self.given("spare_units") or 0))

    @property
    def slip_speed(self) -> float:
        return units.SPEED.to_si(self.demand["slip_speed_rpm"] or self.demand["speed_rpm"])

    @property
    def delay(self) -> float:
        return self.amount("control_delay", units.TIME) or 0.0

    @property
    def rated_times(self) -> tuple[float | None, float | None]:
        """The pull-in and rise times of the side that is switched."""
        ending = "_ac_s" if self.given("switching") == "ac" else "_s"
        pull_in, rise = (self.unit["ratings"][f"{n}_time{ending}"] for n in ("pull_in", "rise"))
        return pull_in, None if rise is not None and rise < (pull_in or 0.0) else rise

    @property
    def times(self) -> tuple[float | None, float | None]:
        """From the switching instant. A pull-in that is not in the catalog takes its late end."""
        pull_in, rise = self.rated_times
        if pull_in is None and "cases" in self.answer:
            pull_in = rise
        starts, is_full = (None if time is None else time + self.delay for time in (pull_in, rise))
        return starts, is_full

    @property
    def driver_inertia(self) -> float | None:
        """Of a driver that slows."""
        inertia = self.amount("motor.inertia", units.INERTIA)
        is_free = self.role == "clutch" and self.given("motor.free")
        return inertia / self.working_units if inertia and is_free else None

    @property
    def travel(self) -> float | None:
        """The load's metres in one radian of the unit, where it moves in a line."""
        distance, angle = (
            result(self.unit, k).value for k in ("stop_distance_m", "stop_angle_deg")
        )
        if distance and angle:
            return distance / units.ANGLE.to_si(angle)
        speeds = (s["value"] for s in self.answer.get("working", ()) if s["unit"] == "rad/s")
        velocity, speed = self.amount("mechanism.velocity", units.VELOCITY), next(speeds, None)
        return velocity / speed if velocity and speed else None

    @cached_property
    def engagements(self) -> list["Engagement"]:
        """The load cases in which it slips."""
        whole: Any = self.demand | {"name": "", "role": self.role}
        cases = [case for case in self.answer.get("cases", ()) if case["role"] == self.role]
        running = [case for case in cases if case["speed_rpm"]] if len(cases) > 1 else []
        return [Engagement(self, case) for case in running or [whole]]

    def governing(self, key: str) -> "Engagement":
        """The case that gives the worst of a result, or else the one whose load is hardest."""
        sign = 1 if self.role == "clutch" else -1
        values = [each.own_result(key) for each in self.engagements]
        if None in values:
            values = [sign * each.case["load_torque_nm"] for each in self.engagements]
        return self.engagements[values.index(max(value or 0.0 for value in values))]

    @property
    def wearing(self) -> list["Engagement"]:
        """The cases whose mean energy makes the heat and the wear."""
        if self.only_holds:
            return [self.governing("energy_j")]
        full = [each for each in self.engagements if "_" not in each.case["name"]]
        return full or self.engagements[:1]


@dataclass(frozen=True)
class Engagement:
    """One load case. It has no name where it is the only one."""

    half: Half
    case: CaseDemand

    @property
    def about(self) -> str:
        """What follows a label, to name the case."""
        return f", {case_name(self.case['name'])}" if self.case["name"] else ""

    def own_result(self, key: str) -> float | None:
        own = (c for c in self.half.unit.get("cases", ()) if c["name"] == self.case["name"])
        return next((case["results"].get(key) for case in own), None)

    def result(self, key: str) -> Known:
        """The answer has bounds only for the worst case, and the others are bounded as it is."""
        worst = result(self.half.unit, key)
        if not self.case["name"]:
            return worst
        if (value := self.own_result(key)) is not None:
            return Known(value, worst.side)
        return worst if self.case == self.half.governing(key).case else Known(None)

    @property
    def inertia(self) -> Known:
        """With what the units add."""
        total, side = result(self.half.unit, "inertia_kgm2")
        most, own = self.half.demand["load_inertia_kgm2"], self.case["load_inertia_kgm2"]
        return Known(total and total - (most or 0.0) + (own or 0.0), side)

    @property
    def load_torque(self) -> float:
        """The makers' formula gives a clutch no credit for an overhauling load."""
        torque = self.case["load_torque_nm"]
        return max(torque, 0.0) if self.half.role == "clutch" else torque

    @property
    def slip_share(self) -> float:
        """The share of the inertia and the load torque that a slip against a free driver meets."""
        driver = self.half.driver_inertia
        return driver / (driver + (self.inertia.value or 0.0)) if driver else 1.0
