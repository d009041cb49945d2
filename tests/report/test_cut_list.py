import csv
import io
from collections import Counter

import pytest

from app.intake.table import TableOptions, read_table
from app.report.cut_list import cut_list, offcut_list, piece_list
from app.report.wording import number, stacked
from app.schemas import Element, Run
from app.schemas.pool import Order
from app.settings import Settings
from tests.report.plans import workshop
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


@pytest.mark.parametrize(
    ("amount", "stacks", "words"),
    [
        (1, 1, "1 bar"),
        (3, 1, "3 bars in 1 stack"),
        (3, 3, "3 bars, one at a time"),
        (8, 2, "8 bars in 2 stacks of 4"),
        (10, 3, "10 bars in 3 stacks (4 + 3 + 3)"),
        (1001, 251, "1,001 bars in 251 stacks of 3 or 4"),
    ],
)
def test_stacks_in_words(amount, stacks, words):
    assert stacked(Run(pattern="p", amount=amount, stacks=stacks, elements={}), "bar") == words


@pytest.mark.parametrize(("single", "row_count"), [(False, 9), (True, 51)])
def test_there_is_a_label_for_every_piece(single, row_count):
    job, order = workshop()
    table, labels = rows(piece_list(job.result.plan, order, "order 7", ",", single)), Counter()
    for row in table:
        labels[row["element"]] += int(row["copies"])
    assert labels == {element.id: element.demand for element in order.elements}
    assert len({(row["run"], row["sheet"], row["piece"]) for row in table}) == len(table) == row_count


def test_a_label_holds_the_piece_and_its_place():
    job, order = workshop(door="=door")
    table = rows(piece_list(job.result.plan, order, "order 7", ";"), ";")
    assert ";".join(table[6].values()) == "order 7;1;p;board;oak;;7;cleat;350;100;mm;1450;410,5;yes;7"
    assert (table[0]["element"], table[-1]["length"], table[-1]["width"]) == ("'=door", "1200,1250", "")


def test_a_run_with_no_layout_gets_labels_too():
    run = Run(pattern="p", amount=10**9, stacks=1, elements={"leg": 4})
    (row,) = rows(piece_list([run], Order(elements=[Element(id="leg", demand=1)]), "job", ","))
    assert (row["element"], row["x"], row["copies"]) == ("leg", "", "4000000000")


def test_equal_offcuts_are_one_row_of_a_stock_list():
    job, order = workshop()
    table = rows(offcut_list(job.result.plan * 2, order, ","))
    assert list(table[0]) == ["name", "length (mm)", "width (mm)", "material", "count", "price"]
    assert [list(row.values())[1:] for row in table] == [
        ["1980", "429", "oak", "14", "0"],
        ["436", "396.5", "oak", "14", "0"],
        ["236", "396.5", "oak", "14", "0"],
        ["1591.75", "", "pine", "2", "0"],
    ]


@pytest.mark.parametrize("delimiter", ",;")
@pytest.mark.parametrize(
    ("material", "unit"), [("oak 18", "mm"), ("18", "cm"), ("3/4", "in"), ("=Eiche; 1,5", "m")]
)
def test_the_import_reads_the_offcuts_back(delimiter, material, unit):
    job, order = workshop(material=material, unit=unit)
    job.result.plan[1].offcuts[0].length = 1.125
    parts = f'name,length,width,quantity,material\nlid,1,1,1,"{material}"\npeg,1,,1,pine\n'.encode()
    offcuts = offcut_list(job.result.plan, order, delimiter)
    pool, _ = read_table(parts, TableOptions(unit=unit), Settings(), offcuts)
    assert [(s.length, s.width, s.material, s.available, s.production_cost) for s in pool.stocks] == [
        (1980, 429, material, 7, 0),
        (436, 396.5, material, 7, 0),
        (236, 396.5, material, 7, 0),
        (1.125, None, "pine", 1, 0),
    ]
