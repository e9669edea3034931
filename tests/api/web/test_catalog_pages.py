from base64 import b64decode
from io import BytesIO

import pytest

from tests.api.web.reading import visit

TABLE = "Type\tTorque (lb-ft)\tMax speed [rpm]\nB-10\t10\t3600\nB-20\t20\t3000\n"
DEFAULTS = {"defaults.maker": "Acme", "defaults.role": "brake", "defaults.family": "spring_applied"}
MAPPING = {"column": ["", "static_torque", ""]}


def test_the_catalog_filters_by_any_rating_in_any_unit(guest):
    filters = {
        "maker": "Sinfonia",
        "role": "brake",
        "min_static_torque": "15 lb-ft",
        "sort": "-inertia",
    }
    page = visit(guest, "/models").press("Filter", filters)
    assert [row.split()[0] for row in page.rows("Models")] == ["JB-5", "JB-2.5"]
    assert "Inertia kg·m²" in page.texts("//thead//th")
    assert "not a unit of torque" in page.press("Filter", {"min_static_torque": "3 kW"}).error(
        "min_static_torque"
    )


@pytest.mark.usefixtures("demo")
def test_paging_keeps_the_filter(guest):
    first = visit(guest, "/models", {"maker": "Fictional Drives"})
    second = first.follow("Next")
    assert all("Fictional Drives" in row for row in second.rows("Models"))
    assert not set(first.rows("Models")) & set(second.rows("Models"))


@pytest.mark.usefixtures("demo")
def test_every_kind_of_model_shows_and_saves_unchanged(owner):
    models = owner.get("/api/v1/models?limit=1000").json["items"]
    for model in {(model["maker"], model["series"]): model for model in models}.values():
        page = visit(owner, f"/models/{model['id']}/edit").press("Save model")
        assert page.texts("//h1") == [model["model"]]
        assert owner.get(f"/api/v1/models/{model['id']}").json == model


def test_an_edit_shows_in_the_curve_and_the_history(owner, id_of):
    form = visit(owner, f"/models/{id_of('JB-5')}").follow("Edit")
    wrong = form.press("Save model", {"ratings.brake.dynamic_torque": "0: 45\nfast: 35"})
    assert wrong.error("ratings.brake.dynamic_torque").startswith("Point 2, its speed")
    page = wrong.press("Save model", {"ratings.brake.dynamic_torque": "0: 45\r\n1750 rpm: 35 Nm"})
    assert "Dynamic torque against speed" in page.texts("//figcaption")
    assert "35 N·m at 1750 r/min 45 N·m at 0 r/min; 35 N·m at 1750 r/min" in page.rows("Changes")[0]


def test_a_stale_edit_is_refused_with_its_input_kept(owner, id_of):
    form = visit(owner, f"/models/{id_of('JB-5')}/edit")
    form.press("Save model", {"ratings.brake.mass": "4 kg"})
    refused = form.press("Save model", {"ratings.brake.coil_voltage": "24 V"})
    assert refused.status == 409
    assert refused.rows("Changes") == ["Mass (brake) – 4 kg"]
    assert "Coil voltage 24 V" in refused.press("Save model").text


def test_a_model_is_added_and_finds_its_replacements(owner):
    form = visit(owner, "/models").follow("Add a model")
    assert form.press("Save model").error("maker")
    new = {"maker": "Sinfonia", "model": "JB-5"}
    assert form.press("Save model", new).error("roles")
    new |= {"roles": "brake", "ratings.brake.static_torque": "30"}
    assert form.press("Save model", new).error("ratings.brake.family")
    new |= {"ratings.brake.family": "dry_plate"}
    assert "already exists" in form.press("Save model", new).error("model")
    assert "Sinfonia JB-5 ✓ As good" in form.press("Save model", new | {"model": "Old"}).text


def test_faults_are_marked_on_their_cells_and_nothing_is_imported(owner):
    form = visit(owner, "/import")
    unreadable = form.press("Preview", DEFAULTS | {"text": TABLE.replace("3000", "fast")})
    repeated = form.press("Preview", DEFAULTS | {"text": TABLE.replace("B-20", "B-10")})
    for page, cell in (
        (unreadable, "fast 'fast' is not a number"),
        (repeated, "B-10 This model is also"),
    ):
        [marked] = page.texts('//td[@class="faulty"]')
        assert marked.startswith(cell)
        assert "Import" not in page.texts("//button")


def test_an_upload_is_mapped_imported_and_undone(owner):
    upload = {"file": (BytesIO(TABLE.encode("utf-16")), "acme.tsv")}
    preview = visit(owner, "/import").press("Preview", DEFAULTS | upload)
    assert "→ not read" in preview.text
    unseen = preview.press("Import", MAPPING)
    assert "Nothing is imported yet" in unseen.text
    assert not visit(owner, "/models?maker=Acme").rows("Models")

    imported = unseen.press("Import")
    assert "New models 2" in imported.text
    assert "13.6" in imported.follow("See them in the catalog").rows("Models")[0]
    assert "Undone by revision" in imported.follow("Past imports").press("Undo").text
    assert not visit(owner, "/models?maker=Acme").rows("Models")


@pytest.mark.parametrize(
    ("path", "button"), [("/import", "Preview"), ("/plant", "Select for every row")]
)
@pytest.mark.parametrize("data", [b"", b"%PDF-1.7\n\0\0", b"PK\x03\x04broken"])
def test_a_wrong_file_is_refused_at_its_field(owner, path, button, data):
    page = visit(owner, path).press(button, {"file": (BytesIO(data), "table.xlsx"), "sheet": "A"})
    assert (page.status, page.value("sheet")) == (422, "A")
    assert page.error("file")


def test_a_damaged_carried_file_is_refused(owner):
    preview = visit(owner, "/import").press("Preview", {"file": (BytesIO(TABLE.encode()), "a.tsv")})
    for carried in ("é", preview.value("carried")[:20]):
        assert "again" in preview.press("Preview again", {"carried": carried}).error("file")


def test_a_plant_gives_a_table_and_its_workbook(guest):
    text = (
        "name,function,speed,motor.power,filter.maker\n"
        "Infeed,clutch,1750 rpm,0.75 kW,Sinfonia\n"
        "Outfeed,clutch,1750 rpm,1.5 kW,Sinfonia\n"
        "Typo,clutch,quick,1 kW,\n"
    )
    page = visit(guest, "/plant").press(
        "Select for every row", {"text": text, "consolidate": "true"}
    )
    infeed, outfeed, typo, fault = page.rows("Results")
    scope = "Pass on torque and speed. Time, energy, heat and life are not checked."
    assert infeed.startswith(f"2 Infeed ✓ Pass {scope} JC-1.2")
    assert outfeed.startswith(f"3 Outfeed ✓ Pass {scope} JC-2.5")
    assert (typo, "'quick'" in fault) == ("4 Typo ✕ Error", True)
    assert page.rows("Models to stock") == ["JC-2.5 Sinfonia 2"]
    assert "Static torque needed 10.2 N·m" in page.follow("Infeed").text
    data = b64decode(page.link("Download the workbook").partition(",")[2])
    results = pytest.importorskip("openpyxl").load_workbook(BytesIO(data))["Results"]
    assert "JC-1.2" in [cell.value for cell in results[2]]
    assert guest.get(page.link("template workbook")).data.startswith(b"PK")
