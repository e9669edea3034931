"""A fully rated range by a maker that does not exist, scaled as real units are."""

from collections.abc import Iterator
from typing import Any

from catalog.records import FileRow, FileRows
from selector.physics import wet_clutch
from selector.products.ratings import ROLES, Role

MAKER = "Fictional Drives"
SOURCE = "Fictional example data; no such product exists"

Values = dict[str, Any]

_DRY_TORQUES = (2.5, 5, 10, 20, 40, 80, 160, 320, 640, 1250)
_WET_DIAMETERS_MM = (90, 112, 140, 180, 224, 280)
_DRUM_RADII_MM = (60, 90, 135, 200, 300)
# In kelvin: one engagement may warm a wet unit's plates by so much.
_PLATE_WARMING = 200


def demo_rows() -> FileRows:
    # New series go at the end, so that the earlier ones keep their ids.
    ranges = (
        *_dry_plates(),
        *_spring_brakes(),
        *_teeth(),
        *_wet_plates(),
        *_bands(),
        *_hoist_brakes(),
        *_magnet_brakes(),
        *_wet_brakes(),
        *_tension_units(),
    )
    rows = [{"maker": MAKER, "source": SOURCE} | _rounded(values) for values in ranges]
    return FileRows([FileRow(values, number) for number, values in enumerate(rows, start=1)])


def _rounded(value: Any) -> Any:
    """Three digits, as a data sheet has."""
    if isinstance(value, dict):
        return {name: _rounded(part) for name, part in value.items()}
    if isinstance(value, list):
        return [_rounded(part) for part in value]
    return value if isinstance(value, str) else float(f"{value:.3g}")


def _named(series: str, size: float, role: Role, family: str) -> Values:
    return {"series": series, "model": f"DEMO-{series}-{size:g}", "role": role, "family": family}


def _body(scale: float) -> Values:
    """What all electromagnetic units share. `scale` is the diameter over that of a 10 N·m unit."""
    return {
        "max_speed": round(7000 / scale**0.7, -2),
        "pull_in_time": 0.022 * scale**1.2,
        "rise_time": 0.05 * scale**1.2,
        "release_time": 0.03 * scale**1.4,
        "coil_voltage": 24,
        "coil_power": 14 * scale**1.3,
        "mass": 0.9 * scale**2.8,
        "outer_diameter": 0.085 * scale,
        "bore_min": round(0.011 * scale, 3),
        "bore_max": round(0.022 * scale, 3),
    }


def _dry(torque: float) -> Values:
    """Torque grows with the cube of the diameter, and cooling with its square."""
    scale = (torque / 10) ** (1 / 3)
    body = _body(scale)
    speeds = [body["max_speed"] * share for share in (0.02, 0.2, 0.5, 1)]
    shares = zip(speeds, (0.92, 0.8, 0.68, 0.58), strict=True)
    cooling = zip([0, *speeds[1:]], (1, 2.2, 3.1, 3.8), strict=True)
    return body | {
        "static_torque": torque,
        "dynamic_torque": [[speed, torque * share] for speed, share in shares],
        "heat_dissipation": [[speed, 40 * scale**2 * gain] for speed, gain in cooling],
        "max_energy": 9e3 * scale**2.4,
        "max_rate": 240 / scale,
        "total_work": 2e8 * scale**2.6,
        "work_to_readjust": 5e7 * scale**2.6,
    }


def _dry_plates() -> Iterator[Values]:
    for torque in _DRY_TORQUES:
        inertia = 2e-4 * (torque / 10) ** (5 / 3)
        clutch = _dry(torque) | {"inertia_rotor": inertia, "inertia_armature": 0.7 * inertia}
        brake = _dry(torque) | {"inertia": 0.7 * inertia}
        size = {"set": f"{torque:g}"}
        yield _named("C", torque, "clutch", "dry_plate") | clutch | size
        yield _named("B", torque, "brake", "dry_plate") | brake | size
        if 5 <= torque <= 80:
            housed = {"mass": 3 * clutch["mass"]}
            yield _named("CB", torque, "clutch", "dry_plate") | clutch | housed
            yield _named("CB", torque, "brake", "dry_plate") | brake | housed


def _slowed_and_upright(values: Values) -> Values:
    """Switched on the AC side the field dies slowly, and on end the disc rubs on one face."""
    delay = 4 * values["pull_in_time"]
    return {
        "pull_in_time_ac": values["pull_in_time"] + delay,
        "rise_time_ac": 1.5 * values["rise_time"] + delay,
        "max_speed_vertical": round(0.7 * values["max_speed"], -2),
        "heat_vertical": 75,
    }


def _spring_brakes() -> Iterator[Values]:
    for torque in (4, 8, 16, 32, 63, 125, 250, 500):
        scale = (torque / 10) ** (1 / 3)
        values = _dry(1.15 * torque)
        del values["heat_dissipation"]
        yield (
            values
            | _slowed_and_upright(values)
            | _named("S", torque, "brake", "spring_applied")
            | {
                "inertia": 7e-5 * scale**5,
                "transition_rate": 0.8 / scale,
                "coil_power": 26 * scale,
            }
        )


def _teeth() -> Iterator[Values]:
    for torque in (25, 50, 100, 200, 400, 800, 1600):
        scale = (torque / 50) ** (1 / 3)
        body = _body(scale)
        top = body["max_speed"] = round(body["max_speed"] * 0.7, -2)
        yield (
            body
            | _named("T", torque, "clutch", "tooth")
            | {
                "static_torque": torque,
                "torque_derating": [[100, 100], [top / 4, 75], [top, 50]],
                "inertia_rotor": 3e-4 * scale**5,
                "inertia_armature": 2e-4 * scale**5,
                "max_rate": 30,
            }
        )


def _wet_plates() -> Iterator[Values]:
    for millimetres in _WET_DIAMETERS_MM:
        outer, scale = millimetres / 1000, millimetres / 112
        inner, pairs, friction = _rounded(0.76 * outer), 8, 0.08
        force = _rounded(0.9e6 * 0.785 * (outer**2 - inner**2))
        steel = pairs * 0.785 * (outer**2 - inner**2) * 0.0044 * scale**0.5
        torque = float(wet_clutch.torque(outer, inner, pairs, friction, force))
        yield (
            _body(1.4 * scale)
            | _named("W", millimetres, "clutch", "wet_multi_plate")
            | {
                "static_torque": 1.5 * torque,
                "max_speed": round(3600 / scale**0.7, -2),
                "inertia_rotor": 4e-3 * scale**5,
                "inertia_armature": 3e-3 * scale**5,
                "max_rate": 30,
                "max_energy": _PLATE_WARMING * 7800 * 460 * steel,
                "total_work": 1.5e10 * scale**2.5,
                "outer_diameter": outer,
                "inner_diameter": inner,
                "plate_pairs": pairs,
                "friction_coefficient": friction,
                "clamp_force": force,
                "friction_plate_thickness": 0.0024 * scale**0.5,
                "mating_plate_thickness": 0.002 * scale**0.5,
                "plate_density": 7800,
                "plate_specific_heat": 460,
                "heat_transfer": 900,
                "heat_transfer_flow": 8 * scale**2,
            }
        )


def _bands() -> Iterator[Values]:
    for millimetres in _DRUM_RADII_MM:
        scale = millimetres / 300
        force = 3600 * scale**2
        yield _named("L", millimetres, "clutch", "band") | {
            "max_speed": round(600 / scale, -1),
            "heat_dissipation": [[0, 900 * scale**2], [round(300 / scale, -1), 2200 * scale**2]],
            "max_energy": 1.5e6 * scale**2.5,
            "total_work": 8e9 * scale**2.5,
            "mass": 220 * scale**2.8,
            "outer_diameter": 0.68 * scale,
            "drum_radius": millimetres / 1000,
            "wrap_angle": 300,
            "lever_ratio": 1.8,
            "spring_force": force,
            "spring_rate": 6e5 * scale,
            "gap_stiffness": 1.7e6 * scale,
            "gap": 0.0022 * scale,
            "gap_set_force": force,
            "dead_end_force": 8 * force,
            "friction_coefficient": 0.38,
            "friction_min": 0.32,
            "friction_max": 0.44,
        }


def _hoist_brakes() -> Iterator[Values]:
    """Large spring-applied brakes, which set quickly, for the motor shaft of a hoist or lift."""
    for torque in (400, 630, 1000, 1600, 2500, 4000, 6300):
        scale = (torque / 10) ** (1 / 3)
        values = _dry(1.15 * torque) | {
            "inertia": 5e-5 * scale**5,
            "pull_in_time": 0.005 * scale,
            "rise_time": 0.012 * scale,
            "coil_power": 30 * scale,
        }
        yield values | _slowed_and_upright(values) | _named("H", torque, "brake", "spring_applied")


def _magnet_brakes() -> Iterator[Values]:
    """The MH only holds a servo axis, and has lining for a few hundred emergency stops."""
    for series, torques in (("M", (3, 6, 12, 24, 48)), ("MH", (2, 4.5, 9, 18, 36, 72, 145))):
        for torque in torques:
            scale = (torque / 10) ** (1 / 3)
            values = _dry(torque) | {"inertia": 6e-5 * scale**5, "mass": 0.7 * scale**2.8}
            if series == "MH":
                del values["heat_dissipation"], values["work_to_readjust"]
                stop = 2e3 * scale**2.4
                values |= {"service": "holding", "max_energy": stop, "total_work": 500 * stop}
            named = _named(series, torque, "brake", "permanent_magnet")
            yield values | _slowed_and_upright(values) | named


def _wet_brakes() -> Iterator[Values]:
    """The wet clutches' plate packs, closed by springs."""
    for millimetres, clutch in zip(_WET_DIAMETERS_MM, _wet_plates(), strict=True):
        values = clutch | {"inertia": clutch["inertia_armature"], "actuation": "power_off"}
        del values["inertia_armature"], values["inertia_rotor"]
        yield values | _named("WB", millimetres, "brake", "wet_multi_plate")


def _tension_units() -> Iterator[Values]:
    """They slip all the time, at a torque that does not depend on the speed."""
    kinds = (
        ("P", "powder", (6, 12, 25, 50, 100, 200, 400), 0.015, 1.0),
        ("H", "hysteresis", (0.25, 0.5, 1, 2, 4, 8, 16, 32), 0.005, 2.0),
    )
    for letter, family, torques, drag, bulk in kinds:
        for role in ROLES:
            for torque in torques:
                scale = bulk * (torque / 10) ** (1 / 3)
                cooling = 110 * scale**2
                values = _body(scale) | {
                    "static_torque": torque,
                    "dynamic_torque": torque,
                    "drag_torque": drag * torque,
                    "max_speed": 1800 if family == "powder" else round(8000 / scale**0.7, -2),
                    "inertia": 5e-4 * scale**5,
                    "heat_dissipation": cooling,
                    "max_energy": 120 * cooling,
                    "rise_time": 0.2 * scale**1.2,
                    "mass": 3 * scale**2.8,
                }
                if role == "clutch":
                    values["heat_dissipation"] = [[0, cooling], [1800, 3 * cooling]]
                if family == "powder":
                    values["total_work"] = 5000 * 3600 * cooling
                yield values | _named(letter + role[0].upper(), torque, role, family)
