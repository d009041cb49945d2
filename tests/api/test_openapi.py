import json
import subprocess
import sys
from pathlib import Path

import yaml

from tests.openapi_file import FILE, document


def test_the_file_is_not_stale():
    assert yaml.safe_load(FILE.read_text()) == document(), "run `make openapi`"


def test_every_field_and_parameter_is_described():
    spec = document()
    fields = [
        field for schema in spec["components"]["schemas"].values() for field in schema["properties"].values()
    ]
    operations = [operation for path in spec["paths"].values() for operation in path.values()]
    parameters = [parameter for operation in operations for parameter in operation.get("parameters", [])]
    assert [item for item in fields + operations + parameters if not item.get("description")] == []


def test_schemathesis_finds_no_fault(start_server, tmp_path):
    server = start_server(api_keys="key", max_time_limit=1, callback_hosts="")
    command = [Path(sys.executable).with_name("schemathesis"), "run", FILE, "--url", server.url]
    # A request can fit the schema and still be bad, such as one that names an unknown id.
    command += ["--checks", "all", "--exclude-checks", "positive_data_acceptance"]
    command += ["--header", "Authorization: Bearer key", "--seed", "1", "--max-examples", "25", "--no-color"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout


def test_swaggers_example_beats_its_incumbent_with_no_internet(server, browser):
    page = browser.new_page()
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(f"{server.url}/docs")
    page.locator("#operations-jobs-submit_job .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    result = json.loads(page.locator(".live-responses-table .highlight-code code").inner_text())["result"]
    assert result["cost"] < result["incumbent_cost"]
    assert [url for url in requested if not url.startswith((server.url, "data:", "blob:"))] == []


def test_swagger_uploads_a_table(server, browser):
    page = browser.new_page()
    page.goto(f"{server.url}/docs")
    page.locator("#operations-pools-import_pool .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.locator("input[type=file]").set_input_files(FILE.parent / "examples" / "cabinets.csv")
    with page.expect_response(lambda response: "/import" in response.url) as answer:
        page.get_by_role("button", name="Execute").click()
    assert answer.value.status == 201
