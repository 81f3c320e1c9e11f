import gc
import os
import shutil

import pytest
from typer.testing import CliRunner

from proofs_check.cli import app

pytest_plugins = ["pytester"]
gc.set_threshold(50_000, 20, 100)  # as the command does


@pytest.fixture
def run():
    """Run `proofs-check` in this process. An exception that would be a traceback fails the test."""
    return lambda *words, **options: CliRunner().invoke(
        app, list(map(str, words)), catch_exceptions=False, **options
    )


@pytest.fixture(scope="session")
def program():
    """The path of a program. CI installs them all, so there nothing is skipped."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def browser(program):
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
