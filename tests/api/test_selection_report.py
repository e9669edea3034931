from api.cli.selection_report import echo_selection
from selector.engine import select
from selector.products.table import CatalogTable


def brake(number, name, torque, **ratings):
    identity = {"id": number, "maker": "Acme", "model": name, "role": "brake"}
    return identity | {"family": "spring_applied", "static_torque": torque} | ratings


def report(capsys, application, *rows):
    echo_selection(select({"function": "brake"} | application, CatalogTable.from_rows(rows)))
    return " ".join(capsys.readouterr().out.split())


def test_a_smaller_unverified_model_stands_beside_the_first_pass(capsys):
    holding = {"engagement": "at_rest", "speed": 1450, "load": {"torque": -10}, "safety_factor": 2}
    rows = brake(1, "Small", 30), brake(2, "Large", 400, max_speed=3000)
    text = report(capsys, holding | {"limit": 1}, *rows)
    assert "1 Acme Large pass speed +107 % 20x - Acme Small unverified" in text
    assert "Acme Small: Passes if its maximum speed is at least 1450 r/min." in text


def test_a_lift_gives_its_cases_and_the_least_dynamic_torque(capsys):
    lift = {"kind": "hoist", "mass": 1500, "counterweight": 900, "velocity": 4, "diameter": 1.2}
    application = {"mechanism": lift | {"inertia": 95}, "require": {"stop_distance": 2.667}}
    text = report(capsys, application, brake(1, "Lift", 12000))
    # 959 kg·m² × (6.667 rad/s)² / (2 × 4.445 rad), and 600 kg × g × 0.6 m either way.
    assert "a dynamic torque of at least 8325 N·m" in text
    assert "lowering 63.7 959 -3530 8325 raising 63.7 959 3530 1264" in text
    assert "Heat and life are not checked." in text
