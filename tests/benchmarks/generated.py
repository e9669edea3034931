"""Seeded fictional catalogs and applications of any size."""

import math
import random

from catalog.files.writing import csv_bytes
from selector.products.ratings import RATINGS

CURVE_SPEEDS = {"dynamic_torque": (100, 1000, 3000), "heat_dissipation": (0, 1000, 3000)}
_FAMILIES = {
    "clutch": ("dry_plate",) * 9 + ("tooth",),
    "brake": ("dry_plate", "dry_plate", "spring_applied"),
}
_SIZES = 10


def catalog_rows(count, seed=1, gaps=0.05):
    """Clutches and brakes in sets, ten sizes a series, with a share of the ratings left out."""
    chance = random.Random(seed)
    rows = []
    for series in range(math.ceil(count / (2 * _SIZES))):
        smallest = chance.uniform(1, 5)
        for role, families in _FAMILIES.items():
            family, letter = chance.choice(families), role[0].upper()
            for size in range(_SIZES):
                ratings = _ratings(chance, smallest * 2**size, role, family)
                rows.append(
                    {
                        "maker": f"Fictional maker {series % 50}",
                        "series": f"{letter}{series}",
                        "model": f"{letter}{series}/{size}",
                        "role": role,
                        "family": family,
                        "set": f"S{series}/{size}",
                        "source": "Generated; fictional",
                        **{name: v for name, v in ratings.items() if chance.random() >= gaps},
                    }
                )
    return rows[:count]


def _ratings(chance, torque, role, family):
    scale = (torque / 10) ** (1 / 3)

    def near(value):
        return float(f"{value * chance.uniform(0.9, 1.1):.4g}")

    def curve(name, *values):
        return [
            [speed, near(value)] for speed, value in zip(CURVE_SPEEDS[name], values, strict=True)
        ]

    ratings = {
        "static_torque": near(torque),
        "max_speed": round(near(7000 / scale**0.7), -2),
        "max_rate": round(near(200 / scale)),
        "inertia_rotor" if role == "clutch" else "inertia": near(2e-4 * scale**5),
        "mass": near(scale**2.8),
    }
    if family == "tooth":
        return ratings
    ratings |= {
        "dynamic_torque": curve("dynamic_torque", 0.8 * torque, 0.7 * torque, 0.55 * torque),
        "max_energy": near(9e3 * scale**2.4),
        "total_work": near(2e8 * scale**2.6),
        "pull_in_time": near(0.022 * scale),
        "rise_time": near(0.05 * scale),
    }
    if family == "spring_applied":
        return ratings | {"transition_rate": near(0.8 / scale)}
    return ratings | {
        "heat_dissipation": curve("heat_dissipation", *(c * scale**2 for c in (40, 85, 130)))
    }


def as_csv(rows):
    """In the import's columns, with one for each point of a curve."""
    header, cells = [], []
    for name in dict.fromkeys(name for row in rows for name in row):
        unit = f" [{RATINGS[name].quantity.unit}]" if name in RATINGS else ""
        for place, speed in enumerate(CURVE_SPEEDS.get(name, ())):
            header.append(f"{name} @ {speed} rpm{unit}")
            cells.append([row[name][place][1] if name in row else None for row in rows])
        if name not in CURVE_SPEEDS:
            header.append(name + unit)
            cells.append([row.get(name) for row in rows])
    return csv_bytes(header, zip(*cells, strict=True))


def applications(count, seed=1, functions=("clutch", "brake", "clutch_brake")):
    """Each calls for every running rule. No two share a speed, so no curve value is reused."""
    chance = random.Random(seed)
    made = []
    for _ in range(count):
        function, power = chance.choice(functions), 10 ** chance.uniform(-1, 1.3)
        times = {"engage_time": "clutch" in function, "stop_time": "brake" in function}
        made.append(
            {
                "function": function,
                "speed": chance.uniform(300, 3300),
                "motor": {"power": power},
                "safety_factor": 2.5,
                "load": {
                    "inertia": power * 10 ** chance.uniform(-3.5, -1.5),
                    "torque": power * chance.choice((0, 1, 1, -1)) * chance.uniform(0.5, 3),
                },
                "duty": {"rate": 10 ** chance.uniform(-1, 1.5), "rotating_fraction": 0.3},
                "mounting": "armature_on_driver",
                "require": {"life": 10 ** chance.uniform(4, 6.3)}
                | {name: chance.uniform(0.2, 2) for name, is_asked in times.items() if is_asked},
            }
        )
    return made


def hoists(count, seed=1):
    """Hoists with a counterweight, each of which has six load cases."""
    chance = random.Random(seed)
    made = []
    for _ in range(count):
        mass = 10 ** chance.uniform(2.3, 3.6)
        hoist = {"kind": "hoist", "mass": mass, "diameter": 0.3, "ratio": 50, "inertia": mass / 8}
        made.append(
            {
                "function": "brake",
                "speed": chance.uniform(700, 2000),
                "mechanism": hoist | {"counterweight": 0.5 * mass, "empty_mass": 0.3 * mass},
                "duty": {"rate": 10 ** chance.uniform(-1, 0.7), "rotating_fraction": 0.3},
                "require": {
                    "stop_time": chance.uniform(0.4, 2),
                    "life": 10 ** chance.uniform(4, 6),
                },
            }
        )
    return made


def lowering(application):
    """Only the loaded descent of such a hoist, as a plain load that release 0.1.0 takes too."""
    hoist = application["mechanism"]
    travel, mass, counterweight = (
        hoist["diameter"] / 2 / hoist["ratio"],
        hoist["mass"],
        hoist["counterweight"],
    )
    load = {
        "inertia": (mass + counterweight) * travel**2 + hoist["inertia"] / hoist["ratio"] ** 2,
        "torque": (counterweight - mass) * 9.80665 * travel,
    }
    plain = {key: value for key, value in application.items() if key != "mechanism"}
    return plain | {"load": load, "safety_factor": 2}
