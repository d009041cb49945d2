import pytest

from tests.report.exports.reading import rows
from tests.support import small, submit


@pytest.mark.parametrize(("option", "delimiter"), [("comma", ","), ("semicolon", ";")])
def test_the_cut_list_adds_up_to_the_order(server, option, delimiter):
    job = submit(server, small(), wait=60)
    table = rows(
        server.http.get(f"/v1/jobs/{job['id']}/plan.csv", params={"delimiter": option}).content, delimiter
    )
    for element in small()["pool"]["elements"]:
        assert sum(int(row["amount"]) * int(row[element["id"]]) for row in table) == element["demand"]
