import datetime
import io
import zipfile

import openpyxl
import pytest

from app.errors import InvalidInput, TooLarge
from app.schemas import Pool
from app.settings import Settings
from tests.intake.reading import read

CLEAN = """\
pattern,stock,available,production_cost,stacking_cost,Tür,007
demand,,,,,12,1500
volume,,,,,2.5,1
p1,ash,9,1.25,0.5,2,3
2,ash,9,1,0,,5
"""
EXPECTED = Pool.model_validate(
    {
        "elements": [{"id": "Tür", "demand": 12, "volume": 2.5}, {"id": "007", "demand": 1500}],
        "stocks": [{"id": "ash", "available": 9}],
        "patterns": [
            {
                "id": "p1",
                "stock": "ash",
                "elements": {"Tür": 2, "007": 3},
                "production_cost": 1.25,
                "stacking_cost": 0.5,
            },
            {"id": "2", "stock": "ash", "elements": {"007": 5}, "production_cost": 1},
        ],
    }
)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
ROWS = [
    ["pattern", "stock", "available", "production_cost", "stacking_cost", "Tür", "007"],
    ["demand", None, None, None, None, 12, 1500.0],
    ["volume", None, None, None, None, 2.5, 1],
    ["p1", "ash", 9, 1.25, "0,5", 2, 3],
    [2, "ash", 9, 1, 0, None, 5],
]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


SAVED = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1252": GERMAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "grouped thousands": GERMAN.replace("1500", "1.500"),
    "spaced thousands": GERMAN.replace("1500", "1\u00a0500"),
    "quoted thousands": CLEAN.replace("1500", '"1,500"'),
    "excel's sep line": "sep=;\n" + GERMAN,
    "title and empty rows": 'Order 17, "rush"\n,,,\n\n' + CLEAN.replace("\np1", "\n,,,,,,\np1") + "\n\n",
    "case and spaces": CLEAN.replace("production_cost", " Production Cost ")
    .replace("demand", "DEMAND")
    .replace(",", ", "),
    "empty columns around": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "a column of remarks": CLEAN.replace("007", "007,Remarks").replace(",2,3", ",2,3,rush"),
    "available given once": CLEAN.replace("2,ash,9", "2,ash,"),
    "a total row": CLEAN + "Total,,,,,2,8\n",
    "a total row with the sum of the costs": CLEAN + "Summe,,,2.25,0.5,2,8\n",
    "a row of units": CLEAN.replace("\ndemand", "\n,,sheets,€,€,pcs,pcs\ndemand"),
    "full-width digits": CLEAN.replace("1500", "\uff11\uff15\uff10\uff10").replace("1.25", "\uff11\uff0e25"),
    "a repeated header in another normal form": CLEAN + CLEAN.splitlines()[0].replace("ü", "u\u0308"),
    "xlsx": workbook(pool=[["Order 17"], [], *ROWS]),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_as_people_save_it_gives_the_same_pool(how):
    assert read(SAVED[how])[0] == EXPECTED


def test_only_two_columns_and_the_demand_are_needed():
    pool, warnings = read("pattern,production_cost,a\ndemand,,3\np,1,2")
    assert (pool.stocks, pool.patterns[0].stock, pool.elements[0].volume, warnings) == ([], None, 1, [])


def test_available_without_a_stock_column_limits_the_one_stock():
    pool, _ = read("pattern,available,production_cost,a\ndemand,,,3\np,,1,2\nq,4,1,1")
    assert [stock.available for stock in pool.stocks] == [4]
    assert {pattern.stock for pattern in pool.patterns} == {pool.stocks[0].id}


def test_an_assumed_code_page_is_reported():
    assert "row 1, column 6 is 'Tür'" in read(CLEAN.encode("cp1252"))[1][0]


@pytest.mark.parametrize(
    ("name", "encoding"), [("Дверь", "cp1251"), ("Półka", "cp1250"), ("棚板の側面", "cp932")]
)
def test_another_code_page_is_asked_for_and_then_read(name, encoding):
    body = CLEAN.replace("Tür", name).encode(encoding)
    with pytest.raises(InvalidInput, match=r"row 1, column 6.*`encoding`"):
        read(body)
    assert read(body, encoding=encoding)[0].elements[0].id == name


def test_an_ambiguous_number_is_not_guessed():
    table = "pattern;production_cost;a\ndemand;;3\np;1,250;2"
    with pytest.raises(
        InvalidInput, match=r"row 3, column B \(production_cost\): '1,250' may mean 1.25 or 1250"
    ):
        read(table)
    assert [read(table, decimal=mark)[0].patterns[0].production_cost for mark in ("comma", "point")] == [
        1.25,
        1250,
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",2,3", ",2.5,3", r"row 4, column F \(Tür\).*must be a whole number"),
        (",2,3", ",two,3", r"row 4, column F \(Tür\): 'two' is not a number"),
        (",2,3", ",2,3,4", "row 4, column H: '4' stands in a column with no header"),
        (",12,", ",-12,", r"row 2, column F \(Tür\).*greater than or equal to 0"),
        (",9,", ",9.5,", r"row 4, column C \(available\).*whole number"),
        ("2,ash,9", "2,ash,8", "row 5, column C.*'ash' has 8 here, but 9 in row 4"),
        ("2,ash,9", "p1,ash,9", "row 5, column A.*'p1' is used twice"),
        ("2,ash,9", "2,Ash,", "row 5, column B.*'Ash' is spelt 'ash' above"),
        ("2,ash,9", "2,,", "row 5, column B.*stock is required"),
        ("1.25", "", "row 4, column D.*is empty"),
        ("1.25", "nan", "row 4, column D.*not a number"),
        ("007", "Tür", "row 1, column G.*given twice"),
        ("stacking_cost", "stackng_cost", "row 1, column E.*did you mean 'stacking_cost'"),
        ("volume", "demand", "row 3, column A.*second 'demand' row"),
        ("demand,,,,,12,1500\n", "", "no row below is named 'demand'"),
        ("pattern", "layout", "no header row"),
        ("p1", '"p1', "row 4 is not valid CSV"),
    ],
)
def test_a_fault_names_its_row_column_and_cause(old, new, message):
    with pytest.raises(InvalidInput, match=message):
        read(CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("cell", "message"), [("=1+1", "a formula with no saved value"), (datetime.date(2020, 5, 1), "a date")]
)
def test_a_workbook_cell_that_would_be_misread_is_refused(cell, message):
    with pytest.raises(InvalidInput, match=f"row 6, column F holds {message}"):
        read(workbook(pool=[*ROWS, ["p3", "ash", 9, 1, 0, cell, 1]]))


def test_two_pools_in_a_workbook_need_a_choice():
    body = workbook(monday=ROWS[:4], tuesday=ROWS)
    with pytest.raises(InvalidInput, match="option `sheet`"):
        read(body)
    assert read(body, sheet="tuesday")[0] == EXPECTED


def test_the_size_limit_holds_for_the_unpacked_workbook():
    file = io.BytesIO(workbook(pool=ROWS))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2_000_000)
    assert len(file.getvalue()) < 100_000
    with pytest.raises(TooLarge, match="unpacked workbook"):
        read(file.getvalue(), Settings(max_body_bytes=100_000))


@pytest.mark.parametrize(
    "body", [workbook(pool=ROWS)[:2000], b"\xd0\xcf\x11\xe0 old", b"", bytes(range(256))], ids=len
)
def test_what_is_no_table_is_refused(body):
    with pytest.raises(InvalidInput):
        read(body)


def test_a_stock_in_two_normal_forms_is_one():
    pool, _ = read(CLEAN.replace("p1,ash", "p1,Föhre").replace("2,ash", "2,Fo\u0308hre"))
    assert [stock.id for stock in pool.stocks] == ["Föhre"]
    assert {pattern.stock for pattern in pool.patterns} == {"Föhre"}


def test_a_row_that_can_be_a_pattern_stays_one_whatever_its_name():
    pool, warnings = read("pattern,production_cost,length,width\ndemand,,3,1\np,1,2,1\ntotal,1,1,1")
    assert [pattern.id for pattern in pool.patterns] == ["p", "total"]
    assert "read as a pattern" in warnings[0]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("p{},1,1", "row 104: the number of patterns is above the limit of 100"),
        ("p{},,1", "row 3, column B.*is empty"),
        ("p,1,1", "row 4, column A.*used twice"),
    ],
)
def test_a_bad_table_is_refused_before_its_end(row, message):
    rows = "\n".join(row.format(number) for number in range(500))
    with pytest.raises(InvalidInput, match=message) as refusal:
        read(
            f'pattern,production_cost,a\ndemand,,1\n{rows}\n"a quote that never closes',
            Settings(max_patterns=100),
        )
    assert len(refusal.value.problem.errors) <= 20
