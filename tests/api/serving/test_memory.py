"""What keeps a request small: lots, unparsed lists and limits on forms."""

import errno
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from api import batches, long_lists
from api.documents import read_json
from api.rest import selecting
from selector import consolidation, engine
from selector.errors import InputError
from tests.support.tables import faults

BATCH = "/api/v1/select/batch"
PLANT = "/api/v1/select/plant"


@pytest.fixture
def backend():
    return "sqlite"


def read_whole(text):
    document = long_lists.read_with_long_list(text.encode(), "items", 10_000)
    if isinstance(document, dict) and isinstance(document.get("items"), list):
        document["items"] = [item.value() for item in document["items"]]
    return document


def outcome(read, text):
    try:
        return read(text)
    except InputError:
        return InputError


@given(
    st.integers(0, 80),
    st.integers(0, 3),
    st.text('{}[],:" 1e\\', max_size=2),
)
def test_a_long_list_is_read_as_any_json_is(place, cut, put):
    text = '{"a": 1, "items": [{"b": [1.5e3, "x,]"]}, null, -7] , "z": {"items": []}}'
    changed = text[:place] + put + text[place + cut :]
    assert outcome(read_whole, changed) == outcome(read_json, changed)


@pytest.mark.parametrize("value", ['"\\ud83d\\ude00 \\n"', "-12345.678e-9", "true", '{"a": []}'])
def test_an_item_is_read_wherever_the_parsers_window_ends(value):
    for spaces in range(3920, 4010):
        text = '{"items": [[' + " " * spaces + value + '], 1], "z": "' + "z" * 200 + '"}'
        assert read_whole(text) == json.loads(text)


@pytest.mark.parametrize(
    ("body", "status", "field", "words"),
    [
        ('{"applications": [{},\n {"a": tru}]}', 400, "body", "line 2, column 8"),
        ('{"applications": [{"a": 1, "a": 2}]}', 422, "a", "twice"),
        ('{"applications": [], "applications": []}', 422, "applications", "twice"),
        ('{"applications": [' + "[" * 16 + "]" * 16 + "]}", 400, "body", "16 levels"),
        ('{"applications": [1, [' + "{}," * 400_000 + "1]]}", 413, "applications[1]", "1,000,000"),
        ("{" + ",".join(f'"{n}": "{"x" * 9000}"' for n in range(200)) + "}", 413, "body", "beside"),
    ],
    ids=["syntax", "key twice", "list twice", "deep", "long item", "long rest"],
)
def test_a_faulty_batch_is_refused_whole(client, body, status, field, words):
    problem = client.post(BATCH, data=body).json
    assert (problem["status"], problem["errors"][0]["field"]) == (status, field)
    assert words in problem["detail"]


def test_lots_shrink_as_answers_grow_and_change_no_answer(client, monkeypatch):
    plant = [
        {"function": function, "speed": 1450, "motor": {"power": power}}
        for power in (0.2, 0.75, 2.2, 0.4)
        for function in ("clutch", "brake", "clutch_brake")
    ]
    body = {"applications": [*plant, {}], "consolidate": True, "limit": 10}
    whole = client.post(BATCH, json=body)
    lots, select_many = [], engine.select_many
    monkeypatch.setattr(engine, "select_many", lambda *a: lots.append(len(a[0])) or select_many(*a))
    monkeypatch.setattr(batches, "_UNITS_IN_LOT", 40)
    monkeypatch.setattr(consolidation, "_LOT", 5)
    assert client.post(BATCH, json=body).data == whole.data
    assert (max(lots), sum(lots)) == (2, 13)
    merged = whole.json["consolidation"]
    covered = [assignment["application"] for assignment in merged["assignments"]]
    assert covered
    assert sorted(covered + merged["uncovered"]) == list(range(13))


@pytest.mark.parametrize("kind", ["application/x-www-form-urlencoded", "multipart/form-data"])
@pytest.mark.parametrize(
    "fields",
    [
        lambda: {"text": "x" * 3_000_001},
        lambda: {"text": "x" * 2_000_000, "sheet": "x" * 2_000_000},
        lambda: dict.fromkeys(map(str, range(1001)), "x"),
    ],
)
def test_a_form_without_a_role_is_limited(client, kind, fields):
    problem = client.post(PLANT, data=fields(), content_type=kind).json
    assert problem["status"] == 413
    assert "1000 fields, and 3,000,000 bytes" in problem["detail"]


def test_an_editor_may_paste_more(editor):
    assert "body" not in faults(editor.post("/api/v1/imports", data={"text": " " * 3_100_000}))


def test_a_full_disk_gives_503(client, monkeypatch):
    def fill(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(selecting, "answer_in_pieces", fill)
    response = client.post(BATCH, json={"applications": []})
    assert (response.status_code, response.headers["Retry-After"]) == (503, "30")
