import csv
import io

import pytest

from app.report.cut_list import cut_list
from app.report.wording import number
from app.schemas import Element, Run
from app.schemas.pool import Order
from tests.support import small, submit


def rows(body, delimiter=","):
    assert body.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(body.decode("utf-8-sig"), newline=""), delimiter=delimiter))


@pytest.mark.parametrize(("option", "delimiter"), [("comma", ","), ("semicolon", ";")])
def test_the_cut_list_adds_up_to_the_order(server, option, delimiter):
    job = submit(server, small(), wait=60)
    table = rows(
        server.http.get(f"/v1/jobs/{job['id']}/plan.csv", params={"delimiter": option}).content, delimiter
    )
    for element in small()["pool"]["elements"]:
        assert sum(int(row["amount"]) * int(row[element["id"]]) for row in table) == element["demand"]


@pytest.mark.parametrize(
    ("name", "written"),
    [
        (name, "'" + name)
        for name in ("=1+1", "+x", "-x", "@x", "\tx", " =1", "007", "1e5", "3-4", "1.50", "Mar-1", "TRUE")
    ]
    + [(name, name) for name in ("Tür", "a:b*", "<b>x</b>", 'a,"b"\nc', "2408", "e12", "600x400")],
)
def test_what_excel_would_run_or_rewrite_is_marked_as_text(name, written):
    run = Run(pattern=name, stock=name, amount=1, stacks=1, elements={name: 2})
    (row,) = rows(cut_list([run], Order(elements=[Element(id=name, demand=2)]), ","))
    assert (row["pattern"], row["stock"], row[written]) == (written, written, "2")


def test_numbers_for_people():
    assert [number(x) for x in (0, 12, 1234.5, 722.284, 0.000123, 100.0)] == [
        "0",
        "12",
        "1,234.50",
        "722.28",
        "0.000123",
        "100",
    ]
