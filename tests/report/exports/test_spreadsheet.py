import pytest

from app.report.exports.plan_csv import plan_rows
from app.report.exports.spreadsheet import as_csv
from app.schemas import Element, Run
from app.schemas.pool import Order
from tests.report.exports.reading import rows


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
    (row,) = rows(as_csv(plan_rows([run], Order(elements=[Element(id=name, demand=2)])), ","))
    assert (row["pattern"], row["stock"], row[written]) == (written, written, "2")
