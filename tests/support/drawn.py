"""Seeded fictional models and applications, with every kind of curve, load and requirement."""

from tests.support.fictional import MAKER

BLANKED = (
    *("static_torque", "dynamic_torque", "max_speed", "inertia", "heat_dissipation", "max_energy"),
    *("total_work", "pull_in_time", "rise_time", "pull_in_time_ac", "rise_time_ac"),
)


def without(row, names, model=None):
    return {k: v for k, v in row.items() if k not in names} | {"model": model or row["model"]}


def spread(chance, low, high):
    return low * (high / low) ** chance.random()


def model(chance, role, name):
    """Fully rated, apart from the limits that most makers do not set."""
    torque = spread(chance, 10, 200)
    heights = [torque * chance.uniform(0.55, 0.95) for _ in range(4)]
    speeds = (chance.choice([100, 400]), 1000, 2200, chance.choice([3000, 6000]))
    shapes = [heights[0], sorted(heights, reverse=True), sorted(heights, reverse=True), heights]
    dynamic, pull_in = chance.choice(shapes), spread(chance, 0.005, 0.08)
    row = {
        "maker": MAKER,
        "model": name,
        "role": role,
        "set": name[1:],
        "family": chance.choice(["dry_plate", "spring_applied", "spring_applied"]),
        "static_torque": torque,
        "dynamic_torque": list(zip(speeds, dynamic, strict=True))
        if isinstance(dynamic, list)
        else dynamic,
        "max_speed": speeds[-1],
        "inertia": spread(chance, 1e-4, 1e-2),
        "heat_dissipation": [(0, 2 * torque), (1500, 5 * torque)],
        "max_energy": torque * spread(chance, 400, 2000),
        "total_work": torque * spread(chance, 1e6, 2e7),
        "pull_in_time": pull_in,
        "rise_time": pull_in * chance.uniform(1.2, 3),
        "pull_in_time_ac": pull_in * 4,
        "rise_time_ac": pull_in * 6,
    }
    sometimes = {
        "torque_derating": [(100, 100), (1500, 85), (speeds[-1], 70)],
        "release_time": 0.1,
        "max_slip_time": 1.0,
        "heat_vertical": 70,
    }
    return row | {name: value for name, value in sometimes.items() if chance.random() < 0.2}


def application(chance, function=None):
    function = function or chance.choice(["clutch", "brake", "brake", "clutch_brake"])
    request = {
        "function": function,
        "speed": spread(chance, 200, 2900),
        "safety_factor": 1.2,
        "limit": 500,
    }
    require = {"life": spread(chance, 1e3, 1e6)}
    require |= {"engage_time": spread(chance, 0.1, 3)} if "clutch" in function else {}
    if "brake" in function:
        require |= {"stop_time": spread(chance, 0.1, 3), "stop_angle": spread(chance, 30, 2e4)}
    if chance.random() < 0.35:
        mass = spread(chance, 50, 1000)
        request["mechanism"] = {
            "kind": "hoist",
            "mass": mass,
            "diameter": 0.3,
            "ratio": 40,
            "inertia": spread(chance, 5, 100),
        }
        request["mechanism"] |= chance.choice(
            [{}, {"counterweight": 0.6 * mass, "empty_mass": 0.4 * mass}]
        )
        if "brake" in function:
            require |= {
                "stop_distance": spread(chance, 0.05, 2),
                "max_deceleration": spread(chance, 2, 60),
            }
            require["stop_accuracy"] = spread(chance, 0.01, 0.5)
    else:
        torque = chance.choice([0, 1, -1]) * spread(chance, 2, 40)
        request["load"] = {"inertia": spread(chance, 2e-3, 0.5), "torque": torque}
    request["require"] = {name: value for name, value in require.items() if chance.random() < 0.4}
    sometimes = {
        "friction_tolerance": 0.1,
        "control_delay": 0.02,
        "switching": "ac",
        "orientation": "vertical",
        "units": 2,
        "motor": {
            "power": spread(chance, 0.2, 3),
            "inertia": 0.01,
            "peak_torque_ratio": 3,
            "free": chance.random() < 0.5,
        },
    }
    request |= {name: value for name, value in sometimes.items() if chance.random() < 0.15}
    if "stop_accuracy" in request["require"]:
        request["friction_tolerance"] = 0.1
    if chance.random() < 0.6:
        request["duty"] = {
            "rate": spread(chance, 0.2, 60),
            "rotating_fraction": chance.choice([0, 0.4]),
        }
    return request
