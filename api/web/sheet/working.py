"""Each formula with the numbers put in. Every result is the answer's own: none is worked again."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from api.web import display
from api.web.candidates import Known, result
from api.web.plots.energy import mean_dissipation
from selector import units
from selector.answer import CheckResult, Demand, UnitResult
from selector.ratings import Role

# One digit more than the results show, so that a reader's calculator agrees with them.
_DIGITS = 4
_GRAVITY_IN_FEET = "32.17 ft/s²"


class Step(NamedTuple):
    label: str
    formula: str
    numbers: str
    result: str


def _put(key: str, value: float | None, side: Any = None) -> str:
    """An operand. A `?` stands where a rating is not published."""
    if value is None:
        return "?"
    text = display.chosen().amount(key, value, side, _DIGITS)
    return f"({text})" if side or value < 0 else text


def _step(label: str, formula: str, numbers: str, key: str, known: Known) -> Step:
    outcome = "not known" if known.value is None else display.chosen().amount(key, *known)
    return Step(label, formula, numbers, outcome)


def _inertia(known: Known) -> str:
    """WR² is a weight's, and takes g to give a torque."""
    text = _put("kgm2", *known)
    return f"({text} / {_GRAVITY_IN_FEET})" if display.chosen().is_us else text


def _typed(quantity: units.Quantity, given: object) -> float | None:
    with suppress(ValueError):
        return quantity.parse(given)
    return None


class Working:
    """The steps for one half of a candidate."""

    def __init__(
        self, role: Role, unit: UnitResult, demand: Demand, application: dict[str, Any]
    ) -> None:
        self.role, self.unit, self.demand = role, unit, demand
        self.ratings = unit["ratings"]
        self.is_limiter = application["function"] == "torque_limiter"
        self.slip = application.get("slip") or {}
        self.tolerance = _typed(units.RATIO, application.get("friction_tolerance")) or 0.0
        self.omega = units.SPEED.to_si(demand["slip_speed_rpm"] or demand["speed_rpm"])
        load = demand["load_torque_nm"]
        self.load = max(load, 0.0) if role == "clutch" else load
        self.symbols = {
            "ω": f"{_put('', self.omega)} rad/s",
            "J": _inertia(result(unit, "inertia_kgm2")),
            "Td": self._result("dynamic_torque_nm"),
            "Tl": _put("nm", self.load),
            "ta": _put("s", self.ratings["pull_in_time_s"]),
            "E": self._result("energy_j"),
            "n": _put("per_min", demand["rate_per_min"]),
        }

    def _result(self, key: str) -> str:
        return _put(key, *result(self.unit, key))

    def _check(self, rule: str) -> CheckResult | None:
        return next((check for check in self.unit["checks"] if check["rule"] == rule), None)

    def _formula(
        self,
        label: str,
        symbol: str,
        pattern: str,
        key: str,
        known: Known | None = None,
        **others: str,
    ) -> Step:
        """`pattern` names its operands in braces, and gives both the formula and its numbers."""
        formula = pattern.replace("{", "").replace("}", "").replace(" × ", "·")
        numbers = (
            pattern.replace("{ω}²", "({ω})²")
            .replace("{Td}²", "({Td})²")
            .replace("{Tl}²", "({Tl})²")
        )
        filled = numbers.format(**self.symbols | others)
        return _step(label, f"{symbol} = {formula}", filled, key, known or result(self.unit, key))

    def steps(self) -> list[Step]:
        steps = [*self._speeds(), *self._static_torque()]
        if self.demand["slip_speed_rpm"] is None:
            return steps
        if self.is_limiter:
            steps += self._slipping()
        elif self.demand["load_inertia_kgm2"] is not None:
            steps += [*self._time(), *self._energy()]
        if result(self.unit, "energy_j").value is not None:
            steps += [*self._heat(), *self._life()]
        return steps

    def _speeds(self) -> Iterator[Step]:
        speed, slip = self.demand["speed_rpm"], self.demand["slip_speed_rpm"]
        shaft = units.SPEED.to_si(speed)
        is_apart = slip not in (None, speed)
        speeds = {"Shaft speed": ("ω₀" if is_apart else "ω", speed)}
        if slip and is_apart:
            speeds["Slip speed"] = "ω", slip
        for label, (symbol, rpm) in speeds.items():
            omega = f"{_put('', units.SPEED.to_si(rpm))} rad/s"
            yield Step(label, f"{symbol} = π·N / 30", f"π × {_put('rpm', rpm)} / 30", omega)
        if torque := self.demand["motor_torque_nm"]:
            power = _put("w", torque * shaft)
            if display.chosen().is_us:
                power = f"{_put('kw', torque * shaft / 1000)} × 550 ft·lb/(s·hp)"
            formula = f"Tm = P / {speeds['Shaft speed'][0]}"
            yield _step(
                "Motor torque", formula, f"{power} / {_put('', shaft)} rad/s", "nm", Known(torque)
            )

    def _static_torque(self) -> Iterator[Step]:
        demand, check = self.demand, self._check("static_torque")
        if not demand["static_torque_nm"]:
            return
        terms = ["{K} × {T}"] * bool(demand["safety_factor"]) + ["{Tpeak}"] * bool(
            demand["peak_torque_nm"]
        )
        yield self._formula(
            "Static torque needed",
            "Ts",
            terms[0] if len(terms) == 1 else f"max({', '.join(terms)})",
            "nm",
            Known(demand["static_torque_nm"]),
            K=_put("", demand["safety_factor"]),
            T=_put("nm", demand["design_torque_nm"]),
            Tpeak=_put("nm", demand["peak_torque_nm"]),
        )
        derating = self.ratings["torque_derating_percent"]
        friction = check and self.unit["family"] != "tooth" and check.get("friction_factor")
        if check and self.ratings["static_torque_nm"] and (derating or friction):
            yield self._formula(
                "Static torque held",
                "Th",
                "{rating}" + " × {derating}" * bool(derating) + " × {friction}" * bool(friction),
                "nm",
                Known(check["capacity"], check.get("bounds", {}).get("capacity")),
                rating=_put("nm", self.ratings["static_torque_nm"]),
                derating=_put("percent", derating),
                friction=_put("share", friction or None),
            )

    def _slipping(self) -> Iterator[Step]:
        torque = _typed(units.TORQUE, self.slip.get("torque"))
        most = _put("nm", torque and torque * (1 + self.tolerance))
        if self.unit["family"] == "band":
            most = self._result("max_slip_torque_nm")
        if (check := self._check("slip_torque")) and (limit := check["capacity"]):
            side = check.get("bounds", {}).get("capacity")
            rated = _put("nm", 3 * limit, side)
            yield self._formula(
                "Permitted setting", "Tset", "{Th} / 3", "nm", Known(limit, side), Th=rated
            )
        time = _put("s", _typed(units.TIME, self.slip.get("time")))
        yield self._formula(
            "Energy of one slip", "E", "{ω} × {Tslip} × {t}", "energy_j", Tslip=most, t=time
        )

    def _time(self) -> Iterator[Step]:
        load, total = self.demand["load_inertia_kgm2"] or 0.0, result(self.unit, "inertia_kgm2")
        own = None if total.side or total.value is None else max(total.value - load, 0.0)
        parts = {"Jload": _put("kgm2", load), "Jown": _put("kgm2", own)}
        yield self._formula("Total inertia", "J", "{Jload} + {Jown}", "inertia_kgm2", **parts)
        if (check := self._check("time")) and (least := self.demand["min_dynamic_torque_nm"]):
            against = (" + {Tl}" if self.role == "clutch" else " − {Tl}") * bool(self.load)
            pattern, known = "{Jload} × {ω} / {treq}" + against, Known(least)
            operands = {"Jload": _inertia(Known(load)), "treq": _put("s", check["capacity"])}
            yield self._formula("Least dynamic torque", "Tmin", pattern, "nm", known, **operands)
        pull_in, rise = self.ratings["pull_in_time_s"], self.ratings["rise_time_s"]
        ramp = (
            rise - pull_in if rise is not None and pull_in is not None and rise >= pull_in else None
        )
        self.symbols["tr"] = _put("s", ramp)
        if ramp is not None:
            yield self._formula(
                "Torque rise", "tr", "{tp} − {ta}", "s", Known(ramp), tp=_put("s", rise)
            )
        speed = "{ω}"
        if self.load < 0:
            speed = "{ω₁}"
            is_known = pull_in is not None and total.value and not total.side
            gained = -self.load * (pull_in or 0.0) / (total.value or 1.0)
            self.symbols["ω₁"] = f"{_put('', self.omega + gained)} rad/s" if is_known else "?"
            step = self._formula("Speed at pull-in", "ω₁", "{ω} − {Tl} × {ta} / {J}", "")
            yield step._replace(result=self.symbols["ω₁"] if is_known else "not known")
        time = self.unit["results"]["time_s"]
        ends_in_rise = time is not None and rise is not None and time < rise
        pattern = _TIMES[self.role, ends_in_rise, bool(self.load)].replace("{ω}", speed)
        label = "Engaging time" if self.role == "clutch" else "Stopping time"
        yield self._formula(
            label + ", within the rise" * ends_in_rise, "t", "{ta} + " + pattern, "time_s"
        )

    def _energy(self) -> Iterator[Step]:
        if not self.load:
            yield self._formula("Energy", "E", "½ × {J} × {ω}²", "energy_j")
            return
        pattern = (
            f"½ × {{J}} × {{ω}}² × {{Td}} / ({{Td}} {'−' if self.role == 'clutch' else '+'} {{Tl}})"
        )
        if self.role == "brake" and self.load > 0:
            # The stronger the brake, the less of the energy the load takes: the high end counts.
            torque, side = result(self.unit, "dynamic_torque_nm")
            high = torque and torque * (1 + self.tolerance) / (1 - self.tolerance)
            yield self._formula("Energy", "E", pattern, "energy_j", Td=_put("nm", high, side))
            return
        yield self._formula("Energy at full torque", "E₁", pattern, "energy_instant_j")
        known = result(self.unit, "energy_with_rise_j")
        yield _step("Energy with the rise", "E₂ = ∫ T(t)·ω(t) dt", "", "j", known)
        both = {"E₁": self._result("energy_instant_j"), "E₂": self._result("energy_with_rise_j")}
        yield self._formula("Energy", "E", "max({E₁}, {E₂})", "energy_j", None, **both)

    def _heat(self) -> Iterator[Step]:
        if self.demand["rate_per_min"]:
            yield self._formula("Heat", "Q", "{E} × {n}", "heat_w")
        if self.unit["family"] == "wet_multi_plate":
            formula = "θoil + the peak of C·dθ/dt = power − θ/R"
            yield _step(
                "Plate temperature", formula, "", "c", result(self.unit, "peak_temperature_c")
            )
            return
        if not self.demand["rate_per_min"]:
            return
        share, mean = self.demand["rotating_fraction"], mean_dissipation(self.unit, self.demand)
        has_pair = self.ratings["max_energy_j"] and self.ratings["transition_rate_per_min"]
        terms = (
            [{0: "{Cs}", 1: "{Cm}"}.get(share, "{Cs} × (1 − {A}) + {Cm} × {A}")]
            if mean is not None or not has_pair
            else []
        )  # type: ignore[call-overload]
        terms += ["{n} × {Emax} × (1 − exp(−{ntrans} / {n}))"] if has_pair else []
        yield self._formula(
            "Heat capacity",
            "Qmax",
            terms[0] if len(terms) == 1 else f"min({', '.join(terms)})",
            "heat_capacity_w",
            Cs=_put("w", self.ratings["heat_dissipation_at_rest_w"]),
            Cm=_put("w", self.ratings["heat_dissipation_running_w"]),
            A=_put("", share),
            Emax=_put("j", self.ratings["max_energy_j"]),
            ntrans=_put("per_min", self.ratings["transition_rate_per_min"]),
        )

    def _life(self) -> Iterator[Step]:
        total, readjust = self.ratings["total_work_j"], self.ratings["work_to_readjust_j"]
        if total or readjust or self.demand["life_cycles"]:
            work = _put("j", total) if total else _put("j", readjust, "at_least")
            factor = _put("", self.demand["life_factor"])
            yield self._formula("Life", "L", "{W} / ({E} × {f})", "life_cycles", W=work, f=factor)


_IN_RISE = "√(2 × {J} × {ω} × {tr} / {Td})"
_PAST_RISE = "{J} × {ω} / {Td} + {tr} / 2"
# The slip time by role, by whether it ends within the rise, and by whether there is a load torque.
_TIMES: dict[tuple[Role, bool, bool], str] = {
    ("clutch", True, False): _IN_RISE,
    ("brake", True, False): _IN_RISE,
    ("clutch", False, False): _PAST_RISE,
    ("brake", False, False): _PAST_RISE,
    ("clutch", True, True): _IN_RISE + " + {tr} × {Tl} / {Td}",
    ("brake", True, True): "({tr} / {Td}) × (√({Tl}² + 2 × {Td} × {J} × {ω} / {tr}) − {Tl})",
    ("clutch", False, True): "({J} × {ω} + {tr} × ({Td}² − {Tl}²) / (2 × {Td})) / ({Td} − {Tl})",
    ("brake", False, True): "({J} × {ω} + {Td} × {tr} / 2) / ({Td} + {Tl})",
}

SYMBOLS = (
    "K safety factor or brake ratio; T the torque that governs; Td dynamic torque; Tl load torque, "
    "negative if it overhauls; ta pull-in time; tp rise time; n rate; Cs and Cm heat dissipation "
    "at rest and running; A rotating fraction; W total work; f life factor. A ? stands for a "
    "figure that is not published or not given, and ≥ or ≤ for a bound."
)
