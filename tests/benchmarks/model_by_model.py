"""The running rules as a plain loop over models, written from the method and not from the engine.

It is the engine's yardstick for speed, and a check of its verdicts. It covers what
`generated` makes: dry-plate and spring-applied units, singly, with any rating missing, under
the loads for which the maker's formula is the worse one on a falling curve. A simulation checks the
other loads.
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


def covers(application):
    torque, function = application["load"]["torque"], application["function"]
    return function != "clutch_brake" and (torque == 0 or (torque > 0 and function == "clutch"))


def compare(demand, capacity, can_fail=True):
    """`demand` is the least and the most that it can be."""
    least, most = demand if isinstance(demand, tuple) else (demand, demand)
    if capacity is None or least is None:
        return "unknown"
    if most is not None and most <= capacity:
        return "pass"
    return "fail" if can_fail and least > capacity else "unknown"


def engage(model, speed, inertia, tl):
    """The ranges of time and energy. Without a load, a brake's stop mirrors a clutch's start."""
    w = speed * RPM
    td = on_curve(model.get("dynamic_torque"), speed, holds_below=True)
    own = model.get("inertia_rotor" if model["role"] == "clutch" else "inertia")
    ta, tp = model.get("pull_in_time"), model.get("rise_time")
    j, best_td = inertia + (own or 0), td or model.get("static_torque") or 1e30
    early = ta or 0
    time, work = clutch_time_and_work(j, w, best_td, tl, early, (tp or early) - early)
    longest, least_work = time, work
    if ta is None and tp is not None:
        longest, least_work = clutch_time_and_work(j, w, best_td, tl, tp, 0)
    is_known = None not in (tp, td, own)
    energy = least_work, work if (is_known if tl else own is not None) else None
    # How long the cycle may be taken to need, where the time is not known.
    room = time * (1 if td else 5 if best_td < 1e30 else math.inf) * (2 if own is None else 1) + 1
    slip = j * w / (model["dynamic_torque"][0][1] - tl) if td and td > tl else 0
    return (time, longest if is_known else None), energy, (best_td, td is not None), room, slip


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
    demand = application["safety_factor"] * max(motor_torque, tl)
    dynamic = model.get("dynamic_torque")
    rated = model.get("static_torque") or (dynamic and dynamic[0][1])
    top = max((c[-1][0] for c in (dynamic, model.get("heat_dissipation")) if c), default=None)
    time, energy, (td, has_td), room, slip = engage(model, speed, load["inertia"], tl)
    turning = 1 if is_clutch else duty["rotating_fraction"]

    def of_energy(factor):
        return tuple(each and each * factor for each in energy)

    found = [
        compare(demand, rated),
        compare(speed, model.get("max_speed", top), can_fail="max_speed" in model),
        compare(time, require["engage_time" if is_clutch else "stop_time"]),
        compare(of_energy(rate / 60), heat_capacity(model, speed, rate, turning)),
        compare(of_energy(1.5 * require["life"]), model.get("total_work")),
    ]
    if time[1] or room > 60 / rate:
        found.append(compare(time, 60 / rate))
    if tl > 0:
        found.append(compare((tl, tl if has_td else None), td))
        if dynamic and not has_td and dynamic[-1][1] <= tl:
            found.append("fail")
    if "max_energy" in model:
        found.append(compare(energy, model["max_energy"]))
    else:
        shed = on_curve(model.get("heat_dissipation"), speed, holds_below=False)
        found.append(compare(energy, shed and shed * max(slip, 60), can_fail=False))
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
