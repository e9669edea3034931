"""The working of one engagement: its time, travel and energy."""

from collections.abc import Iterator

from api.web.candidates import Known, result
from api.web.load_cases import Engagement
from api.web.sheet.equations import Equation, Operand, Step, one_of, outcome, turning
from selector.products.ratings import Role
from selector.quantities import units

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
_WORSE = "The worse of the makers' formula and the motion along the torque curve"
_OVERRUN = "The worse of the makers' formula and the motion of a load that may overrun the driver"


class Motion:
    """The steps of one load case."""

    def __init__(self, engagement: Engagement) -> None:
        self.engagement, self.half, self.about = engagement, engagement.half, engagement.about
        half, inertia = self.half, engagement.inertia
        self.role, self.load = half.role, engagement.load_torque * engagement.slip_share
        self.overhauls = engagement.case["load_torque_nm"] < 0
        self.worse = _OVERRUN if self.overhauls and self.role == "clutch" else _WORSE
        pull_in, rise = half.times
        self.operands = {
            "ω": Operand("rad_per_s", half.slip_speed),
            "J": turning(inertia),
            "T_d": Operand("nm", *result(half.unit, "dynamic_torque_nm")),
            "T_l": Operand("nm", engagement.load_torque),
            "t_a": Operand("s", pull_in),
            "t_p": Operand("s", rise),
            "t_r": Operand("s", None if pull_in is None or rise is None else rise - pull_in),
            "r": Operand("travel_m", half.travel),
            "J_driver": turning(Known(half.driver_inertia)),
        }
        self.operands["J_slip"] = turning(
            inertia._replace(value=inertia.value and inertia.value * engagement.slip_share)
        )
        self.operands["T_slip"] = Operand("nm", self.load)
        start = Equation("ω_a = {ω} − {T_l} × {t_a} / {J}", self.operands)
        self.operands["ω_a"] = Operand("rad_per_s", start.value)
        self._start = start

    def _equation(self, text: str, **operands: Operand) -> Equation:
        return Equation(text, self.operands | operands)

    def _of_the_slip(self, text: str, **operands: Operand) -> Equation:
        if self.half.driver_inertia:
            text = text.replace("{J}", "{J_slip}").replace("{T_l}", "{T_slip}")
        return self._equation(text, **operands)

    def _from_pull_in(self, text: str) -> str:
        return text.replace("{ω_a}", "{ω_a}" if self.load < 0 else "{ω}")

    def inertias(self) -> Iterator[Step]:
        total, load = self.engagement.inertia, self.engagement.case["load_inertia_kgm2"] or 0.0
        own = None if total.side or total.value is None else max(total.value - load, 0.0)
        parts = {"J_load": Operand("kgm2", load), "J_units": Operand("kgm2", own)}
        equation = self._equation("J = {J_load} + {J_units}", **parts)
        yield equation.step(f"Total inertia{self.about}", "kgm2", total)
        if not self.half.driver_inertia:
            return
        plain = {name: self.operands[name]._replace(in_us="{}") for name in ("J", "J_driver")}
        share = " × {J_driver} / ({J} + {J_driver})"
        equation = self._equation("J_slip = {J}" + share, **plain)
        in_series = Known(*self.operands["J_slip"][1:3])
        yield equation.step(f"Inertia in the slip{self.about}", "kgm2", in_series)
        if self.load:
            equation = self._equation("T_slip = {T_l}" + share, **plain)
            yield equation.step(f"Load torque in the slip{self.about}", "nm")

    def switching(self) -> Iterator[Step]:
        (pull_in, rise), delay = self.half.rated_times, self.half.delay
        side = ", AC side" if self.half.given("switching") == "ac" else ""
        for name, symbol, rated in (("Rise", "t_p", rise), ("Pull-in", "t_a", pull_in)):
            if rated is not None and delay:
                given = {"t_rated": Operand("s", rated), "t_c": Operand("s", delay)}
                equation = Equation(symbol + " = {t_rated} + {t_c}", given)
                yield equation.step(f"{name} time{side}, with the control delay", "s")
        if self.operands["t_r"].value is None:
            return
        if pull_in is None:
            yield self._equation("t_a = {t_p}").step("Pull-in time, at its latest", "s")
        yield self._equation("t_r = {t_p} − {t_a}").step(f"Torque rise{side}", "s")

    def run_up(self) -> Iterator[Step]:
        if self.load < 0 and self._start.value is not None:
            yield self._start.step(f"Speed at pull-in{self.about}", "rad_per_s")

    def peak_speed(self) -> Iterator[Step]:
        known = self.engagement.result("peak_speed_rpm")
        if known.value is None:
            return
        label = f"Peak speed{self.about}"
        if self.role == "clutch":
            how = "The driver's speed, and the most by which the load overruns it"
            yield Step(label, how, "", outcome("rpm", known))
            return
        text = "N_peak = ({ω_a} + {T_l}² × {t_r} / (2 × {T_d} × {J})) × 30 / π"
        yield from self._worse_of(self._equation(text), label, "rpm", known)

    def _worse_of(self, formula: Equation, label: str, key: str, known: Known) -> Iterator[Step]:
        """The formula's own result comes first, where the one that counts is another."""
        if formula.value is not None and self._moves_the_load and not formula.gives(known):
            yield formula.step(f"{label}, by the makers' formula", key)
        yield formula.step(label, key, known, self.worse)

    def _slip_time(self, symbol: str) -> tuple[Equation, bool]:
        """The makers' formula, and whether the slip ends within the rise."""

        def of(is_in_rise: bool) -> Equation:
            slipping = _TIMES[self.role, is_in_rise, bool(self.load)].replace("{ω}", "{ω_a}")
            return self._of_the_slip(self._from_pull_in(f"{symbol} = {{t_a}} + {slipping}"))

        early, rise = of(True).value, self.operands["t_p"].value
        is_in_rise = bool(self.operands["t_r"].value and early and rise and early < rise)
        return of(is_in_rise), is_in_rise

    @property
    def _moves_the_load(self) -> bool:
        against = self.load if self.role == "clutch" else -self.load
        return (self.operands["T_d"].value or 0.0) > against

    def time(self) -> Iterator[Step]:
        known, (formula, is_in_rise) = self.engagement.result("time_s"), self._slip_time("t")
        name = "Engaging time" if self.role == "clutch" else "Stopping time"
        label = name + self.about
        if formula.gives(known):
            yield formula.step(label + ", within the rise" * is_in_rise, "s", known)
            return
        times, formula = {}, self._slip_time("t_formula")[0]
        if formula.value is not None and self._moves_the_load:
            times["t_formula"] = Operand("s", formula.value)
            yield formula.step(f"{label}, by the makers' formula", "s")
        curve = self.half.unit["results"].get("time_on_curve_s")
        if curve and self.engagement == self.half.governing("time_s"):
            times["t_curve"] = Operand("s", curve)
            how = "t_curve, from J · dω/dt = T(ω, t) ∓ T_l"
            yield Step(f"{label}, along the torque curve", how, "", outcome("s", Known(curve)))
        worse, motor = self.worse, self._motor_time()
        if motor:
            worse += ", and no less than the motor's peak torque allows"
        if motor and (motor.value or 0.0) > 0:
            times["t_motor"] = Operand("s", motor.value)
            yield motor.step("Least time that the motor allows", "s")
        if len(times) > 1:
            longest = one_of("max", [f"{{{symbol}}}" for symbol in times])
            yield Equation(f"t = {longest}", times).step(label, "s", known, worse)
        else:
            yield Step(label, worse, "", outcome("s", known))

    def _motor_time(self) -> Equation | None:
        ratio = self.half.amount("motor.peak_torque_ratio", units.RATIO)
        torque = self.half.demand["motor_torque_nm"]
        if self.role == "brake" or self.half.driver_inertia or not (ratio and torque):
            return None
        text = "t_motor = {J} × {ω} / ({k_peak} × {T_motor}" + " − {T_l}" * bool(self.load) + ")"
        return self._equation(text, k_peak=Operand("", ratio), T_motor=Operand("nm", torque))

    def end_speed(self) -> Iterator[Step]:
        known = result(self.half.unit, "end_speed_rpm")
        if known.value is None:
            return
        speed = self.half.demand["speed_rpm"]
        start = speed - (self.half.demand["slip_speed_rpm"] or speed)
        torque = self.engagement.case["load_torque_nm"]
        lasting = "{t}" if self.overhauls else "({t} − {t_a})"
        taken = f" − {{T_l}} × {lasting} × 30 / π" * bool(torque)
        equation = self._equation(
            "N_end = ({J_driver} × {N} + {J} × {N_load}" + taken + ") / ({J_driver} + {J})",
            N=Operand("rpm", speed),
            N_load=Operand("rpm", start),
            T_l=Operand("nm", torque),
            t=Operand("s", *self.engagement.result("time_s")),
        )
        how = "The momentum of the driver and the load, shared between them"
        yield equation.step("Common end speed", "rpm", known, how)

    def stop(self) -> Iterator[Step]:
        """The angle that a brake turns, and the distance that its load travels."""
        degrees, side = self.engagement.result("stop_angle_deg")
        if degrees is None:
            return
        angle, label = Known(units.ANGLE.to_si(degrees), side), f"Angle to stop{self.about}"
        time, is_in_rise = self._slip_time("t")
        if time.value is None or not self._moves_the_load:
            yield Step(label, "θ = ∫ ω(t) dt", "", outcome("rad", angle))
        else:
            yield from self._angle(label, angle, time.value if is_in_rise else None)
        distance = self.engagement.result("stop_distance_m")
        if distance.value is not None:
            equation = self._equation("s = {θ} × {r}", θ=Operand("rad", *angle))
            yield equation.step(f"Stopping distance{self.about}", "travel_m", distance)

    def _angle(self, label: str, angle: Known, early_end: float | None) -> Iterator[Step]:
        coasted = "{t_a} × ({ω} + {ω_a}) / 2" if self.load < 0 else "{t_a} × {ω}"
        if early_end:
            braked = "{ω_a} × {τ} − ({T_l} / 2 + {T_d} × {τ} / (6 × {t_r})) × {τ}² / {J}"
            more = {"τ": Operand("s", early_end - (self.operands["t_a"].value or 0.0))}
        else:
            risen = "ω_p = {ω_a} − ({T_l} + {T_d} / 2) × {t_r} / {J}"
            speed = self._equation(self._from_pull_in(risen))
            yield speed.step(f"Speed at full torque{self.about}", "rad_per_s")
            braked = "{ω_a} × {t_r} − ({T_l} / 2 + {T_d} / 6) × {t_r}² / {J}"
            braked += " + {J} × {ω_p}² / (2 × ({T_d} + {T_l}))"
            more = {"ω_p": Operand("rad_per_s", speed.value)}
        formula = self._equation(f"θ = {coasted} + {self._from_pull_in(braked)}", **more)
        yield from self._worse_of(formula, label, "rad", angle)

    def deceleration(self) -> Iterator[Step]:
        known = self.engagement.result("deceleration_ms2")
        if known.value is None:
            return
        half = self.half
        # Static torque bounds the slipping torque where the catalog's curve is silent.
        torque = half.unit["ratings"]["static_torque_nm"] if known.side == "at_most" else None
        most = Operand("nm", torque, "at_most") if torque else self.operands["T_d"]
        equation = self._equation("a = ({T_max} + {T_l}) × {r} / {J}", T_max=most)
        how = (
            "(T_max + T_l) · r / J at the greatest torque on the way, with any spare units, "
            "friction tolerance and losses helping"
        )
        yield equation.step(f"Deceleration{self.about}", "ms2", known, how)

    def energy(self) -> Iterator[Step]:
        known, label = self.engagement.result("energy_j"), f"Energy{self.about}"
        sign = "−" if self.role == "clutch" else "+"
        text = _KINETIC + (" × {T_d} / ({T_d} " + sign + " {T_l})") * bool(self.load)
        torque = self.operands["T_d"]
        if self.role == "brake" and self.load > 0 and torque.value:
            # The stronger the brake, the less of the energy the load takes: the high end counts.
            tolerance = self.half.amount("friction_tolerance", units.RATIO) or 0.0
            torque = torque._replace(value=torque.value * (1 + tolerance) / (1 - tolerance))
        formula = self._of_the_slip(f"E = {text}", T_d=torque)
        if formula.gives(known):
            yield formula.step(label, "j", known)
            return
        at_once = self._of_the_slip(f"E_full = {text}", T_d=torque)
        if at_once.value is not None and (self._moves_the_load or not self.load):
            yield at_once.step(f"Energy at full torque{self.about}", "j")
        how = "E, the larger of the energy at full torque and ∫ T(t) · ω(t) dt over the true motion"
        degrees = self.engagement.result("stop_angle_deg").value
        if self.load < 0 and degrees and self._start.value:
            # The brake takes the energy at the pull-in, and all that the load gives up after it.
            text = "E = ½ × {J} × {ω_a}² − {T_l} × ({θ} − {t_a} × ({ω} + {ω_a}) / 2)"
            balance = self._equation(text, θ=Operand("rad", units.ANGLE.to_si(degrees)))
            if balance.gives(known):
                yield balance.step(f"Energy with the run-up{self.about}", "j", known)
                return
        yield Step(label, how, "", outcome("j", known))
