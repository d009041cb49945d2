import csv
import io
from itertools import chain, product
from unicodedata import normalize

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


def awkward_texts():
    """Every text of up to four of these characters."""
    marks = [*",;|\t\r\n\"' ", "=", "-", "\N{FULLWIDTH EQUALS SIGN}", "a"]
    return ["".join(text) for length in range(1, 5) for text in product(marks, repeat=length)]


@pytest.mark.parametrize("written_with", ",;")
def test_no_cell_is_a_formula_whatever_delimiter_opens_the_file(written_with):
    table = [row for text in awkward_texts() for row in ([text, 1.5], [1, text, text])]
    text = as_csv(table, written_with).decode("utf-8-sig")
    for opened_with in ",;|\t":
        cells = chain.from_iterable(csv.reader(io.StringIO(text, newline=""), delimiter=opened_with))
        assert [cell for cell in cells if normalize("NFKC", cell).lstrip(' "').startswith(("=", "-"))] == []


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("a;=1+1", "a;'=1+1"),
        ("a,=1+1", "a,=1+1"),
        ("\N{FULLWIDTH PLUS SIGN}1+a", "'\N{FULLWIDTH PLUS SIGN}1+a"),
        (" @a", "' @a"),
        ("left; top", "left; top"),
    ],
)
def test_only_what_could_start_a_formula_is_marked(text, written):
    assert rows(as_csv([["name"], [text]], ",")) == [{"name": written}]
