"""Signing in, CSRF, the content policy, path prefixes, and users' text."""

import re
import shutil
import subprocess
from urllib.parse import urlsplit

import pytest
from flask import g
from sqlalchemy.exc import OperationalError

from api.app import create_app
from api.settings import Settings
from api.web.pages import content_policy
from catalog.access.throttle import MOST_FAILURES
from catalog.access.tokens import create_sign_in_link
from catalog.procurement.punchout.buyers import NewBuyer, add_buyer
from tests.api.web.reading import FLYWHEEL, SCRIPT, address, pdf_text, visit

PAGES = [
    "/",
    *(address(path, FLYWHEEL) for path in ("/", "/compare", "/sheet")),
    *("/plant", "/analyses", "/analyses/wet-clutch", "/models", "/models/1", "/nowhere"),
    *("/models/new", "/models/1/edit", "/import", "/imports", "/selections", "/tokens", "/sign-in"),
]


def test_a_page_that_needs_a_role_leads_to_signing_in_and_back(guest, token_for):
    form = visit(guest, "/selections?units=us")
    wrong = form.press("Sign in", {"token": "cw_wrong"})
    assert "unknown or revoked" in wrong.error("token")
    assert "cw_wrong" not in wrong.response.text
    page = wrong.press("Sign in", {"token": token_for("viewer")})
    assert page.response.request.full_path == "/selections?units=us"
    assert "needs the editor role" in visit(guest, "/import").text
    secret = guest.get_cookie("clutchwright").value
    page.press("Sign out")
    guest.set_cookie("clutchwright", secret)
    assert visit(guest, "/selections").texts("//h1") == ["Sign in"]


@pytest.mark.parametrize(
    "onward", ["//other.test", "https://other.test", "/\\other.test", "/\t/x", "/../x"]
)
def test_signing_in_stays_on_this_site(guest, token_for, onward):
    token = visit(guest, "/sign-in").value("csrf_token")
    form = {"csrf_token": token, "token": token_for("viewer")}
    assert guest.post(address("/sign-in", {"next": onward}), data=form).location == "/"


def test_another_browsers_form_cannot_sign_this_one_in(guest, client, token_for):
    form = {
        "csrf_token": visit(client, "/sign-in").value("csrf_token"),
        "token": token_for("admin"),
    }
    for _ in ("without a form cookie", "with its own"):
        assert guest.post("/sign-in", data=form).status_code == 403
    assert guest.get_cookie("clutchwright") is None


def test_failed_sign_ins_are_throttled(guest):
    form = visit(guest, "/sign-in")
    for _ in range(MOST_FAILURES):
        form.press("Sign in", {"token": "guess"})
    assert form.press("Sign in", {"token": "guess"}).status == 429
    assert "Retry-After" in guest.get("/sign-in/guess").headers


def test_the_link_signs_in_once_with_a_guarded_cookie(database):
    client = create_app(database, Settings(url_prefix="/tools")).test_client()
    link = f"https://localhost/tools/sign-in/{create_sign_in_link(database)}"
    response = client.get(link)
    assert response.location == "/tools/"
    attributes = set(response.headers["Set-Cookie"].split("; "))
    assert attributes >= {"Secure", "HttpOnly", "SameSite=Lax", "Path=/tools"}
    assert client.get(link).status_code == 403


def test_no_write_goes_through_without_its_csrf_token(app, owner):
    writes = [
        re.sub(r"<(?:any\((\w+))?.*?>", lambda part: part[1] or "1", rule.rule)
        for rule in app.url_map.iter_rules()
        if "POST" in rule.methods
        and rule.rule != "/plant"
        and app.view_functions[rule.endpoint].__module__.startswith("api.web.")
    ]
    assert len(writes) >= 9
    for path in writes:
        for form in ({}, {"csrf_token": "forged"}):
            assert owner.post(path, data=form).status_code == 403, path


def test_an_admin_issues_and_revokes_tokens(owner, client):
    page = visit(owner, "/tokens").press("Create token", {"name": "ERP", "role": "viewer"})
    bearer = {"Authorization": f"Bearer {page.texts('//code')[0]}"}
    assert client.get("/api/v1/selections", headers=bearer).status_code == 200
    assert "exists" in page.press("Create token", {"name": "ERP"}).error("name")
    owner.post("/tokens/2/revoke", data={"csrf_token": page.value("csrf_token")})
    assert client.get("/api/v1/selections", headers=bearer).status_code == 401


def test_pages_hold_nothing_inline_and_stay_under_a_prefix(database, token_for):
    client = create_app(database, Settings(url_prefix="/tools")).test_client()
    client.environ_base.update(
        HTTP_ACCEPT="text/html", HTTP_AUTHORIZATION=f"Bearer {token_for('admin')}"
    )
    for path in PAGES:
        page = visit(client, f"/tools{path}")
        policy = page.response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy
        assert not page.tree.xpath(
            "//style | //script[not(@src)] | //@style | //@*[starts-with(name(), 'on')]"
        )
        links = page.tree.xpath("//@href | //@src | //@action | //@formaction")
        assert [link for link in links if not link.startswith(("/tools/", "#"))] == []


def test_a_private_installation_shows_only_the_sign_in_page(database):
    client = create_app(database, Settings(private=True)).test_client()
    for path in set(PAGES) - {"/nowhere", "/sign-in"}:
        assert (
            urlsplit(client.get(path, headers={"Accept": "text/html"}).location).path == "/sign-in"
        )
    assert client.get("/static/layout.css").status_code == 200


def test_only_a_buyers_pages_may_be_framed_and_post_elsewhere(app):
    def policy(**environ):
        with app.test_request_context(environ_overrides=environ):
            g.form_targets = ["https://buyer.test"]
            return content_policy()

    assert policy(**{"clutchwright.visit": object()}).endswith(
        "form-action 'self' https://buyer.test"
    )
    assert policy().endswith("form-action 'self'; frame-ancestors 'none'")


def test_a_buyer_gets_no_way_to_sign_in_edit_or_see_saved_work(guest, database):
    add_buyer(database, NewBuyer(name="Fictional Works", identity="works", secret="a secret"))
    entry = {"USERNAME": "works", "PASSWORD": "a secret", "HOOK_URL": "https://buyer.test/cart"}
    start = visit(guest, "/punchout/oci", entry)
    results = start.press("Find models", FLYWHEEL)
    for page in (
        results,
        results.follow("Calculation sheet"),
        results.follow("All ratings of JB-5"),
    ):
        assert not {"Sign in", "Import", "Saved", "Edit"} & set(page.texts("//a"))
        assert "frame-ancestors" not in page.response.headers["Content-Security-Policy"]
        assert "Set-Cookie" not in page.response.headers
        links = page.tree.xpath("//@href[not(starts-with(., '#'))]")
        assert [link for link in links if not link.startswith("/punchout/visit/")] == []


def test_the_error_page_needs_no_database(owner, database, monkeypatch):
    def away():
        raise OperationalError("connect", {}, OSError("away"))

    monkeypatch.setattr(database, "reading", away)
    assert [visit(owner, path).status for path in ("/", "/sign-in", "/nowhere")] == [503, 503, 404]


def import_named(owner, name):
    table = (
        "maker\tseries\tmodel\trole\tfamily\tstatic_torque [Nm]\tdynamic_torque [Nm]"
        "\tmax_speed [rpm]\tinertia [kgm2]\ttotal_work [J]\tsource\tnote\n"
    )
    table += "".join(
        f"{name}\t{name}\t{name}{size}\tbrake\tdry_plate\t{torque}\t40\t3600\t0.001\t1e8\t{name}\t{name}\n"
        for size, torque in (("", 50), ("-2", 60))
    )
    preview = visit(owner, "/import").press("Preview", {"text": table})
    return preview, preview.press("Import")


def test_a_script_for_a_name_is_text_on_every_page(owner, id_of):
    pages = [*import_named(owner, SCRIPT)]
    results = visit(owner, "/", FLYWHEEL | {"filter.maker": SCRIPT})
    saved = results.press("Save selection", {"name": SCRIPT})
    model = visit(owner, f"/models/{id_of(SCRIPT)}")
    plant = f"name,function,speed,motor.power,filter.maker\n{SCRIPT},brake,1750,1,{SCRIPT}"
    pages += [results, saved, model, saved.follow("Calculation sheet"), model.follow("Edit")]
    pages += [
        results.follow("Calculation sheet"),
        results.press("Compare side by side"),
        results.press("Find models", {"speed": SCRIPT, SCRIPT: "1"}),
        visit(owner, "/models", {"q": "script"}),
        visit(owner, "/selections"),
        visit(owner, "/plant").press(
            "Select for every row", {"text": plant, "consolidate": "true"}
        ),
        visit(owner, "/tokens").press("Create token", {"name": SCRIPT}),
        visit(owner, "/analyses/inertia").press("Calculate", {"parts[0].name": SCRIPT}),
        model.follow("Edit").press("Save model", {"status": "discontinued"}),
        visit(owner, "/selections/recheck"),
    ]
    for page in pages:
        assert SCRIPT in page.text, page.response.request.path
        assert "<script>" not in page.response.text


def has_japanese_font():
    command = ["fc-list", ":lang=ja"]
    return bool(shutil.which(command[0]) and subprocess.check_output(command))


@pytest.mark.parametrize("name", [SCRIPT, '#panic("x") $a_b$ *c* \\', "電磁ブレーキ"])
def test_a_name_is_text_in_the_pdf(owner, name):
    pytest.importorskip("typst")
    if not name.isascii() and not has_japanese_font():
        pytest.skip("No Japanese font is installed")
    import_named(owner, name)
    text = pdf_text(owner.get(address("/sheet.pdf", FLYWHEEL | {"filter.maker": name})).data)
    assert f"Brake: {name}" in text
    assert f"Source of the ratings: {name}" in text
