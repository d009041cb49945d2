import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from app.client import Client
from app.store import Store
from app.store.connection import OUTAGES
from app.store.embedded import EmbeddedStore
from benchmarks.harness import Server, wait_for


def pytest_sessionstart():
    # Once and up front, so that no test's deadline includes compiling.
    subprocess.run([sys.executable, "-m", "app.merge.warm_up"], check=True)


@pytest.fixture(scope="session")
def program():
    """Finds a program that pip cannot install. Without it a test is skipped, except in CI."""

    def find(*names):
        if path := next(filter(None, map(shutil.which, names)), None):
            return path
        return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")

    return find


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One service with one worker, shared by the tests that do it no harm."""
    with Server(tmp_path_factory.mktemp("shared"), threads=2) as running:
        yield running


@pytest.fixture
def http(server):
    return server.http


@pytest.fixture
def client(server):
    with Client(server.url) as connected:
        yield connected


@pytest.fixture
def start_server(tmp_path):
    """Starts services of the test's own."""
    started = []

    def start(**settings):
        started.append(Server(tmp_path, **settings).__enter__())
        return started[-1]

    yield start
    for running in reversed(started):
        running.__exit__()


@pytest.fixture
def store():
    """A store on a real Valkey, with no API and no worker."""
    with tempfile.TemporaryDirectory() as folder:
        embedded = EmbeddedStore(Path(folder))
        process = embedded.start()
        opened = Store.at(embedded.url)

        def answers():
            try:
                return opened.redis.ping()
            except OUTAGES:
                return False

        wait_for(answers)
        yield opened
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def browser(program):
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path)
        yield launched
        launched.close()
