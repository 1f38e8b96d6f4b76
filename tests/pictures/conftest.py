"""Chromium for the tests of pictures. Without it they are skipped, unless REQUIRE_CHROMIUM is set, as it is in CI."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    """Playwright keeps an event loop running, which must be gone before other modules' tests start their own."""
    if not (program := shutil.which("chromium")):
        if os.environ.get("REQUIRE_CHROMIUM"):
            pytest.fail("REQUIRE_CHROMIUM is set, but there is no chromium on PATH")
        pytest.skip("there is no chromium on PATH")
    with sync_playwright() as playwright:
        # Scroll bars take room from the tree, so they must be there as they are for a reader.
        yield playwright.chromium.launch(executable_path=program, ignore_default_args=["--hide-scrollbars"])


@pytest.fixture(scope="module")
def tab(browser):
    tab = browser.new_page()
    tab.set_default_timeout(20_000)
    return tab


@pytest.fixture
def show(tab, tmp_path):
    """Writes a file and opens it. The test fails if anything in it throws or logs an error."""
    errors = []

    def thrown(error):
        errors.append(str(error))

    def logged(message):
        if message.type == "error":
            errors.append(message.text)

    def show(text, suffix="html", window=(1280, 720), scheme="light"):
        (file := tmp_path / f"picture.{suffix}").write_text(text, "utf-8")
        tab.set_viewport_size({"width": window[0], "height": window[1]})
        tab.emulate_media(color_scheme=scheme)
        tab.goto(file.as_uri())
        # Some errors, such as those of a ResizeObserver, reach only this event.
        tab.evaluate("addEventListener('error', (event) => console.error(event.message))")
        return tab

    tab.on("pageerror", thrown)
    tab.on("console", logged)
    yield show
    tab.goto("about:blank")
    tab.remove_listener("pageerror", thrown)
    tab.remove_listener("console", logged)
    assert errors == []
