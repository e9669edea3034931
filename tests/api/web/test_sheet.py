import math
import re
import sys

import pytest

from tests.api.web.reading import FLYWHEEL, HOIST, UNWINDER, pdf_text, visit, words

JCC = {
    "function": "clutch",
    "speed": "1750",
    "motor.power": "0.75",
    "load.inertia": "0.025",
    "load.inertia_includes_unit": "true",
    "load.torque": "1.5",
    "filter.model": "JCC-1.2",
}
DEMO = {"speed": "1450", "duty.rate": "2", "filter.maker": "Fictional Drives"}
CASES = {
    "brake": FLYWHEEL,
    "loaded clutch": JCC,
    "clutch within the rise": JCC | {"load.inertia": "1e-4", "load.torque": "4"},
    "brake within the rise": FLYWHEEL
    | {"load.inertia": "1e-4", "load.torque": "4", "filter.model": "JB-5"},
    "overhauled brake": FLYWHEEL
    | {"load.inertia": "0.05", "load.torque": "-15", "filter.model": "JB-5"},
    "pair with tolerance": DEMO
    | {
        "function": "clutch_brake",
        "slip_speed": "900",
        "motor.power": "2",
        "load.inertia": "0.1",
        "load.torque": "6",
        "load.peak_torque": "20",
        "friction_tolerance": "20 %",
        "require.engage_time": "2",
    },
    "spring-applied": DEMO
    | {"function": "brake", "load.inertia": "0.3", "filter.family": "spring_applied"},
    "limiter": DEMO
    | {
        "function": "torque_limiter",
        "slip.torque": "2",
        "slip.time": "5",
        "friction_tolerance": "0.1",
    },
    "tooth": DEMO
    | {
        "function": "clutch",
        "engagement": "at_rest",
        "load.torque": "50",
        "filter.family": "tooth",
    },
    "hoist": HOIST,
    "hoist with a delay, on the AC side": HOIST
    | {"control_delay": "20 ms", "switching": "ac", "require.stop_distance": "1 m"},
    "lift with spares and tolerance": HOIST
    | {
        "mechanism.counterweight": "150 kg",
        "mechanism.empty_mass": "100 kg",
        "unit_count": "3",
        "spare_units": "1",
        "friction_tolerance": "15 %",
        "orientation": "vertical",
        "motor.power": "1.5",
        "motor.inertia": "0.004",
    },
    "holding service": HOIST | {"duty.service": "holding", "duty.emergency_stops": "200"},
    "hoist's clutch": HOIST | {"function": "clutch", "require.stop_distance": []},
    "weak motor": JCC | {"motor.peak_torque_ratio": "1.2"},
    "overrunning clutch": DEMO
    | {"function": "clutch", "load.inertia": "0.002", "load.torque": "-9"},
    "free driver": DEMO
    | {
        "function": "clutch",
        "motor.free": "true",
        "motor.inertia": "0.1125",
        "load.inertia": "0.5469",
        "load.torque": "3",
        "require.engage_time": "0.5",
    },
    "two limiters": DEMO
    | {"function": "torque_limiter", "slip.torque": "2", "slip.time": "5", "unit_count": "2"},
    "unwinder": UNWINDER | {"safety_factor": "1.5", "unit_count": "2"},
}
FOOT_POUND = 0.3048 * 0.45359237 * 9.80665
SIZES = {
    "ft·lb/(s·hp)": FOOT_POUND,
    "ft·lb/min": FOOT_POUND / 60,
    "lb·ft²": FOOT_POUND * 0.3048,
    "lb·ft": FOOT_POUND,
    "ft·lb": FOOT_POUND,
    "ft/s²": 0.3048,
    "ft": 0.3048,
    "/min": 1 / 60,
    "%": 0.01,
} | dict.fromkeys(("kg·m²", "N·m", "rad/s", "r/min", "rpm", "cycles", "hp", "J", "W", "s"), 1)
SIZES |= dict.fromkeys(("m/s²", "rad", "m"), 1)
AMOUNT = re.compile(rf"(\d[\d.]*(?:e-?\d+)?) ?({'|'.join(map(re.escape, SIZES))})")
SIGNS = str.maketrans({"×": "*", "−": "-", "½": "0.5", "π": "pi", "√": "sqrt", "²": "**2"})


def calculated(text):
    """What a reviewer's calculator makes of a line, in SI."""
    text = re.sub(r"\|(.*?)\|", r"abs(\1)", re.sub("[≤≥] ", "", text)).replace("2π", "(2*π)")
    text = re.sub(r"(\d+)°", r"radians(\1)", text).replace("e−", "e-")
    bare = AMOUNT.sub(lambda match: f"({float(match[1]) * SIZES[match[2]]})", text)
    return eval(bare.translate(SIGNS), vars(math).copy())


@pytest.mark.usefixtures("demo")
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("case", CASES)
def test_the_numbers_put_in_give_the_result_shown(guest, case, units):
    steps = visit(guest, "/sheet", CASES[case] | {"units": units}).tree.find_class("step")
    worked = [(step, numbers) for step in steps for numbers in step.find_class("sub")]
    assert len(worked) >= 3
    for step, numbers in worked:
        if "?" in words(numbers):
            assert re.match("[≤≥]|not known", words(step.find("strong")))
            continue
        shown = calculated(words(step.find("strong")).partition(" (")[0])
        assert calculated(words(numbers).removeprefix("= ")) == pytest.approx(shown, 6e-3), words(
            step
        )


def steps_of(page):
    return {words(step[0]): words(step[2]) for step in page.tree.find_class("step")}


@pytest.mark.usefixtures("demo")
def test_the_sheet_leads_from_the_masses_to_the_shaft(guest):
    page = visit(guest, "/sheet", HOIST)
    pytest.importorskip("typst")
    for text in (page.text, pdf_text(guest.get(page.link("Download PDF")).data)):
        assert "= (250 − 0) × 9.807 × 0.1 245.2 N·m" in text
        # (250 × 0.1² + 4.7) / 30² kg·m², and 0.008 × 150² / (2 × 45 rad) + 8.17 N·m.
        assert "Lowering 1432 0.008 −8.17 10.2" in text
        assert "It brakes when the power fails." in text
        assert "Drum diameter 200 mm" in text


@pytest.mark.usefixtures("demo")
def test_the_sheet_shows_where_a_units_share_and_its_torque_come_from(guest):
    steps = steps_of(visit(guest, "/sheet", CASES["lift with spares and tolerance"]))
    # ((400 × 0.1² + 4.7) / 30² + 0.004) kg·m², on each of two working units.
    assert steps["Load inertia with the motor's, lowering"] == "0.00683 kg·m²"
    assert "Dynamic torque used" in steps


def test_a_motor_that_is_slower_than_the_clutch_sets_the_time(guest):
    page = visit(guest, "/sheet", CASES["weak motor"])
    # 0.025 kg·m² × 183.26 rad/s / (1.2 × 4.093 − 1.5) N·m.
    assert steps_of(page)["Engaging time, by the makers' formula"] == "0.635 s"
    assert steps_of(page)["Least time that the motor allows"] == "1.34 s"
    assert steps_of(page)["Engaging time"] == "1.34 s"
    assert "Drawn by the makers' formula. The time that counts is 1.34 s." in page.text


@pytest.mark.usefixtures("demo")
def test_a_free_driver_and_its_load_meet_at_the_common_speed(guest):
    fields = {"load.torque": [], "speed": "2000", "load.inertia_includes_unit": "true"}
    page = visit(guest, "/sheet", CASES["free driver"] | fields)
    # 2000 r/min × 0.1125 / (0.1125 + 0.5469).
    assert steps_of(page)["Common end speed"] == "341 r/min"
    svg = page.tree.xpath("//figure/svg")[0]
    load, driver = drawn(svg, 0), drawn(svg, 2)
    assert (load[0][1], driver[0][1]) == pytest.approx((0, 2000), abs=2)
    assert (load[-3][1], driver[-3][1]) == pytest.approx((341, 341), abs=3)


def test_the_sheet_gives_the_sources_engagement(guest):
    text = visit(guest, "/sheet", JCC).text
    for expected in ("0.635 s", "500 J", "504 J", "Cellcab catalog", "Catalog revision 1"):
        assert expected in text
    assert "Motor power 0.75 kW" in text
    assert "The drive is an electric motor." in text


def test_symbols_have_subscripts(guest):
    assert "load" in visit(guest, "/sheet", JCC).texts('//*[@class="step"]//sub')


def test_a_missing_rating_is_a_question_mark_and_its_result_a_bound(guest):
    page = visit(guest, "/sheet", FLYWHEEL | {"filter.model": "JB-2.5"})
    [time] = [text for text in page.texts('//*[@class="step"]') if text.startswith("Stopping")]
    assert "= ? + 0.5009 kg·m² × 183.3 rad/s / (≤ 25 N·m) + ? / 2 ≥ 3.67 s" in time


def drawn(svg, index):
    """A line's points, read back off the plot's own left and bottom ticks."""
    xs = [
        (float(t.get("x")), float(t.text))
        for t in svg.xpath('text[@text-anchor="middle"][@x]')[:-1]
    ]
    ys = [(float(t.get("y")) - 4, float(t.text)) for t in svg.xpath('text[@text-anchor="end"]')]

    def read(ticks, at):
        (start, low), (end, high) = ticks[0], ticks[-1]
        return low + (float(at) - start) / (end - start) * (high - low)

    pairs = (pair.split(",") for pair in svg.findall("polyline")[index].get("points").split())
    return [(read(xs, x), read(ys, y)) for x, y in pairs]


def test_the_plotted_speed_falls_as_the_brake_would_make_it(guest):
    svg = visit(guest, "/sheet", FLYWHEEL).tree.xpath("//figure/svg")[0]
    assert "Speed (r/min) and Torque (N·m) against Time from switching (s)" in svg.get("aria-label")
    points = drawn(svg, 0)
    assert points[0] == pytest.approx((0, 1750), abs=1)
    for time, speed in points:
        if time > 0.13:
            # 35 N·m on 0.50222 kg·m², as if from half-way through the rise.
            expected = 1750 - 35 / 0.50222 * (time - 0.0975) * 30 / math.pi
            assert speed == pytest.approx(max(expected, 0), abs=3)


def test_a_saved_sheet_does_not_follow_the_catalog(owner, id_of):
    saved = visit(owner, "/", FLYWHEEL).press("Save selection", {"name": "Press flywheel"})
    before = saved.follow("Calculation sheet").text
    assert "stands no worse" in saved.text
    assert "Press flywheel" in before

    weaker = {"ratings.brake.dynamic_torque": "1750 rpm: 28"}
    visit(owner, f"/models/{id_of('JB-5')}/edit").press("Save model", weaker)
    assert saved.follow("Calculation sheet").text == before
    assert "stands worse" in visit(owner, "/selections/1").text
    assert "✓ Pass ✕ Fail" in visit(owner, "/selections/recheck").rows("Saved selections")[0]
    assert "0 pass" in saved.follow("Select again today").text


def test_results_that_the_catalog_has_overtaken_are_not_saved_unseen(owner, id_of):
    results = visit(owner, "/", FLYWHEEL)
    visit(owner, f"/models/{id_of('JB-5')}/edit").press("Save model", {"ratings.brake.mass": "4"})
    refused = results.press("Save selection", {"name": "Press"})
    assert "catalog changed" in refused.error("name")
    assert refused.press("Save selection").texts("//h1") == ["Press"]


@pytest.mark.parametrize(
    "filter_", [{"maker": "Sinfonia"}, {"model": "JB-0.6"}, {"maker": "Nobody"}]
)
def test_the_api_gives_a_viewer_the_sheet_of_any_saved_selection(editor, viewer, client, filter_):
    pytest.importorskip("typst")
    application = {
        "function": "brake",
        "speed": 1750,
        "load": {"parts": [{"shape": "known", "inertia": 0.5}]},
        "require": {"stop_time": 3},
        "filter": filter_,
        "motor": None,
    }
    path = editor.post("/api/v1/selections", json=application).headers["Location"]
    assert client.get(f"{path}/sheet").status_code == 401
    assert client.get(f"{path}/sheet.pdf").status_code == 401
    assert visit(viewer, "/selections/1").status == 200
    texts = visit(viewer, f"{path}/sheet").text, pdf_text(viewer.get(f"{path}/sheet.pdf").data)
    for text in texts:
        assert "inertia: 0.5 kg·m²" in text
        assert ("2.73 s" in text) == (filter_ == {"maker": "Sinfonia"})
    assert viewer.get("/api/v1/selections/9/sheet").status_code == 404


def test_without_typst_the_page_still_prints(guest, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    refusal = visit(guest, "/sheet", FLYWHEEL).follow("Download PDF")
    assert refusal.status == 501
    assert "pdf extra" in refusal.text
