"""Every route is held to its role."""

import re
from contextlib import closing

import pytest
from sqlalchemy import select

from api.access import BROWSER_COOKIE, access_of, csrf_token
from api.app import create_app
from api.settings import Settings
from catalog.access import throttle, tokens
from catalog.errors import ThrottledError
from catalog.procurement.punchout.buyers import NewBuyer, add_buyer
from catalog.storage.transactions import Storage
from catalog.tables import metadata
from tests.catalog.procurement.shop import offer
from tests.support.tables import brakes

ROLES = ("viewer", "editor", "admin")
STALE = {"Authorization": "Bearer stale"}

# What needs nobody, even on a private installation.
PUBLIC = (
    r"/healthz|/readyz|/api/v1/openapi\.json|(/api/v1)?/docs.*|/static/.*|/sign-in.*|/punchout/.*"
)
# What may be posted without a token, since it stores nothing.
STORES_NOTHING = r"/api/v1/(select(/batch|/plant)?|analyses/.*)|/plant|/sign-out"
ADMIN = r"(/api/v1)?/(tokens|buyers).*"
NOT_OPEN = r"/api/v1/(selections|imports|suppliers|offers|requisitions|exports/bmecat).*"


def routes(app):
    """Each route's method, an address for it, and its declared access."""
    with app.app_context():
        for rule in app.url_map.iter_rules():
            address = re.sub(r"<any\(['\"]?([\w.-]+)[^>]*>", r"\1", rule.rule)
            for method in rule.methods - {"HEAD", "OPTIONS"}:
                yield method, re.sub(r"<[^>]*>", "987654", address), access_of(rule.endpoint)


def test_the_declared_access_follows_the_policy(app):
    for method, address, access in list(routes(app)):
        assert access is not None, address
        assert (access == "public") == bool(re.fullmatch(PUBLIC, address)), address
        if re.fullmatch(ADMIN, address):
            assert access == "admin", address
        elif re.fullmatch(NOT_OPEN, address):
            assert access in ROLES, address
        if method != "GET" and access != "public" and not re.fullmatch(STORES_NOTHING, address):
            assert access in ("editor", "admin"), address


@pytest.mark.parametrize("private", [False, True])
def test_every_route_admits_its_role_and_no_lower(database, token_for, private):
    app = create_app(database, Settings(private=private))
    callers = [{}, *({"Authorization": f"Bearer {token_for(role)}"} for role in ROLES)]
    least = {"open": int(private), "viewer": 1, "editor": 2, "admin": 3}
    walked = [route for route in routes(app) if route[2] != "public"]
    assert len(walked) > 30
    for method, address, access in walked:
        for rank, headers in enumerate(callers[: least[access] + 1]):
            status = app.test_client().open(address, method=method, headers=headers).status_code
            if rank < least[access]:
                assert status == (403 if rank else 401), (method, address, rank)
            else:
                assert status not in (401, 403), (method, address, rank)
                assert status < 500, (method, address)


def test_a_token_is_stored_only_as_a_hash_and_stops_when_revoked(admin, client, database):
    issued = admin.post("/api/v1/tokens", json={"name": "ERP", "role": "viewer"}).json
    assert admin.post("/api/v1/tokens", json={"name": "ERP", "role": "admin"}).status_code == 409
    with database.reading() as connection:
        stored = str(
            [connection.execute(select(table)).all() for table in metadata.tables.values()]
        )
    assert issued["token"] not in stored + admin.get("/api/v1/tokens").text
    cookie = tokens.sign_in(database, issued["token"])
    bearer = {"Authorization": f"Bearer {issued['token']}"}
    assert client.get("/api/v1/selections", headers=bearer).status_code == 200
    assert admin.delete(f"/api/v1/tokens/{issued['id']}").status_code == 204
    assert client.get("/api/v1/models", headers=bearer).status_code == 401
    client.set_cookie(BROWSER_COOKIE, cookie)
    assert client.get("/api/v1/selections").status_code == 401


def test_a_cookie_writes_only_with_its_csrf_token(client, database, token_for):
    cookie = tokens.sign_in(database, token_for("editor"))
    client.set_cookie(BROWSER_COOKIE, cookie)
    assert client.post("/api/v1/imports", data={"text": brakes(1)}).status_code == 403
    form = {"text": brakes(1), "csrf_token": csrf_token(cookie)}
    assert client.post("/api/v1/imports", data=form).json["created"] == 1


def test_the_sign_in_link_works_once_and_only_before_any_token(database, token_for):
    first, second = tokens.create_sign_in_link(database), tokens.create_sign_in_link(database)
    with_cookie = tokens.sign_in_by_link(database, first)
    with database.reading() as connection:
        assert tokens.user_of_browser(connection, with_cookie).role == "admin"
    assert tokens.sign_in_by_link(database, first) is None
    token_for("viewer")
    assert tokens.sign_in_by_link(database, second) is None
    assert tokens.create_sign_in_link(database) is None


def test_failed_tokens_are_throttled_across_servers_but_a_good_one_is_not(database, viewer):
    def guess(address="127.0.0.1"):
        return servers[len(answers) % 2].get(
            "/api/v1/selections",
            headers={"Authorization": "Bearer no"},
            environ_base={"REMOTE_ADDR": address},
        )

    servers, answers = [create_app(database, Settings()).test_client() for _ in range(2)], []
    for _ in range(throttle.MOST_FAILURES + 1):
        answers.append(guess())
    assert [answer.status_code for answer in answers] == [401] * throttle.MOST_FAILURES + [429]
    assert 0 < int(answers[-1].headers["Retry-After"]) <= 60
    assert guess("127.0.0.2").status_code == 401
    assert viewer.get("/api/v1/selections").status_code == 200


def test_whoever_came_by_the_link_is_listed_and_can_be_revoked(admin_by_link, database):
    unused = tokens.create_sign_in_link(database)
    [listed] = admin_by_link.get("/api/v1/tokens").json["items"]
    assert (listed["name"], listed["role"], listed["by_link"]) == ("owner", "admin", True)
    assert "Signed in by the one-time link" in admin_by_link.get("/tokens").text
    tokens.revoke_token(database, listed["id"])
    assert admin_by_link.get("/api/v1/tokens").status_code == 401
    assert tokens.sign_in_by_link(database, unused) is None


@pytest.fixture
def admin_by_link(client, database):
    assert client.get(f"/sign-in/{tokens.create_sign_in_link(database)}").status_code == 303
    return client


def test_a_link_is_no_token(client, database):
    link = tokens.create_sign_in_link(database)
    tokens.sign_in_by_link(database, link)
    assert tokens.sign_in(database, link) is None


def punch_out(client, identity, secret):
    call = {"USERNAME": identity, "PASSWORD": secret, "HOOK_URL": "SAPEVENT:POST"}
    return client.post("/punchout/oci", data=call)


def test_a_stale_secret_locks_nobody_else_out(client, database, token_for):
    add_buyer(database, NewBuyer(name="Fictional", identity="works", secret="right"))
    for _ in range(throttle.MOST_FAILURES):
        client.get("/api/v1/models", headers=STALE)
        throttle.record_failure(database, "127.0.0.1", ["mill"])
    assert client.get("/api/v1/models", headers=STALE).status_code == 429
    assert punch_out(client, "mill", "stale").status_code == 429
    assert punch_out(client, "works", "right").status_code == 303
    assert client.get(f"/sign-in/{tokens.create_sign_in_link(database)}").status_code == 303
    client.set_cookie("clutchwright_sign_in", "form")
    form = {"token": token_for("viewer"), "csrf_token": csrf_token("form")}
    assert client.post("/sign-in", data=form).status_code == 303


@pytest.mark.parametrize("backend", ["sqlite"])
def test_guessing_over_many_identities_is_slowed_for_a_minute(database, monkeypatch):
    start = throttle.now()
    monkeypatch.setattr(throttle, "now", lambda: start)
    throttle.record_failure(database, "client", ["first"])
    for number in range(1, throttle.MOST_OVER_ALL_IDENTITIES):
        throttle.record_failure(database, "client", [str(number)])
    with pytest.raises(ThrottledError, match="60 seconds"):
        throttle.refuse_if_throttled(database, "client", ["another"])
    start += throttle.WINDOW
    throttle.refuse_if_throttled(database, "client", ["another"])


def test_failures_are_counted_while_another_server_writes(client, database, database_url):
    with closing(Storage(database_url)) as elsewhere:
        with elsewhere.writing():
            answers = [client.get("/sign-in/guess").status_code]
            for _ in range(throttle.MOST_FAILURES - 2):
                answers.append(client.get("/api/v1/models", headers=STALE).status_code)
        assert set(answers) == {401, 403}
        assert client.get("/api/v1/models", headers=STALE).status_code == 401
        with pytest.raises(ThrottledError):
            throttle.record_wrong_token(elsewhere, "127.0.0.1")
        with elsewhere.writing():
            for _ in range(throttle.MOST_FAILURES):
                throttle.record_failure(database, "client")
            with pytest.raises(ThrottledError):
                throttle.refuse_if_throttled(database, "client")


@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_buyer_reads_neither_metrics_nor_staff_names(database, editor, demo):
    offer(database, "DEMO-C-10", "100")
    editor.patch("/api/v1/models/1", json={"model": "Renamed"}, headers={"If-Match": "*"})
    saved = {"function": "brake", "speed": 100, "load": {"inertia": 1}}
    assert editor.post("/api/v1/selections", json=saved).status_code == 201
    add_buyer(database, NewBuyer(name="Fictional", identity="works", secret="right"))
    app = create_app(database, Settings(private=True))
    buyer = app.test_client()
    visit = punch_out(buyer, "works", "right").location.rstrip("/")
    pages = {
        address: buyer.get(visit + address.replace("987654", "1"))
        for method, address, _ in list(routes(app))
        if method == "GET"
    }
    assert pages["/metrics"].status_code == 403
    assert pages["/api/v1/models/987654/history"].json["items"][0]["actor"] == "staff"
    assert "Renamed" in pages["/models/987654"].text
    name = re.compile(rb"the editor(?! role)")
    assert [address for address, page in pages.items() if name.search(page.data)] == []
    assert editor.get("/api/v1/models/1/history").json["items"][0]["actor"] == "the editor"
