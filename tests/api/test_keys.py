import subprocess

import pytest

from benchmarks.harness import CUTMERGE, Server, clean_environment
from tests.support import small

KEY = "first-key-0123456789"


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    with Server(
        tmp_path_factory.mktemp("locked"), workers=0, api_keys=f"{KEY}, second", log_level="debug"
    ) as server:
        yield server


def test_all_but_the_probes_and_the_docs_need_a_key(locked):
    paths = locked.http.get("/openapi.json").json()["paths"] | {"/": ["get"]}
    statuses = {
        (method, path): locked.http.request(
            method, path, headers={"Authorization": "Bearer wrong"}
        ).status_code
        for path, methods in paths.items()
        for method in methods
    }
    assert {path for (_, path), status in statuses.items() if status != 401} == {"/healthz", "/readyz"}
    assert locked.http.get("/").headers["www-authenticate"].startswith("Basic")


def test_a_key_works_as_bearer_or_basic_password_and_reaches_no_log(locked):
    assert (
        locked.http.post("/v1/jobs", json=small(), headers={"Authorization": f"Bearer {KEY}"}).status_code
        == 202
    )
    assert locked.http.get("/", auth=("anyone", "second")).status_code == 200
    for wrong in ("Basic !", "Bearer", f"Token {KEY}", f"Bearer {KEY[:-1]}"):
        assert locked.http.get("/metrics", headers={"Authorization": wrong}).status_code == 401
    assert KEY not in locked.log_file.read_text()


def test_another_sites_page_cannot_write(http):
    assert http.post("/v1/jobs", json=small(), headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403


def test_swaggers_authorize_works(locked, browser):
    page = browser.new_page()
    page.goto(f"{locked.url}/docs")
    page.get_by_role("button", name="Authorize").first.click()
    page.get_by_label("auth-bearer-value").fill(KEY)
    page.get_by_role("button", name="Apply credentials").first.click()
    page.get_by_role("button", name="Close").first.click()
    page.locator("#operations-jobs-list_jobs .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    with page.expect_response(lambda response: "/v1/jobs" in response.url) as answer:
        page.get_by_role("button", name="Execute").click()
    assert answer.value.status == 200


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"host": "0.0.0.0"}, "--allow-no-keys"),
        ({"callback_hosts": "localhost"}, "CUTMERGE_CALLBACK_SECRET"),
        ({"redis_url": "redis://:hunter2/x@localhost"}, "percent-encoded"),
        ({"max_patterns": "many"}, "CUTMERGE_MAX_PATTERNS"),
    ],
)
def test_unsafe_or_broken_settings_are_refused(tmp_path, settings, words):
    environment = clean_environment(data_dir=tmp_path, port=0, **settings)
    ended = subprocess.run([CUTMERGE, "serve"], env=environment, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 2
    assert words in ended.stderr
    assert "hunter2" not in ended.stderr
