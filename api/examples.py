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
}
