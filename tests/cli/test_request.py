"""From a file and flags to a request, in this process and with no solver."""

import json

import pytest

from app.cli.main import solve
from app.cli.request import SolveFlags, read_request
from app.errors import InvalidInput
from app.schemas import Machine
from app.settings import Settings
from tests.support import ROOT

ORDER = {"elements": [{"id": "rail", "demand": 3, "length": 900}], "stocks": [{"id": "bar", "length": 3000}]}


@pytest.fixture
def request_from(tmp_path):
    def read(content, *flags):
        (file := tmp_path / "order").write_text(content if isinstance(content, str) else json.dumps(content))
        with solve.make_context("solve", [str(file), *map(str, flags)]) as context:
            return read_request(SolveFlags(**context.params), Settings())

    return read


def test_the_example_needs_only_a_stock_and_a_kerf(request_from, capsys):
    request = request_from((ROOT / "examples" / "parts.csv").read_text(), "--stock", "2800x2070", "--kerf", 4)
    assert (request.demand_mode, request.machine, len(request.pool.stocks)) == ("trim", Machine(kerf=4), 3)
    assert capsys.readouterr().err == ""


def test_the_flags_of_a_parts_list_reach_the_request(request_from, tmp_path):
    (tmp_path / "stock.csv").write_text("length,width,qty\n40,30,2")
    flags = "--stock 96x48 --unit in --no-rotate --stacking-cost 0.5 --demand-mode cover --kerf 1/8"
    machine = "--edge-trim 12.7mm --stages 2 --first-cut width --max-pieces 9"
    request = request_from(
        "length,width\n30,11 1/4", *flags.split(), *machine.split(), "--stocks", tmp_path / "stock.csv"
    )
    assert request.machine == Machine(kerf=0.125, edge_trim=0.5, stages=2, first_cut="width", max_pieces=9)
    assert [(stock.length, stock.stacking_cost) for stock in request.pool.stocks] == [(40, 0.5), (96, 0.5)]
    assert (request.demand_mode, request.pool.unit, request.pool.elements[0].rotate) == ("cover", "in", False)


def test_messages_name_flags(request_from, capsys):
    request_from("length,width,qty\n700,400,1", "--stock", "2800x2070")
    said = capsys.readouterr().err
    assert "pass --no-rotate" in said
    assert "No --kerf was given" in said
    with pytest.raises(InvalidInput, match="set --stock to a size"):
        request_from("length,width\n700,400")
    with pytest.raises(InvalidInput, match="--kerf: 'thin' is not a size"):
        request_from(ORDER, "--kerf", "thin")


@pytest.mark.parametrize("order", [ORDER, {"pool": ORDER}], ids=["bare", "in a request"])
def test_flags_override_the_machine_of_json_field_by_field(request_from, order):
    request = request_from(order | {"machine": {"kerf": 3, "edge_trim": 10}}, "--kerf", 0)
    assert (request.machine, request.demand_mode) == (Machine(edge_trim=10), "cover")
    assert request.pool.elements[0].length == 900
