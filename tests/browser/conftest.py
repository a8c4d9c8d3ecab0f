import importlib.util
import os

import pytest
from browser import harness


def need(found, what):
    """Skip on a machine that lacks something, except where CI has promised to provide it."""
    if not found:
        required = os.environ.get("IPBARRIER_REQUIRE_BROWSER")
        (pytest.fail if required else pytest.skip)(f"These browser tests need {what}.")


@pytest.fixture(scope="module")
def browser():
    need(
        harness.find_chromium(light=True), "Chromium on the PATH, or its path in IPBARRIER_CHROMIUM"
    )
    need(importlib.util.find_spec("playwright"), "Playwright")
    with harness.chromium(light=True) as running:
        yield running


@pytest.fixture
def page(browser):
    with harness.offline_page(browser) as offline:
        yield offline
        assert offline.outside == []


@pytest.fixture(scope="module")
def katex():
    path = os.environ.get("IPBARRIER_KATEX", "/usr/share/javascript/katex/katex.min.js")
    need(os.path.isfile(path), "Debian's libjs-katex, or katex.min.js in IPBARRIER_KATEX")
    return path
