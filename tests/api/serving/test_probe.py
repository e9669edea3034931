"""The container's health check."""

from urllib.parse import urlsplit

import pytest

from api.serving import probe
from tests.support.processes import serving


@pytest.mark.parametrize("backend", ["sqlite"])
def test_it_follows_the_settings(database_url, monkeypatch):
    with serving(database_url, CLUTCHWRIGHT_URL_PREFIX="/tools") as server:
        monkeypatch.setenv("CLUTCHWRIGHT_HOST", "0.0.0.0")
        monkeypatch.setenv("CLUTCHWRIGHT_PORT", str(urlsplit(server.url).port))
        assert probe.failure() is None
    assert "No answer" in probe.failure()
