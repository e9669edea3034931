"""Slow and waiting requests are bounded, and leave room for the others."""

from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import islice
from threading import Event, Semaphore

import pytest
import requests
from lxml import etree
from werkzeug.exceptions import ServiceUnavailable

from api.rest import selecting
from api.serving import lanes
from catalog.procurement.punchout.buyers import NewBuyer, add_buyer
from tests.api.procurement.buying import post_cxml, setup_request, status
from tests.support.processes import serving
from tests.support.tables import brakes

BRAKE = {"function": "brake", "speed": 1450, "motor": {"power": 1.5}, "limit": 1}
BATCH = "/api/v1/select/batch"


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture
def _impatient(monkeypatch):
    monkeypatch.setattr(lanes, "PATIENCE_SECONDS", 1)


def test_a_line_that_moves_serves_all_and_never_too_many_at_once():
    lane, inside, most = lanes.Lane("tests", running=2, waiting=30), [], []

    def work(number):
        with lane.place():
            inside.append(number)
            Event().wait(0.005)
            most.append(len(inside))
            inside.remove(number)

    with ThreadPoolExecutor(30) as pool:
        list(pool.map(work, range(30)))
    assert len(most) == 30
    assert max(most) <= 2


def test_a_full_line_refuses_and_a_failure_frees_its_place():
    lane = lanes.Lane("tests", running=1, waiting=0)
    with pytest.raises(ServiceUnavailable, match="busy with tests"), lane.place(), lane.place():
        pass
    with lane.place():
        pass


@pytest.mark.parametrize(
    ("method", "path", "kind"),
    [
        ("POST", BATCH, "heavy_without_token"),
        ("POST", "/api/v1/select/plant", "heavy_without_token"),
        ("POST", "/plant", "heavy_without_token"),
        ("POST", "/api/v1/imports", "heavy_without_token"),
        ("POST", "/offers/import", "heavy_without_token"),
        ("GET", "/api/v1/exports/catalog.json", "heavy_without_token"),
        ("GET", "/api/v1/requisitions/1/odoo.csv", "heavy_without_token"),
        ("GET", "/sheet.pdf", "heavy_without_token"),
        ("GET", "/selections/recheck", "heavy_without_token"),
        ("POST", "/punchout/cxml", "hashing"),
        ("GET", "/punchout/oci", "hashing"),
        ("POST", "/api/v1/buyers", "hashing"),
        ("GET", "/api/v1/buyers", None),
        ("POST", "/api/v1/select", None),
        ("GET", "/", None),
        ("GET", "/static/pages.js", None),
        ("GET", "/healthz", None),
    ],
)
def test_which_routes_are_bounded(app, method, path, kind):
    route, _ = app.url_map.bind("localhost").match(path, method, return_rule=True)
    held = app.extensions["lanes"]
    found = lanes.lane_of(held, method, route.rule, app.view_functions[route.endpoint], False)
    assert found is (kind and getattr(held, kind))


@pytest.mark.usefixtures("_impatient")
def test_batches_without_a_token_keep_out_neither_selections_nor_the_staff(
    app, client, editor, monkeypatch
):
    started, finish = Semaphore(0), Event()

    def slowly(*_):
        started.release()
        finish.wait(60)
        yield b"{}"

    monkeypatch.setattr(selecting, "answer_in_pieces", slowly)
    body = {"applications": [BRAKE]}
    with ThreadPoolExecutor(2) as pool:
        running = [pool.submit(app.test_client().post, BATCH, json=body) for _ in range(2)]
        try:
            assert all(started.acquire(timeout=60) for _ in running)
            refused = client.post(BATCH, json=body)
            assert (refused.json["status"], refused.headers["Retry-After"]) == (503, "1")
            assert client.post("/api/v1/select", json=BRAKE).status_code == 200
            assert editor.post("/api/v1/imports", data={"text": brakes(5)}).status_code == 200
        finally:
            finish.set()
    assert [one.result().status_code for one in running] == [200, 200]
    assert client.post(BATCH, json=body).status_code == 200


def test_a_refused_punch_out_gets_cxmls_own_status(app, client):
    app.extensions["lanes"].hashing = lane = lanes.Lane("tests", running=1, waiting=0)
    with lane.place():
        assert status(post_cxml(client, setup_request())) == 560
        assert client.post("/punchout/oci").status_code == 503


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_a_real_server_answers_while_writers_wait(database, database_url, token_for):
    add_buyer(database, NewBuyer(name="Fictional Works", identity="works", secret="sécret"))
    token = {"Authorization": f"Bearer {token_for('editor')}"}

    def call(method, path, **options):
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, server.url + path, timeout=100, **options)

    def outcome(response):
        is_cxml = response.headers["Content-Type"].startswith("text/xml")
        code = status(etree.fromstring(response.content)) if is_cxml else response.status_code
        return code, response.headers.get("Retry-After")

    with serving(database_url, CLUTCHWRIGHT_THREADS="1") as server, ThreadPoolExecutor(16) as pool:
        with database.writing():
            sent = [
                pool.submit(call, "POST", "/punchout/cxml", data=setup_request().encode())
                for _ in range(10)
            ] + [
                pool.submit(
                    call, "POST", "/api/v1/imports", data={"text": brakes(n)}, headers=token
                )
                for n in range(1, 7)
            ]
            first = islice(as_completed(sent, 100), len(sent) - lanes.PATIENT_WRITERS)
            assert {outcome(one.result()) for one in first} == {(560, "5"), (503, "5")}
            assert call("GET", "/healthz").status_code == 200
            assert call("POST", "/api/v1/select", json=BRAKE).status_code == 200
        assert [outcome(one.result())[0] for one in sent].count(200) == lanes.PATIENT_WRITERS
