import pytest

from app.intake.table import TableOptions, read_table
from app.report.exports.offcuts_csv import offcut_list
from app.settings import Settings
from tests.report.exports.reading import rows
from tests.report.plans import workshop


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
    ("material", "unit"),
    [("oak 18", "mm"), ("18", "cm"), ("3/4", "in"), ("=Eiche; 1,5", "m"), ("a, -b; =c", "mm")],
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


def test_an_offcut_costs_what_it_was_credited_with():
    job, order = workshop()
    order.stocks[0].offcut_value, order.stocks[0].production_cost = 0.5, 100
    table = rows(offcut_list(job.result.plan, order, ","))
    assert [(row["price"], row["offcut_value"]) for row in table] == [
        ("16.9884", "0.5"),  # half of 100, times 1980 x 429 over 2000 x 1250
        ("3.45748", "0.5"),
        ("1.87148", "0.5"),
        ("0", ""),
    ]
