"""Works an application out into duties, with every default that was applied."""

from dataclasses import dataclass, field

from selector.products.ratings import Role
from selector.quantities import units
from selector.request import cautions
from selector.request.application import Application
from selector.request.demand import CaseDemand, Demand, Subject, worst_demand
from selector.request.driveline import Transmission, transmission
from selector.request.duty import Duty
from selector.request.duty_maker import DutyMaker, cycles_in
from selector.request.mechanisms.kinds import Winder
from selector.request.mechanisms.load_cases import Shaft, mechanism_shaft, plain_shaft
from selector.request.mechanisms.tension import Winding
from selector.request.remarks import Remarks


@dataclass
class Brief(Remarks):
    """An application worked out into duties, with what was assumed on the way.

    `cases` has a duty for each load case, and `duties` the first of them.
    """

    application: Application
    duties: dict[Role, Duty] = field(init=False, default_factory=dict)
    cases: dict[Role, list[Duty]] = field(init=False, default_factory=dict)
    demands: dict[Role, Demand] = field(init=False, default_factory=dict)
    case_demands: list[CaseDemand] = field(init=False, default_factory=list)
    drive: Transmission = field(init=False)
    shaft: Shaft = field(init=False)
    service_cycles: float | None = field(init=False)
    unchecked: list[Subject] = field(init=False)

    def __post_init__(self) -> None:
        application, mechanism = self.application, self.application.mechanism
        drive = transmission(application.driveline)
        self.assumptions += drive.assumptions
        self.warnings += drive.warnings
        if isinstance(mechanism, Winder):
            self._add_winding(Winding(application, mechanism, drive, self))
        else:
            if application.engagement is None and application.function != "torque_limiter":
                self.assume("The unit engages while running.")
            if mechanism:
                self.shaft = mechanism_shaft(application, mechanism, drive, self)
            else:
                self.shaft = plain_shaft(application, drive)
            self._add_cases()
        self.drive = self.shaft.drive
        period = application.service_period or application.require.life
        self.service_cycles = cycles_in(period, application, self)
        self.unchecked = cautions.unchecked(application, self.cases)
        cautions.remark_on(application, self.cases, self.demands, self)

    def _add_cases(self) -> None:
        makers = {
            role: [DutyMaker(role, case, self.shaft, self) for case in cases]
            for role, cases in self.shaft.cases.items()
        }
        every = [maker for own in makers.values() for maker in own]
        unused = self.application.safety_factor
        if any(maker.uses_safety_factor for maker in every):
            unused = None
        elif self.application.machine or self.application.load_class:
            self.warn(
                "The load class has no motor or load torque to multiply, so it is not used. A "
                "safety_factor would multiply the torque that the required time needs."
            )
        elif unused and any(maker.least_torque for maker in every):
            self.assume("The safety factor multiplies the dynamic torque that the duty needs.")
        elif unused:
            self.warn(
                "safety_factor has no torque to multiply. Give a motor, a load torque that the "
                "unit must hold, or an inertia with a required time."
            )
        for role, own in makers.items():
            self._add(role, [maker.make(unused) for maker in own])

    def _add_winding(self, winding: Winding) -> None:
        self.shaft = winding.shaft
        [(role, [case])] = self.shaft.cases.items()
        # The defaults of an engagement do not bear on a steady slip, so they go unsaid.
        duty, demand = DutyMaker(role, case, self.shaft, Remarks()).make(None)
        duty = winding.imposed_on(duty, self.application)
        torque = duty.dynamic_torque / (self.application.safety_factor or 1.0)
        demand |= {
            "slip_speed_rpm": units.SPEED.from_si(winding.slip_speed),
            "load_torque_nm": torque if role == "clutch" else -torque,
            "design_torque_nm": torque,
            "safety_factor": self.application.safety_factor,
            "min_dynamic_torque_nm": duty.dynamic_torque,
        }
        self._add(role, [(duty, demand)])

    def _add(self, role: Role, made: list[tuple[Duty, Demand]]) -> None:
        self.cases[role] = [duty for duty, _ in made]
        self.duties[role] = made[0][0]
        self.demands[role] = worst_demand(role, [demand for _, demand in made])
        self.case_demands += [
            {
                "name": duty.case.name,
                "role": role,
                "speed_rpm": demand["speed_rpm"]
                if duty.case.is_running or role == "clutch"
                else 0.0,
                "load_inertia_kgm2": demand["load_inertia_kgm2"],
                "load_torque_nm": demand["load_torque_nm"],
                "min_dynamic_torque_nm": demand["min_dynamic_torque_nm"],
            }
            for duty, demand in made
        ]
