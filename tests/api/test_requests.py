"""Broken and oversized requests, settings, and working behind a proxy."""

import json

import pytest

from api.app import create_app
from api.settings import Settings
from selector.errors import InputError
from tests.support.tables import faults, post_table

SELECT = "/api/v1/select"
GOOD = '{"function": "clutch", "speed": "1750 min⁻¹", "motor": {"power": 1}}'


@pytest.fixture
def backend():
    return "sqlite"


@pytest.mark.parametrize(
    ("body", "status", "field", "words"),
    [
        ('{"function": ', 400, "body", "line 1, column 14"),
        ("", 400, "body", "not valid JSON"),
        ("[]", 422, "body", "an object"),
        (b'{"a": "\xff"}', 400, "body", "UTF-8"),
        ('{"machine": "\\ud800"}', 400, "body", "surrogate"),
        ('{"speed": 1, "speed": 2}', 422, "speed", "twice"),
        ('{"speed": NaN}', 422, "speed", "finite"),
        ('{"speed": 1e999}', 422, "speed", "finite"),
        pytest.param('{"speed": ' + "9" * 5000 + "}", 400, "body", "digits", id="long number"),
        pytest.param("[" * 20 + "]" * 20, 400, "body", "16 levels", id="deep"),
        pytest.param("[" * 100_000, 400, "body", "16 levels", id="very deep"),
        pytest.param(" " * 1_000_001, 413, "body", "1,000,000 bytes", id="large"),
    ],
)
def test_a_broken_body_gets_a_problem_document(client, body, status, field, words):
    response = client.post(SELECT, data=body, content_type="application/json")
    assert response.status_code == status
    assert words in faults(response)[field]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_is_read_in_any_unicode_encoding_and_content_type(client, encoding):
    response = client.post(
        SELECT, data=GOOD.encode(encoding), content_type="application/x-www-form-urlencoded"
    )
    assert response.json == client.post(SELECT, json=json.loads(GOOD)).json
    assert response.json["candidates"]


@pytest.mark.parametrize("path", ["/api/v1/imports", "/api/v1/select/plant"])
def test_a_multipart_field_without_a_name_is_refused(editor, path):
    body = "--b\r\nContent-Disposition: form-data\r\n\r\nx\r\n--b--\r\n"
    response = editor.post(path, data=body, content_type="multipart/form-data; boundary=b")
    assert (response.status_code, response.json["detail"][-8:]) == (400, "no name.")


def test_an_oversized_file_is_refused(editor):
    assert post_table(editor, b"x" * (52 * 2**20)).status_code == 413


def test_unknown_routes_and_methods_get_problem_documents(client):
    assert client.get("/api/v1/nothing").json["status"] == 404
    response = client.get(SELECT)
    assert (response.json["status"], "POST" in response.headers["Allow"]) == (405, True)


def test_a_request_id_is_echoed_only_if_it_is_plain(client):
    def echoed(given):
        return client.get("/healthz", headers={"X-Request-ID": given}).headers["X-Request-ID"]

    assert echoed("abc-1") == "abc-1"
    assert echoed('a "b"').isalnum()


def test_metrics_count_by_route_pattern(client):
    client.get("/api/v1/models/3")
    line = 'clutchwright_requests_total{method="GET",route="/api/v1/models/<id:model_id>",'
    line += 'status="200"} 1.0'
    assert line in client.get("/metrics").text


FORWARDED = {"X-Forwarded-Prefix": "/cw", "X-Forwarded-Proto": "https"}


@pytest.mark.parametrize(
    ("settings", "arrives_as", "prefix"),
    [
        (Settings(url_prefix="/cw"), "/cw", "/cw"),
        (Settings(url_prefix="/cw"), "", "/cw"),
        (Settings(proxies=1), "", "/cw"),
        (Settings(), "", ""),
    ],
)
def test_addresses_carry_the_path_prefix(database, settings, arrives_as, prefix):
    def get(path):
        return (
            create_app(database, settings).test_client().get(arrives_as + path, headers=FORWARDED)
        )

    assert get("/api/v1/models?limit=1").json["next"] == f"{prefix}/api/v1/models?limit=1&offset=1"
    assert get("/api/v1/openapi.json").json["servers"] == [{"url": prefix or "/"}]
    assert f'src="{prefix}/docs/' in get("/docs").text


def test_settings_come_from_the_environment_and_a_mistyped_one_is_refused():
    environment = {"CLUTCHWRIGHT_PRIVATE": "1", "CLUTCHWRIGHT_URL_PREFIX": "/cw/"}
    assert Settings.from_environment(environment) == Settings(private=True, url_prefix="/cw")
    with pytest.raises(InputError, match="CLUTCHWRIGHT_PRIVATE"):
        Settings.from_environment({"CLUTCHWRIGHT_PRIVATE": "ture"})
