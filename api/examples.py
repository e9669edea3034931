"""Worked applications, for the API's page and the form. The tests run each of them."""

from typing import Any

APPLICATIONS: dict[str, dict[str, Any]] = {
    "Clutch for a conveyor": {
        "function": "clutch",
        "speed": "1750 rpm",
        "motor": {"power": "0.75 kW"},
        "machine": "conveyor",
    },
    "Brake that stops a flywheel in 3 s": {
        "function": "brake",
        "speed": "1750 rpm",
        "load": {"inertia": "0.5 kg*m^2"},
        "duty": {"rate": "1/min", "rotating_fraction": "25 %"},
        "require": {"stop_time": "3 s"},
    },
    "Clutch and brake that index for a year": {
        "function": "clutch_brake",
        "speed": "4000 rpm",
        "load": {"inertia": "3.38e-4 kg*m^2"},
        "duty": {"rate": "12/min", "hours_per_day": 8, "days_per_year": 300},
        "require": {"life": "1 year"},
    },
    "Holding brake, in US units": {
        "function": "brake",
        "engagement": "at_rest",
        "speed": "1800 rpm",
        "motor": {"power": "5 hp"},
        "brake_ratio": "150 %",
    },
    "Tooth clutch": {
        "function": "clutch",
        "engagement": "at_rest",
        "speed": "400 rpm",
        "load": {"torque": "50 N*m"},
        "safety_factor": 2,
        "filter": {"family": ["tooth"]},
    },
    "Torque limiter": {
        "function": "torque_limiter",
        "speed": "1750 rpm",
        "slip": {"torque": "2 N*m", "time": "5 s"},
        "duty": {"rate": "1/min"},
    },
    "Hoist that stops within 150 mm": {
        "function": "brake",
        "mechanism": {
            "kind": "hoist",
            "mass": "250 kg",
            "diameter": "200 mm",
            "velocity": "0.5 m/s",
            "ratio": 30,
            "parts": [{"name": "Drum", "shape": "gyration", "mass": "20 kg", "radius": "90 mm"}],
        },
        "motor": {"inertia": "0.005 kg*m^2"},
        "duty": {"rate": "30/h"},
        "require": {"stop_distance": "150 mm"},
    },
    "Sloping belt, full and empty": {
        "function": "brake",
        "mechanism": {
            "kind": "conveyor",
            "mass": "600 kg",
            "empty_mass": "150 kg",
            "diameter": "250 mm",
            "velocity": "1 m/s",
            "slope": "12 deg",
            "friction": 0.03,
            "ratio": 19,
        },
        "duty": {"rate": "30/h"},
        "require": {"stop_time": "1 s"},
    },
    "Vertical axis with emergency stops": {
        "function": "brake",
        "mechanism": {
            "kind": "screw",
            "mass": "120 kg",
            "lead": "10 mm",
            "slope": "90 deg",
            "velocity": "0.25 m/s",
            "inertia": "12 kg*cm^2",
        },
        "duty": {"service": "holding", "emergency_stops": 200},
        "require": {"stop_distance": "40 mm"},
    },
    "Unwinder, in US units": {
        "function": "brake",
        "mechanism": {
            "kind": "unwinder",
            "tension": "12 lbf",
            "velocity": "200 ft/min",
            "roll_diameter": "30 in",
            "core_diameter": "3 in",
        },
    },
}
