"""Saved selections never change, and the re-check says which no longer stand."""

import pytest

from tests.support.tables import faults, patch

SELECTIONS = "/api/v1/selections"
STOP = {
    "function": "brake",
    "speed": "1750 rpm",
    "load": {"inertia": 0.5},
    "require": {"stop_time": "3 s"},
}
HOLD = {"function": "clutch", "speed": 1750, "motor": {"power": 0.75}}


@pytest.mark.parametrize(
    ("change", "verdict", "reason"),
    [
        ({"ratings": {"brake": {"dynamic_torque": 20}}}, "fail", "JB-5, time: It takes 4.7 s"),
        (
            {"ratings": {"brake": {"rise_time": None}}},
            "unverified",
            "Not in the catalog: rise_time",
        ),
        ({"status": "discontinued"}, "withdrawn", "JB-5 is discontinued"),
        ({"ratings": {"brake": {"family": "tooth"}}}, "withdrawn", "not offered"),
    ],
)
def test_recheck(editor, change, verdict, reason):
    saved = editor.post(SELECTIONS, json={"name": "Flywheel", "application": STOP})
    editor.post(SELECTIONS, json=HOLD | {"choice": 2})
    assert (saved.json["request"], saved.json["catalog_revision"]) == (STOP, 1)
    assert editor.get(f"{SELECTIONS}/recheck").json["items"] == []
    patch(editor, "JB-5", change)
    [lapse] = editor.get(f"{SELECTIONS}/recheck").json["items"]
    assert (lapse["name"], lapse["verdict"], lapse["verdict_now"]) == ("Flywheel", "pass", verdict)
    assert reason in lapse["reasons"][0]
    assert editor.get(saved.headers["Location"]).data == saved.data
    assert [item["name"] for item in editor.get(SELECTIONS).json["items"]] == [
        "JCC-1.2",
        "Flywheel",
    ]


def test_a_renamed_model_still_stands(editor):
    editor.post(SELECTIONS, json=STOP | {"filter": {"model": ["JB-5"]}})
    patch(editor, "JB-5", {"model": "JB-5A"})
    assert editor.get(f"{SELECTIONS}/recheck").json["total"] == 0


def test_nothing_is_saved_from_a_bad_request(editor):
    assert "choice" in faults(editor.post(SELECTIONS, json=HOLD | {"choice": 99}))
    assert "application.speed" in faults(editor.post(SELECTIONS, json=HOLD | {"speed": 0}))
    assert editor.get(SELECTIONS).json["total"] == 0
