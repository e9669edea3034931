"""The OpenAPI document is true: its examples run, and no request gets an answer outside it."""

import os

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.support.browser import watched_page
from tests.support.processes import cli, serving

DOCUMENT = "/api/v1/openapi.json"
EXAMPLES = int(os.environ.get("CLUTCHWRIGHT_TEST_EXAMPLES", "4"))
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]


@pytest.fixture
def schema(app, database):
    assert cli("catalog", "demo").exit_code == 0
    return schemathesis.openapi.from_wsgi(DOCUMENT, app)


def operations(schema):
    return [result.ok() for result in schema.get_all_operations()]


def test_every_api_route_is_in_the_document(app, client):
    routed = {rule.endpoint for rule in app.url_map.iter_rules() if rule.rule.startswith("/api/")}
    paths = client.get(DOCUMENT).json["paths"]
    documented = [
        operation["operationId"] for path in paths.values() for operation in path.values()
    ]
    assert len(set(documented)) == len(documented)
    assert {name.rpartition(".")[2] for name in routed} - set(documented) == {"document", "page"}


def test_the_examples_run_and_what_they_store_reads_back_within_the_schema(schema, token_for):
    schema.validate()
    headers = {"Authorization": f"Bearer {token_for('admin')}", "Idempotency-Key": "example"}
    posts = [one for one in operations(schema) if one.method == "post" and "{" not in one.path]
    for operation in posts:
        content = operation.definition.raw.get("requestBody", {}).get("content", {})
        for example in content.get("application/json", {}).get("examples", {}).values():
            case = operation.Case(body=example["value"], media_type="application/json")
            assert case.call_and_validate(headers=headers, checks=CHECKS).status_code < 300, (
                operation.label
            )
    for operation in operations(schema):
        if operation.method == "get":
            values = {
                p.name: p.definition["schema"].get("enum", [1])[0]
                for p in operation.path_parameters
            }
            operation.Case(path_parameters=values).call_and_validate(headers=headers, checks=CHECKS)


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode))
def test_generated_requests_get_no_500_and_no_answer_outside_the_schema(schema, token_for, mode):
    headers = {"Authorization": f"Bearer {token_for('admin')}"}
    # Revoking goes last, as it may take this test's own token.
    for operation in sorted(operations(schema), key=lambda one: "/tokens/" in one.path):
        takes_input = any(operation.iter_parameters()) or len(operation.body) > 0
        if not takes_input:
            continue

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(operation.as_strategy(generation_mode=mode))
        def holds(case):
            case.call_and_validate(headers=headers, checks=CHECKS)

        holds()


@pytest.mark.parametrize("backend", ["sqlite"])
def test_the_docs_page_runs_an_example_offline(browser, database_url):
    with serving(database_url) as server, watched_page(browser, server.url) as page:
        page.goto(f"{server.url}/docs")
        page.get_by_text("Rank the catalog's models for an application").click()
        page.get_by_role("button", name="Execute").click()
        assert "JC-1.2" in page.locator(".live-responses-table").inner_text()
