"""The shape of a selection's answer. Each key ends in its unit, and what is unknown is None."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from selector.products.ratings import Family, Role
from selector.request.demand import CaseDemand, Demand, Subject
from selector.request.mechanisms.working import Step

Verdict = Literal["pass", "unverified", "fail"]
CheckStatus = Literal["pass", "fail", "unknown"]
Side = Literal["at_least", "at_most"]


class Need(TypedDict):
    """A rating that would settle a check. `speed_rpm` is where on its curve."""

    rating: str
    unit: str
    at_least: NotRequired[float]
    at_most: NotRequired[float]
    equals: NotRequired[str]
    speed_rpm: NotRequired[float]


class CheckResult(TypedDict):
    """`margin` is capacity / demand − 1.

    `missing` names what an unknown check lacks: a rating of this model (`rise_time`), one of the
    other half (`brake.inertia`), or a field of the request (`load.inertia`). `bounds` marks a
    demand or capacity that decided the check although it is only a bound. `needs` would settle
    an unknown check as a pass, and `case` names the load case that governs.
    """

    rule: str
    status: CheckStatus
    demand: float | None
    capacity: float | None
    unit: str
    margin: float | None
    message: str
    formula: str
    bounds: NotRequired[dict[Literal["demand", "capacity"], Side]]
    missing: NotRequired[list[str]]
    remedy: NotRequired[str]
    friction_factor: NotRequired[float]
    needs: NotRequired[list[Need]]
    case: NotRequired[str]


class CaseResult(TypedDict):
    name: str
    results: dict[str, float | None]


class CouplingLoad(TypedDict):
    stage: int
    torque_nm: float | None
    capacity_nm: float


class UnitResult(TypedDict):
    """One model in one role.

    `ratings` are those used, at the working speed. `bounds` gives what is known of a result that
    a missing rating leaves open. `results` are the worst over the load cases, and `cases` has
    each one's own, where there are several. `supposed` has the figures that the request supposed.
    """

    id: int
    maker: str
    series: str | None
    model: str
    family: Family
    source: str | None
    notes: list[str]
    ratings: dict[str, float | None]
    results: dict[str, float | None]
    bounds: dict[str, dict[Side, float]]
    checks: list[CheckResult]
    couplings: NotRequired[list[CouplingLoad]]
    offer: NotRequired[dict[str, Any] | None]
    cases: NotRequired[list[CaseResult]]
    supposed: NotRequired[dict[str, Any]]


class Cost(TypedDict):
    """Amounts for comparing, in one currency. `total` and `lifetime` are for the whole quantity."""

    currency: str | None
    quantity: int
    each: float | None
    total: float | None
    lifetime: float | None
    lead_time_days: float | None


class Candidate(TypedDict):
    """`limiting_rule` and `margin` are those of the check with the least to spare.

    One that passes on a bound is not counted, as its true margin is greater. `oversize` is the
    rated torque over the demand.
    """

    rank: int
    verdict: Verdict
    limiting_rule: str | None
    margin: float | None
    life_cycles: float | None
    clutch: NotRequired[UnitResult]
    brake: NotRequired[UnitResult]
    cost: NotRequired[Cost]
    oversize: NotRequired[float | None]


Counts = TypedDict("Counts", {"pass": int, "unverified": int, "fail": int})


class Selection(TypedDict):
    """`candidates` holds passes, then unverified models; `rejected` the nearest misses.

    `unchecked` is what the request gave too little to check. `working` leads from a mechanism's
    masses to the shaft. `smaller_unverified` stands beside a first pass that is far too large,
    with rank 0 if it is past the limit. One saved by release 0.1.0 has none of these, nor `cases`.
    """

    catalog_revision: int
    counts: Counts
    demand: dict[Role, Demand]
    assumptions: list[str]
    warnings: list[str]
    candidates: list[Candidate]
    rejected: list[Candidate]
    unchecked: NotRequired[list[Subject]]
    cases: NotRequired[list[CaseDemand]]
    working: NotRequired[list[Step]]
    smaller_unverified: NotRequired[Candidate]


def halves(candidate: Candidate) -> dict[Role, UnitResult]:
    """The candidate's one or two units, by role."""
    found: dict[Role, UnitResult | None] = {
        "clutch": candidate.get("clutch"),
        "brake": candidate.get("brake"),
    }
    return {role: unit for role, unit in found.items() if unit}


def maker(candidate: Candidate) -> str:
    """Both halves of a pair are of one maker."""
    return next(iter(halves(candidate).values()))["maker"]


def model_names(candidate: Candidate) -> str:
    """`JC-1.2 + JB-1.2` for a pair; a combined unit is named once."""
    return " + ".join(dict.fromkeys(unit["model"] for unit in halves(candidate).values()))


def missing(candidate: Candidate) -> list[str]:
    """All that keeps the candidate's checks from being decided."""
    checks = (check for unit in halves(candidate).values() for check in unit["checks"])
    return list(dict.fromkeys(name for check in checks for name in check.get("missing", ())))
