"""The system's Chromium, kept away from every host but loopback."""

import os
import shutil
from contextlib import contextmanager

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    "--no-first-run",
]


@contextmanager
def chromium():
    found = (shutil.which(name) for name in _NAMES)
    path = os.environ.get("CLUTCHWRIGHT_TEST_CHROMIUM") or next(filter(None, found), None)
    if not path:
        pytest.skip("Chromium is not on PATH, and CLUTCHWRIGHT_TEST_CHROMIUM does not name it")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_OFFLINE)
        yield browser
        browser.close()


@contextmanager
def watched_page(browser, *origins, **options):
    """A page that fails its test on a console error, or a request outside `origins`."""
    context = browser.new_context(**options)
    page, faults = context.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    allowed = (*(f"{origin}/" for origin in origins), "data:", "blob:")
    context.on("request", lambda sent: sent.url.startswith(allowed) or faults.append(sent.url))
    try:
        yield page
    finally:
        context.close()
    assert faults == []
