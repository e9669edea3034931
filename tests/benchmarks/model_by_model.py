"""The running rules as a plain loop over models, written from the method and not from the engine.

It is the engine's yardstick for speed, and a check of its verdicts. It covers what
`generated` makes: dry-plate and spring-applied units, singly, with any rating missing.
"""

import math
from collections import Counter
from itertools import pairwise

RPM = math.pi / 30


def on_curve(points, speed, holds_below):
    if points is None:
        return None
    if speed <= points[0][0]:
        return points[0][1] if holds_below or speed == points[0][0] else None
    for (x0, y0), (x1, y1) in pairwise(points):
        if speed <= x1:
            return y0 + (y1 - y0) * (speed - x0) / (x1 - x0)
    return None if holds_below else points[-1][1]


def clutch_time_and_work(j, w, td, tl, ta, tr):
    if td <= tl:
        return math.inf, math.inf
    if tr == 0:
        return ta + j * w / (td - tl), j * w * w / 2 * td / (td - tl)
    k, t0 = td / tr, tr * tl / td
    in_rise = 2 * j * w < tr * (td - tl) ** 2 / td
    slip = (
        math.sqrt(2 * j * w * tr / td) + t0
        if in_rise
        else (j * w + tr * (td**2 - tl**2) / (2 * td)) / (td - tl)
    )
    u = min(slip, tr) - t0
    work = k * w * (t0 + u) ** 2 / 2 - k * k / (2 * j) * (t0 * u**3 / 3 + u**4 / 4)
    return ta + slip, work + td * (w - k * u * u / (2 * j)) * (slip - t0 - u) / 2


def brake_time_and_work(j, w, td, tl, ta, tr):
    if td + tl <= 0:
        return math.inf, math.inf
    w += max(-tl, 0) * ta / j
    if 2 * j * w < tr * (td + 2 * tl):
        slip = tr / td * (math.sqrt(tl**2 + 2 * td * j * w / tr) - tl)
    else:
        slip = (j * w + td * tr / 2) / (td + tl)
    u, k = min(slip, tr), td / tr if tr else 0
    work = k * (w * u * u / 2 - tl * u**3 / (3 * j) - k * u**4 / (8 * j))
    return ta + slip, work + td * (w - (tl * u + k * u * u / 2) / j) * (slip - u) / 2


def compare(demand, capacity, can_pass=True, can_fail=True):
    if demand is None or capacity is None:
        return "unknown"
    if demand <= capacity:
        return "pass" if can_pass else "unknown"
    return "fail" if can_fail else "unknown"


def engage(model, is_clutch, speed, inertia, tl):
    """Time and energy, each with whether it can pass a check and whether it can fail one."""
    w = speed * RPM
    td = on_curve(model.get("dynamic_torque"), speed, holds_below=True)
    own = model.get("inertia_rotor" if is_clutch else "inertia")
    ta, tp = model.get("pull_in_time"), model.get("rise_time")
    has_times = ta is not None and tp is not None
    j, best_td = inertia + (own or 0), td or model.get("static_torque") or 1e30
    formula = clutch_time_and_work if is_clutch else brake_time_and_work
    time, work = formula(
        j, w, best_td, max(tl, 0) if is_clutch else tl, ta or 0, tp - ta if has_times else 0
    )
    is_known = has_times and td is not None and own is not None
    against, kinetic = max(tl, 0) if is_clutch else -tl, j * w * w / 2
    if against > 0:
        instant = kinetic * best_td / (best_td - against) if best_td > against else math.inf
        energy = max(instant, work if is_clutch or own is not None else 0), is_known, True
    elif against == 0 or td is None:
        energy = kinetic, own is not None, against == 0
    else:
        energy = kinetic * td / (td - against), own is not None, True
    return (time, is_known), energy, (against, best_td, td is not None)


def heat_capacity(model, speed, rate, turning):
    if "transition_rate" in model and "max_energy" in model:
        return model["max_energy"] * (1 - math.exp(-model["transition_rate"] / rate)) * rate / 60
    if "heat_dissipation" not in model:
        return None
    at_rest, running = (on_curve(model["heat_dissipation"], at, False) for at in (0, speed))
    return at_rest * (1 - turning) + running * turning


def verdict(model, application):
    speed, load, duty, require = (application[key] for key in ("speed", "load", "duty", "require"))
    is_clutch, tl, rate = model["role"] == "clutch", load["torque"], duty["rate"]
    motor_torque = application["motor"]["power"] * 1000 / (speed * RPM)
    demand = application["safety_factor"] * max(motor_torque, abs(tl) if is_clutch else -tl)
    dynamic = model.get("dynamic_torque")
    rated = model.get("static_torque") or (dynamic and dynamic[0][1])
    top = max((c[-1][0] for c in (dynamic, model.get("heat_dissipation")) if c), default=None)
    (time, time_is_known), (energy, *decides), (against, td, has_td) = engage(
        model, is_clutch, speed, load["inertia"], tl
    )
    turning = 1 if is_clutch else duty["rotating_fraction"]
    found = [
        compare(demand, rated),
        compare(speed, model.get("max_speed", top), can_fail="max_speed" in model),
        compare(time, require["engage_time" if is_clutch else "stop_time"], time_is_known),
        compare(time, 60 / rate),
        compare(energy * rate / 60, heat_capacity(model, speed, rate, turning), *decides),
        compare(energy * 1.5 * require["life"], model.get("total_work"), *decides),
    ]
    if against > 0:
        found.append(compare(against, td, has_td))
    if tl < 0 and not is_clutch and "inertia" in model:
        gained = -tl * model.get("pull_in_time", 0) / (load["inertia"] + model["inertia"]) / RPM
        if speed + gained > model.get("max_speed", math.inf):
            found.append("fail")
    if "max_energy" in model:
        found.append(compare(energy, model["max_energy"], *decides))
    if "max_rate" in model:
        found.append(compare(rate, model["max_rate"]))
    return "fail" if "fail" in found else "unverified" if "unknown" in found else "pass"


def verdicts(models, application):
    return {
        model["model"]: verdict(model, application)
        for model in models
        if model["role"] == application["function"] and model["family"] != "tooth"
    }


def counts(models, application):
    counted = Counter(verdicts(models, application).values())
    return {name: counted[name] for name in ("pass", "unverified", "fail")}
