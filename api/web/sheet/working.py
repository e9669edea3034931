"""Each formula with the numbers put in. The results are the answer's own, not worked again."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from api.web import display
from api.web.candidates import Known, result
from api.web.plots.energy import mean_dissipation
from selector.products.ratings import Role
from selector.quantities import units
from selector.report.answer import CheckResult, Side, UnitResult
from selector.request.demand import Demand
from selector.screening.rules import SLIP_TORQUE_SHARE

# Here and in a step's formula, what follows an underscore is set as a subscript.
SYMBOLS = (
    "K safety factor or brake ratio; T the torque that governs; J_units what the clutch and brake "
    "add; T_d dynamic torque; T_l load torque, negative if it overhauls; t_a pull-in time; "
    "t_p rise time; n rate; n_t transition rate; C_s and C_m heat dissipation at rest and "
    "running; A rotating fraction; W total work; f life factor. A question mark stands for a "
    "figure that is not published or not given, and ≥ or ≤ for a bound."
)

_IN_RISE = "√(2 × {J} × {ω} × {t_r} / {T_d})"
_PAST_RISE = "{J} × {ω} / {T_d} + {t_r} / 2"
# The slip time by role, by whether it ends within the rise, and by whether there is a load torque.
_TIMES: dict[tuple[Role, bool, bool], str] = {
    ("clutch", True, False): _IN_RISE,
    ("brake", True, False): _IN_RISE,
    ("clutch", False, False): _PAST_RISE,
    ("brake", False, False): _PAST_RISE,
    ("clutch", True, True): _IN_RISE + " + {t_r} × {T_l} / {T_d}",
    ("brake", True, True): "({t_r} / {T_d}) × (√({T_l}² + 2 × {T_d} × {J} × {ω} / {t_r}) − {T_l})",
    ("clutch", False, True): "({J} × {ω} + {t_r} × ({T_d}² − {T_l}²) / (2 × {T_d})) "
    "/ ({T_d} − {T_l})",
    ("brake", False, True): "({J} × {ω} + {T_d} × {t_r} / 2) / ({T_d} + {T_l})",
}
_KINETIC = "½ × {J} × {ω}²"
_SQUARED = re.compile(r"(\{\w+\})²")
# One digit more than the results show, so that a reader's calculator agrees with them.
_DIGITS = 4
_UNKNOWN = "?"


class Step(NamedTuple):
    label: str
    formula: str
    numbers: str
    result: str


def _put(key: str, value: float | None, side: Side | None = None) -> str:
    if value is None:
        return _UNKNOWN
    text = display.chosen().amount(key, value, side, _DIGITS)
    return f"({text})" if side or value < 0 else text


def _outcome(key: str, known: Known) -> str:
    return "not known" if known.value is None else display.chosen().amount(key, *known)


def _radians(omega: float) -> str:
    return f"{_put('', omega)} rad/s"


def _inertia(known: Known) -> str:
    """WR² is of a weight, and takes g to give a torque."""
    text = _put("kgm2", *known)
    return f"({text} / 32.17 ft/s²)" if display.chosen().is_us else text


def _typed(quantity: units.Quantity, given: object) -> float | None:
    with suppress(ValueError):
        return quantity.parse(given)
    return None


def _one_of(function: str, terms: list[str]) -> str:
    return terms[0] if len(terms) == 1 else f"{function}({', '.join(terms)})"


class Working:
    """The steps for one half of a candidate."""

    def __init__(
        self, role: Role, unit: UnitResult, demand: Demand, application: Mapping[str, Any]
    ) -> None:
        self.role, self.unit, self.demand = role, unit, demand
        self.is_limiter = application["function"] == "torque_limiter"
        self.slip = application.get("slip") or {}
        self.tolerance = _typed(units.RATIO, application.get("friction_tolerance")) or 0.0
        self.omega = units.SPEED.to_si(demand["slip_speed_rpm"] or demand["speed_rpm"])
        load = demand["load_torque_nm"]
        self.load = max(load, 0.0) if role == "clutch" else load
        ratings = self.ratings = unit["ratings"]
        self.operands = {
            "ω": _radians(self.omega),
            "K": _put("", demand["safety_factor"]),
            "T": _put("nm", demand["design_torque_nm"]),
            "T_peak": _put("nm", demand["peak_torque_nm"]),
            "T_l": _put("nm", self.load),
            "n": _put("per_min", demand["rate_per_min"]),
            "A": _put("", demand["rotating_fraction"]),
            "f": _put("", demand["life_factor"]),
            "J": _inertia(result(unit, "inertia_kgm2")),
            "T_d": self._operand("dynamic_torque_nm"),
            "E": self._operand("energy_j"),
            "E_full": self._operand("energy_instant_j"),
            "E_rise": self._operand("energy_with_rise_j"),
            "T_rated": _put("nm", ratings["static_torque_nm"]),
            "derating": _put("percent", ratings["torque_derating_percent"]),
            "t_a": _put("s", ratings["pull_in_time_s"]),
            "t_p": _put("s", ratings["rise_time_s"]),
            "C_s": _put("w", ratings["heat_dissipation_at_rest_w"]),
            "C_m": _put("w", ratings["heat_dissipation_running_w"]),
            "E_max": _put("j", ratings["max_energy_j"]),
            "n_t": _put("per_min", ratings["transition_rate_per_min"]),
        }

    def steps(self) -> list[Step]:
        steps = [*self._speeds(), *self._static_torque()]
        if self.demand["slip_speed_rpm"] is None:
            return steps
        if self.is_limiter:
            steps += self._slipping()
        elif self.demand["load_inertia_kgm2"] is not None:
            steps += [*self._inertias(), *self._time(), *self._energy()]
        if result(self.unit, "energy_j").value is not None:
            steps += [*self._heat(), *self._life()]
        return steps

    def _operand(self, key: str) -> str:
        return _put(key, *result(self.unit, key))

    def _result(self, key: str) -> str:
        return _outcome(key, result(self.unit, key))

    def _check(self, rule: str) -> CheckResult | None:
        return next((check for check in self.unit["checks"] if check["rule"] == rule), None)

    def _step(self, label: str, equation: str, outcome: str, **operands: str) -> Step:
        """`equation` names its operands in braces, and gives both the formula and its numbers."""
        formula = equation.replace("{", "").replace("}", "").replace(" × ", " · ")
        pattern = _SQUARED.sub(r"(\1)²", equation.partition(" = ")[2])
        return Step(label, formula, pattern.format_map(self.operands | operands), outcome)

    def _speeds(self) -> Iterator[Step]:
        speed, slip = self.demand["speed_rpm"], self.demand["slip_speed_rpm"]
        shaft = units.SPEED.to_si(speed)
        symbol = "ω" if slip in (None, speed) else "ω_shaft"
        turns = " = π × {N} / 30"
        yield self._step("Shaft speed", symbol + turns, _radians(shaft), N=_put("rpm", speed))
        if symbol != "ω":
            yield self._step("Slip speed", "ω" + turns, _radians(self.omega), N=_put("rpm", slip))
        if torque := self.demand["motor_torque_nm"]:
            power = _put("w", torque * shaft)
            if display.chosen().is_us:
                power = f"{_put('power_w', torque * shaft)} × 550 ft·lb/(s·hp)"
            equation, outcome = f"T_motor = {{P}} / {{{symbol}}}", _outcome("nm", Known(torque))
            yield self._step(
                "Motor torque", equation, outcome, P=power, **{symbol: _radians(shaft)}
            )

    def _static_torque(self) -> Iterator[Step]:
        demand, check = self.demand, self._check("static_torque")
        if not demand["static_torque_nm"]:
            return
        terms = {"{K} × {T}": demand["safety_factor"], "{T_peak}": demand["peak_torque_nm"]}
        greatest = _one_of("max", [term for term, applies in terms.items() if applies])
        needed = _outcome("nm", Known(demand["static_torque_nm"]))
        yield self._step("Static torque needed", f"T_needed = {greatest}", needed)
        if not (check and self.ratings["static_torque_nm"]):
            return
        friction = None if self.unit["family"] == "tooth" else check.get("friction_factor")
        factors = {"{derating}": self.ratings["torque_derating_percent"], "{friction}": friction}
        if applied := [factor for factor, applies in factors.items() if applies]:
            equation = " × ".join(["T_held = {T_rated}", *applied])
            held = _outcome("nm", _capacity(check))
            yield self._step("Static torque held", equation, held, friction=_put("share", friction))

    def _slipping(self) -> Iterator[Step]:
        if (check := self._check("slip_torque")) and check["capacity"]:
            limit = _capacity(check)
            held = _put("nm", check["capacity"] / SLIP_TORQUE_SHARE, limit.side)
            equation = "T_set = {T_held} / 3"
            yield self._step("Permitted setting", equation, _outcome("nm", limit), T_held=held)
        setting = _typed(units.TORQUE, self.slip.get("torque"))
        most = _put("nm", setting and setting * (1 + self.tolerance))
        yield self._step(
            "Energy of one slip",
            "E = {ω} × {T_slip} × {t_slip}",
            self._result("energy_j"),
            T_slip=self._operand("max_slip_torque_nm") if self.unit["family"] == "band" else most,
            t_slip=_put("s", _typed(units.TIME, self.slip.get("time"))),
        )

    def _inertias(self) -> Iterator[Step]:
        load = self.demand["load_inertia_kgm2"] or 0.0
        total = self.unit["results"]["inertia_kgm2"]
        yield self._step(
            "Total inertia",
            "J = {J_load} + {J_units}",
            self._result("inertia_kgm2"),
            J_load=_put("kgm2", load),
            J_units=_put("kgm2", total and max(total - load, 0.0)),
        )
        if (check := self._check("time")) and (least := self.demand["min_dynamic_torque_nm"]):
            against = " + {T_l}" if self.role == "clutch" else " − {T_l}"
            yield self._step(
                "Least dynamic torque",
                "T_least = {J_load} × {ω} / {t_required}" + (against if self.load else ""),
                _outcome("nm", Known(least)),
                J_load=_inertia(Known(load)),
                t_required=_put("s", check["capacity"]),
            )

    def _time(self) -> Iterator[Step]:
        pull_in, rise = self.ratings["pull_in_time_s"], self.ratings["rise_time_s"]
        inertia, time = self.unit["results"]["inertia_kgm2"], self.unit["results"]["time_s"]
        ramp = start = _UNKNOWN
        if rise is not None and pull_in is not None and rise >= pull_in:
            ramp = _put("s", rise - pull_in)
            yield self._step("Torque rise", "t_r = {t_p} − {t_a}", ramp)
        is_in_rise = time is not None and rise is not None and time < rise
        slipping = _TIMES[self.role, is_in_rise, bool(self.load)]
        if self.load < 0:
            slipping = slipping.replace("{ω}", "{ω_a}")
            if pull_in is not None and inertia:
                start = _radians(self.omega - self.load * pull_in / inertia)
                yield self._step("Speed at pull-in", "ω_a = {ω} − {T_l} × {t_a} / {J}", start)
        label = "Engaging time" if self.role == "clutch" else "Stopping time"
        label += ", within the rise" if is_in_rise else ""
        equation = "t = {t_a} + " + slipping
        yield self._step(label, equation, self._result("time_s"), t_r=ramp, ω_a=start)

    def _energy(self) -> Iterator[Step]:
        energy = self._result("energy_j")
        sign = "−" if self.role == "clutch" else "+"
        loaded = _KINETIC + " × {T_d} / ({T_d} " + sign + " {T_l})"
        if not self.load:
            yield self._step("Energy", f"E = {_KINETIC}", energy)
        elif self.role == "brake" and self.load > 0:
            # The stronger the brake, the less of the energy the load takes: the high end counts.
            torque, side = result(self.unit, "dynamic_torque_nm")
            high = torque and torque * (1 + self.tolerance) / (1 - self.tolerance)
            yield self._step("Energy", f"E = {loaded}", energy, T_d=_put("nm", high, side))
        else:
            at_once, true_work = map(self._result, ("energy_instant_j", "energy_with_rise_j"))
            yield self._step("Energy at full torque", f"E_full = {loaded}", at_once)
            yield Step("Energy with the rise", "E_rise = ∫ T(t) · ω(t) dt", "", true_work)
            yield self._step("Energy", "E = max({E_full}, {E_rise})", energy)

    def _heat(self) -> Iterator[Step]:
        if self.demand["rate_per_min"]:
            yield self._step("Heat", "Q = {E} × {n}", self._result("heat_w"))
        if self.unit["family"] == "wet_multi_plate":
            formula = "θ_oil + the peak of θ, where C · dθ/dt = power − θ / R"
            yield Step("Plate temperature", formula, "", self._result("peak_temperature_c"))
        elif self.demand["rate_per_min"]:
            ends = {0.0: "{C_s}", 1.0: "{C_m}"}
            mean = ends.get(self.demand["rotating_fraction"], "{C_s} × (1 − {A}) + {C_m} × {A}")
            has_pair = self.ratings["max_energy_j"] and self.ratings["transition_rate_per_min"]
            has_mean = mean_dissipation(self.unit, self.demand) is not None
            terms = [mean] if has_mean or not has_pair else []
            terms += ["{n} × {E_max} × (1 − exp(−{n_t} / ({n})))"] if has_pair else []
            equation = f"Q_max = {_one_of('min', terms)}"
            yield self._step("Heat capacity", equation, self._result("heat_capacity_w"))

    def _life(self) -> Iterator[Step]:
        total, readjust = self.ratings["total_work_j"], self.ratings["work_to_readjust_j"]
        if total or readjust or self.demand["life_cycles"]:
            work = _put("j", total) if total else _put("j", readjust, "at_least")
            yield self._step("Life", "L = {W} / ({E} × {f})", self._result("life_cycles"), W=work)


def _capacity(check: CheckResult) -> Known:
    return Known(check["capacity"], check.get("bounds", {}).get("capacity"))
