"""The README's commands and the manual's examples run, and its links lead somewhere."""

import doctest
import json
import re
import shlex

import pytest

from selector.screening import rules
from tests.support.processes import ROOT, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- (.*?) -->\n)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
ADDRESS = "http://127.0.0.1:8000"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def backend():
    return "sqlite"


def run_line(line, client):
    words = shlex.split(line.replace(".venv\\Scripts\\", ""), comments=True)
    if words[:1] == ["clutchwright"] and words[1] != "serve":
        result = cli(*words[1:])
        assert result.exit_code == 0, (line, result.output)
    elif words[:1] == ["curl"]:
        [path] = [word.removeprefix(ADDRESS) for word in words if word.startswith(ADDRESS)]
        body = words[words.index("-d") + 1] if "-d" in words else None
        response = client.open(path, method="POST" if body else "GET", data=body)
        assert response.status_code == 200, (line, response.text)
    elif words[:1] == ["make"]:
        # CI runs these itself.
        assert re.search(
            rf"make .*{words[1]}", "".join(f.read_text() for f in (ROOT / ".ci").iterdir())
        )


@each_page
def test_examples(page, admin, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # An example may declare a rule, which other tests must not see.
    monkeypatch.setattr(rules, "RULES", dict(rules.RULES))
    text = page.read_text("utf-8")
    if "<!-- POST" in text:
        assert cli("catalog", "demo").exit_code == 0
    for number, (marker, language, block) in enumerate(BLOCK.findall(text)):
        if marker.startswith("file: "):
            (tmp_path / marker.removeprefix("file: ")).write_text(block, "utf-8")
        elif marker.startswith("POST "):
            headers = {"Idempotency-Key": f"example-{number}"}
            response = admin.post(
                marker.removeprefix("POST "), json=json.loads(block), headers=headers
            )
            assert response.status_code in (200, 201), response.text
        elif language in ("sh", "bat"):
            for line in block.replace("\\\n", " ").splitlines():
                run_line(line, admin)
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
