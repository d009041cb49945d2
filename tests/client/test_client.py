"""The client's calls for orders with sizes, against a running service."""

import csv
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from cutmerge_client import ApiError, Client, JobRequest
from tests.verify.sheets import BOARD, at, element

DRAWN = {
    "id": "p",
    "stock": "board",
    "elements": {"a": 2},
    "production_cost": 1,
    "layout": [at("a", 0), at("a", 42)],
}
REQUEST = {
    "pool": {"elements": [element("a", 40, 20, 3)], "stocks": [BOARD], "patterns": [DRAWN]},
    "machine": {"kerf": 2},
    "demand_mode": "trim",
}


@pytest.mark.parametrize("patterns", [[DRAWN], []], ids=["own layouts", "built"])
def test_a_plan_goes_back_as_it_is(client, patterns):
    request = REQUEST | {"pool": REQUEST["pool"] | {"patterns": patterns}, "time_limit": 1}
    result = client.solve(request).result
    assert {bool(run.layout) for run in result.plan} == {True}
    for again in (request | {"incumbent": result.plan}, JobRequest(**request, incumbent=result.plan)):
        evaluation = client.evaluate(again)
        assert (evaluation.violations, evaluation.cost) == ([], result.cost)


def test_downloads_the_files_of_a_plan(client):
    job = client.solve(REQUEST)

    def rows(name, **options):
        text = client.download(job.id, name, delimiter="semicolon", **options).decode("utf-8-sig")
        return list(csv.DictReader(text.splitlines(), delimiter=";"))

    assert b"ENTITIES" in client.download(job.id, "plan.dxf")
    assert rows("plan.csv")[0]["pattern"] == "p"
    assert len(rows("pieces.csv", single=True)) == 3
    assert rows("offcuts.csv")
    with pytest.raises(ApiError, match="no job"):
        client.download("missing", "plan.dxf")


def test_imports_a_parts_list(client, tmp_path):
    parts, stocks = tmp_path / "parts.csv", tmp_path / "stocks.csv"
    parts.write_text("name,length,width,quantity\ndoor,70,40,2\n")
    stocks.write_text("length,width,quantity\n250,125,4\n")
    receipt = client.import_pool(parts, stock=["280x207", "100x50"], unit="cm", rotate=False, stacking_cost=5)
    pool = client.get_pool(receipt.id)
    assert (pool.unit, pool.elements[0].rotate) == ("cm", False)
    assert [(stock.length, stock.stacking_cost) for stock in pool.stocks] == [(280, 5), (100, 5)]
    [stock] = client.get_pool(client.import_pool(parts, stocks=stocks).id).stocks
    assert (stock.length, stock.available) == (250, 4)


def test_reads_the_answer_of_a_newer_service(client):
    job = client.solve(REQUEST).model_dump(mode="json")
    job["result"]["plan"][0]["layout"][0]["mirrored"] = False

    class Newer(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps(job).encode())

    with HTTPServer(("127.0.0.1", 0), Newer) as newer, Client(f"http://127.0.0.1:{newer.server_port}") as old:
        threading.Thread(target=newer.handle_request, daemon=True).start()
        assert old.get(job["id"]).result.plan[0].layout[0].element == "a"
