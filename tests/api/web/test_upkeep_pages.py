"""The upkeep pages, used without scripts."""

from catalog import builtin
from tests.api.web.reading import SCRIPT, visit
from tests.support.tables import imported, model_named

TWINS = """\
maker,model,role,family,static_torque [N*m]
Fictional Works,F 1,brake,tooth,5
Fictional Works,F-1,brake,tooth,6
"""


def test_a_maker_is_renamed_and_the_renaming_undone(owner, guest):
    assert "Sign in" in visit(guest, "/upkeep").text
    page = visit(owner, "/models").follow("Upkeep")
    refused = page.press("Rename the maker", {"rename_maker.maker": "Dings"})
    assert (refused.status, refused.error("rename_maker.to")) == (422, "This field is required.")
    done = refused.press("Rename the maker", {"rename_maker.to": SCRIPT})
    assert model_named(owner, "61003-560")["maker"] == SCRIPT
    listed = done.press("Undo")
    assert "Undone by revision 3" in listed.rows("Revisions")[1]
    assert SCRIPT not in listed.response.text


def test_look_alikes_are_merged_and_a_model_deleted(owner, editor):
    imported(editor, TWINS)
    page = visit(owner, "/upkeep").follow("Merge…")
    refused = page.press("Merge into that model", {"merge.model": "F2"})
    assert "no model 'F2'" in refused.error("merge.model")
    [difference] = page.press("Merge into that model").rows("Values that stay")
    assert "Static torque (brake) 5 N·m 6 N·m" in difference
    page = visit(owner, f"/models/{model_named(owner, 'F 1')['id']}").follow("Merge or delete")
    assert page.press("Delete the model", {"revision": "1"}).status == 409
    assert "The model is deleted" in page.press("Delete the model").text


def test_an_admin_is_offered_the_update(owner, signed_in, monkeypatch):
    assert "Review the update" not in visit(owner, "/models").text
    tables = builtin._tables() | {"z.csv": TWINS.encode()}
    monkeypatch.setattr(builtin, "_tables", lambda: tables)
    assert visit(signed_in("editor"), "/upkeep/update").status == 403
    done = visit(owner, "/models").follow("Review the update").press("Update the catalog")
    assert "This is revision 2" in done.text
    assert model_named(owner, "F-1")["id"] == 225
