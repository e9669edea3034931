"""Each formula with the numbers put in, from a machine's masses to a unit's life."""

from collections.abc import Iterator, Sequence

from api.web import display
from api.web.candidates import Known, result
from api.web.load_cases import Half
from api.web.plots.energy import mean_dissipation, mean_energy
from api.web.sheet.equations import Equation, Operand, Step, agree, one_of, outcome, turning
from api.web.sheet.motion import Motion
from selector.quantities import units
from selector.report.answer import CheckResult
from selector.request.mechanisms import working

SYMBOLS = (
    "K safety factor or brake ratio; T the torque that governs; J_units what the clutch and brake "
    "add; T_d dynamic torque; T_l load torque, negative if it overhauls; t_a pull-in time; "
    "t_p rise time; t_c control delay; τ the time from the pull-in to rest; r the load's travel "
    "in a radian of the unit; n rate; n_t transition rate; C_s and C_m heat dissipation at rest "
    "and running; A rotating fraction; W total work; f life factor. A question mark stands for a "
    "figure that is not in the catalog or not given, and ≥ or ≤ for a bound."
)


def mechanism_steps(steps: Sequence[working.Step]) -> list[Step]:
    """Their numbers are in SI, so a result in US units stands after the one that they give."""
    shown, found = display.chosen(), []
    for step in steps:
        text = f"{display.grouped(step['value'], 4)} {display.printed(step['unit'])}"
        if shown.is_us and shown.unit(key := display.suffix_of(step["unit"])).label:
            text += f" ({shown.amount(key, step['value'])})"
        formula, numbers = step["formula"].replace(" × ", " · "), step["numbers"].replace("-", "−")
        found.append(Step(step["name"], formula, numbers, text))
    return found


class Working:
    """The steps for one half of a candidate."""

    def __init__(self, half: Half) -> None:
        self.half, self.unit, self.demand = half, half.unit, half.demand
        demand, ratings = half.demand, half.unit["ratings"]
        self.ratings = ratings
        self.operands = {
            "ω": Operand("rad_per_s", half.slip_speed),
            "K": Operand("", demand["safety_factor"]),
            "T": Operand("nm", demand["design_torque_nm"]),
            "T_peak": Operand("nm", demand["peak_torque_nm"]),
            "n": Operand("per_min", demand["rate_per_min"]),
            "A": Operand("", demand["rotating_fraction"]),
            "f": Operand("", demand["life_factor"]),
            "E": Operand("j", *result(self.unit, "energy_j")),
            "E_mean": Operand("j", *mean_energy(half)),
            "T_rated": Operand("nm", ratings["static_torque_nm"]),
            "derating": Operand("percent", ratings["torque_derating_percent"]),
            "vertical": Operand("percent", ratings.get("heat_vertical_percent")),
            "C_s": Operand("w", ratings["heat_dissipation_at_rest_w"]),
            "C_m": Operand("w", ratings["heat_dissipation_running_w"]),
            "E_max": Operand("j", ratings["max_energy_j"]),
            "n_t": Operand("per_min", ratings["transition_rate_per_min"]),
            "units": Operand("", half.working_units),
        }
        self.energy = "{E_mean}" if len(half.engagements) > 1 and not half.only_holds else "{E}"

    def steps(self) -> list[Step]:
        if self.half.is_winder:
            return list(self._winding())
        steps = [*self._speeds(), *self._static_torque()]
        if self.demand["slip_speed_rpm"] is None:
            return steps
        if self.half.is_limiter:
            steps += self._slipping()
        elif self.demand["load_inertia_kgm2"] is not None:
            steps += [*self._with_the_motor(), *self._least_torque(), *self._dynamic_torque()]
            steps += self._engagements()
        if result(self.unit, "energy_j").value is not None:
            steps += [*self._mean_energy(), *self._heat(), *self._life()]
        return steps

    def _equation(self, text: str, **operands: Operand) -> Equation:
        return Equation(text, self.operands | operands)

    def _result(self, label: str, text: str, key: str, how: str = "", **operands: Operand) -> Step:
        return self._equation(text, **operands).step(label, key, result(self.unit, key), how)

    def _speeds(self) -> Iterator[Step]:
        speed, slip = self.demand["speed_rpm"], self.demand["slip_speed_rpm"]
        if not speed:
            return
        symbol, turns = "ω" if slip in (None, speed) else "ω_shaft", " = π × {N} / 30"
        yield Equation(symbol + turns, {"N": Operand("rpm", speed)}).step(
            "Shaft speed", "rad_per_s"
        )
        if symbol != "ω":
            yield Equation("ω" + turns, {"N": Operand("rpm", slip)}).step("Slip speed", "rad_per_s")
        if torque := self.demand["motor_torque_nm"]:
            shaft, count = units.SPEED.to_si(speed), self.half.working_units
            key = "power_w" if display.chosen().is_us else "w"
            power = Operand(key, torque * shaft * count, in_us="{} × 550 ft·lb/(s·hp)")
            text = f"T_motor = {{P}} / {{{symbol}}}" + " / {units}" * (count > 1)
            equation = self._equation(text, P=power, **{symbol: Operand("rad_per_s", shaft)})
            yield equation.step("Motor torque", "nm", Known(torque))

    def _static_torque(self) -> Iterator[Step]:
        demand, check = self.demand, self.half.check("static_torque")
        if not demand["static_torque_nm"]:
            return
        terms = {"{K} × {T}": demand["design_torque_nm"], "{T_peak}": demand["peak_torque_nm"]}
        greatest = one_of("max", [term for term, applies in terms.items() if applies])
        needed = Known(demand["static_torque_nm"])
        yield self._equation(f"T_needed = {greatest}").step("Static torque needed", "nm", needed)
        if not (check and self.ratings["static_torque_nm"]):
            return
        friction = None if self.unit["family"] == "tooth" else check.get("friction_factor")
        factors = {"{derating}": self.ratings["torque_derating_percent"], "{friction}": friction}
        if applied := [factor for factor, applies in factors.items() if applies]:
            text = " × ".join(["T_held = {T_rated}", *applied])
            equation = self._equation(text, friction=Operand("share", friction))
            how = "T_held, with the derating at the speed of the case that governs"
            yield equation.step("Static torque held", "nm", _capacity(check), how)

    def _winding(self) -> Iterator[Step]:
        """The mechanism's own steps give the torque and the heat of the whole shaft."""
        count, factor = self.half.working_units, self.demand["safety_factor"]
        text = "T_least = " + "{K} × " * bool(factor) + "{T}" + " / {units}" * (count > 1)
        whole = Operand("nm", (self.demand["design_torque_nm"] or 0.0) * count)
        least = Known(self.demand["min_dynamic_torque_nm"])
        yield self._equation(text, T=whole).step("Least dynamic torque", "nm", least)
        capacity = outcome("w", result(self.unit, "heat_capacity_w"))
        yield Step("Heat capacity", "Q_max, the dissipation at the full roll's speed", "", capacity)

    def _slipping(self) -> Iterator[Step]:
        half, check = self.half, self.half.check("slip_torque")
        tolerance = half.amount("friction_tolerance", units.RATIO) or 0.0
        if check and check["capacity"]:
            limit = _capacity(check)
            if self.unit["family"] in ("powder", "hysteresis"):
                yield Step("Permitted setting", "T_set, its whole rating", "", outcome("nm", limit))
            else:
                held = Operand("nm", 3 * check["capacity"], limit.side)
                equation = self._equation("T_set = {T_held} / 3", T_held=held)
                yield equation.step("Permitted setting", "nm", limit)
        setting = half.amount("slip.torque", units.TORQUE)
        torque = Known(setting and setting * (1 + tolerance) / half.working_units)
        if self.unit["family"] == "band":
            torque = result(self.unit, "max_slip_torque_nm")
        yield self._result(
            "Energy of one slip",
            "E = {ω} × {T_slip} × {t_slip}",
            "energy_j",
            T_slip=Operand("nm", *torque),
            t_slip=Operand("s", half.amount("slip.time", units.TIME)),
        )

    def _with_the_motor(self) -> Iterator[Step]:
        """A lone brake stops the motor too, which release 0.1.0 did not count."""
        half, first = self.half, self.half.engagements[0]
        motor, load = half.amount("motor.inertia", units.INERTIA), first.case["load_inertia_kgm2"]
        if not (motor and load and half.given("function") == "brake" and "cases" in half.answer):
            return
        count, whole = half.working_units, "{J_machine} + {J_motor}"
        equation = self._equation(
            "J_load = " + (f"({whole}) / {{units}}" if count > 1 else whole),
            J_machine=Operand("kgm2", load * count - motor),
            J_motor=Operand("kgm2", motor),
        )
        yield equation.step(f"Load inertia with the motor's{first.about}", "kgm2", Known(load))

    def _dynamic_torque(self) -> Iterator[Step]:
        """Only where it is less than the rating. Derating counts only if that has no curve."""
        used, rated = result(self.unit, "dynamic_torque_nm"), self.ratings["dynamic_torque_nm"]
        if not rated or used.side or used.value is None or agree(used.value, rated):
            return
        low = 1 - (self.half.amount("friction_tolerance", units.RATIO) or 0.0)
        text = "T_d = {T_dynamic}" + " × {friction}" * (low < 1)
        text += " × {derating}" * (not agree(used.value, rated * low))
        given = {"T_dynamic": Operand("nm", rated), "friction": Operand("share", low)}
        how = "T_d, derated at the higher of the shaft speed and the slip speed"
        yield self._equation(text, **given).step("Dynamic torque used", "nm", used, how)

    def _least_torque(self) -> Iterator[Step]:
        half, least = self.half, Known(self.demand["min_dynamic_torque_nm"])
        hardest = max(half.engagements, key=lambda each: each.case["min_dynamic_torque_nm"] or 0.0)
        if not (least.value and hardest.case["min_dynamic_torque_nm"]):
            return
        timed, is_clutch = half.check("time"), half.role == "clutch"
        operands = {
            "J_load": turning(Known(hardest.case["load_inertia_kgm2"])),
            "T_l": Operand("nm", hardest.load_torque),
            "t_required": Operand("s", timed["capacity"] if timed else None),
            "t_c": Operand("s", half.delay),
            "s_required": Operand("travel_m", half.amount("require.stop_distance", units.LENGTH)),
            "r": Operand("travel_m", half.travel),
            "θ_required": Operand("rad", half.amount("require.stop_angle", units.ANGLE)),
            "ratio": Operand("", half.amount("mechanism.ratio", units.RATIO) or 1.0),
        }
        against = (" + {T_l}" if is_clutch else " − {T_l}") * bool(hardest.load_torque)
        laws = (
            "{J_load} × {ω} / " + ("({t_required} − {t_c})" if half.delay else "{t_required}"),
            "{J_load} × {ω}² × {r} / (2 × {s_required})",
            "{J_load} × {ω}² / (2 × {θ_required} × {ratio})",
        )
        equations = (
            self._equation("T_least = " + form.replace("…", law + against), **operands)
            for form in ("…", "{K} × (…)")
            for law in laws
        )
        label = f"Least dynamic torque{hardest.about}"
        if equation := next((each for each in equations if each.gives(least)), None):
            yield equation.step(label, "nm", least)
        else:
            how = "T_least, which meets the requirements with no inertia or delay of the unit's own"
            yield Step(label, how, "", outcome("nm", least))

    def _engagements(self) -> Iterator[Step]:
        """Each result is worked in the case that governs it, and the energy in all that count."""
        half = self.half
        overhauls = half.demand["load_torque_nm"] < 0
        has_stop = half.travel or half.check("stop_distance") or overhauls
        yield from Motion(half.engagements[0]).switching()
        for each in half.engagements:
            motion, steps = Motion(each), list[Step]()
            parts = {
                "peak_speed_rpm": motion.peak_speed,
                "time_s": motion.time,
                "end_speed_rpm": motion.end_speed,
                **({"stop_angle_deg": motion.stop} if has_stop else {}),
                "deceleration_ms2": motion.deceleration,
            }
            for key, part in parts.items():
                steps += part() if each is half.governing(key) else ()
            if each is half.governing("energy_j") or each in half.wearing:
                steps += motion.energy()
            if steps:
                yield from (*motion.inertias(), *motion.run_up(), *steps)

    def _mean_energy(self) -> Iterator[Step]:
        mean = mean_energy(self.half)
        if self.energy == "{E}" or mean.value is None:
            return
        energies = {
            f"E_{each.case['name']}": Operand("j", *each.result("energy_j"))
            for each in self.half.wearing
        }
        total = " + ".join(f"{{{name}}}" for name in energies)
        text = f"E_mean = ({total}) / 2" if len(energies) > 1 else f"E_mean = {total}"
        how = "E_mean, of the two directions at full load, at the worse end of the friction"
        yield Equation(text, energies).step("Energy that makes heat and wear", "j", mean, how)

    def _heat(self) -> Iterator[Step]:
        is_cycled = self.demand["rate_per_min"] and not self.half.only_holds
        if is_cycled:
            yield self._result("Heat", f"Q = {self.energy} × {{n}}", "heat_w")
        is_wet = self.unit["family"] == "wet_multi_plate"
        if is_wet:
            formula = "θ_oil + the peak of θ, where C · dθ/dt = power − θ / R"
            peak = outcome("c", result(self.unit, "peak_temperature_c"))
            yield Step("Plate temperature", formula, "", peak)
        if is_cycled and (self.half.check("heat") or not is_wet):
            ends = {0.0: "{C_s}", 1.0: "{C_m}"}
            mean = ends.get(self.demand["rotating_fraction"], "{C_s} × (1 − {A}) + {C_m} × {A}")
            has_pair = self.ratings["max_energy_j"] and self.ratings["transition_rate_per_min"]
            has_mean = mean_dissipation(self.unit, self.demand) is not None
            pair = "{n} × {E_max} × (1 − exp(−{n_t} / ({n})))"
            pair += " × {vertical}" * bool(self.operands["vertical"].value)
            terms = [mean] * (has_mean or not has_pair) + [pair] * bool(has_pair)
            how = "Q_max, from a heat rating that holds only up to its longest slip"
            text = f"Q_max = {one_of('min', terms)}"
            yield self._result("Heat capacity", text, "heat_capacity_w", how)

    def _life(self) -> Iterator[Step]:
        total, readjust = self.ratings["total_work_j"], self.ratings["work_to_readjust_j"]
        if total or readjust or self.demand["life_cycles"]:
            work = Operand("j", total) if total else Operand("j", readjust, "at_least")
            text = f"L = {{W}} / ({self.energy} × {{f}})"
            yield self._result("Life", text, "life_cycles", W=work)


def _capacity(check: CheckResult) -> Known:
    return Known(check["capacity"], check.get("bounds", {}).get("capacity"))
