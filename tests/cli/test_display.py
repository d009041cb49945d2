from datetime import UTC, datetime

import pytest

from app.cli.display import print_job
from app.schemas import Job, Result
from app.schemas.pool import Order

ORDER = Order.model_validate(
    {
        "elements": [
            {"id": "rail", "demand": 2, "length": 900.5, "material": "fir"},
            {"id": "door", "demand": 1, "length": 700, "width": 400},
        ],
        "stocks": [
            {"id": "batten", "length": 3000, "material": "fir"},
            {"id": "board", "length": 2800, "width": 2070},
        ],
    }
)
BAR = {
    "stock": "batten",
    "elements": {"rail": 2},
    "built": True,
    "layout": [{"element": "rail", "x": 0}, {"element": "rail", "x": 904}],
    "offcuts": [{"x": 1808, "y": 0, "length": 1192}],
}
SHEET = {"stock": "board", "elements": {"door": 1}}


@pytest.mark.parametrize(
    ("runs", "lines"),
    [
        ([SHEET], ["1 sheet in 1 stack", "p board 1 1 1 \u00d7 door"]),
        (
            [BAR | {"amount": 2}],
            ["2 bars in 1 stack", "1 2 1 2 \u00d7 900.5 (rail) 1192", "batten: 2 bars"],
        ),
        ([BAR, SHEET | {"amount": 3}], ["1 bar and 3 sheets in 2 stacks"]),
    ],
)
def test_a_plan_is_told_in_the_words_for_its_stock(runs, lines, capsys):
    plan = [{"pattern": "p", "amount": 1, "stacks": 1, "removed": {}} | run for run in runs]
    result = Result(outcome="feasible", method="auto", plan=plan, cost=1, stacks=len(plan), seconds=0)
    job = Job(
        id="j",
        name=None,
        status="done",
        attempt=1,
        method="auto",
        demand_mode="trim",
        created_at=datetime.now(UTC),
        result=result,
    )
    print_job(job, ORDER)
    assert set(lines) <= {" ".join(line.split()) for line in capsys.readouterr().out.splitlines()}
