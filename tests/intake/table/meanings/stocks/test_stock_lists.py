import pytest

from app.errors import InvalidInput
from app.report.exports.offcuts_csv import offcut_list
from app.schemas import EdgeTrim, Offcut, Placement, Run
from tests.intake.reading import read, read_list, written

PARTS = (
    "name,length,width,qty,material,thickness,grain\nside,700,400,2,Oak,18,length\nback,700,600,1,Oak,4,none"
)
PLAIN = "length,width,qty,rotate\n700,400,2,yes"


def stocks(body, *fields, **options):
    return [tuple(getattr(stock, field) for field in fields) for stock in read(body, **options)[0].stocks]


def test_each_size_is_offered_to_each_material():
    assert stocks(
        PARTS,
        "id",
        "production_cost",
        "stacking_cost",
        stock=["2800x2070", "244 X 122 cm"],
        stacking_cost=0.2,
    ) == [
        (f"Oak {thickness} {size}", None, 0.2) for size in ("2800x2070", "2440x1220") for thickness in (18, 4)
    ]


@pytest.mark.parametrize(
    "stock_list",
    [
        "length,width,material,thickness,count,price\n2800,2070,Oak,18,3,48.50\n2440,1220,oak,4,,12",
        "Länge (cm);Breite (cm);Material;Bestand;Preis\n280;207;Oak 18mm;3;48,50 €\n244;122;OAK_4;-1;12,-",
        "size,thickness,qty,price\n2800x2070,18 mm,3,$48.50\n2440x1220,4 mm,unlimited,12\n"
        "2440x1220,9 mm,1,20",
        written(
            stock=[
                ["Length", "Width", "Thickness", "Qty", "Cost"],
                [2800, 2070, 18, 3, 48.5],
                [2440, 1220, 4, None, 12],
            ]
        ),
    ],
    ids=["whole", "German", "no material", "xlsx"],
)
def test_a_stock_list_is_matched_to_the_materials_of_the_parts(stock_list):
    assert stocks(
        PARTS, "material", "length", "width", "available", "production_cost", stocks=stock_list
    ) == [
        ("Oak 18", 2800, 2070, 3, 48.5),
        ("Oak 4", 2440, 1220, None, 12),
    ]


def test_packingsolver_bins_are_a_stock_list():
    bins = (
        "ID,WIDTH,HEIGHT,COST,COPIES,COPIES_MIN,LEFT_TRIM,RIGHT_TRIM,TOP_TRIM,BOTTOM_TRIM\n"
        "0,25000,12500,3.125e+08,7,0,10,10,10,10"
    )
    assert stocks(PLAIN, "length", "width", "production_cost", "available", "edge_trim", stocks=bins) == [
        (25000, 12500, 3.125e8, 7, 10)
    ]


def test_a_price_by_area_and_a_stocks_own_stacking_cost_are_used():
    listed = "length,width,Price (€/m²),setup cost\n2000,1000,12.5,3\n1000,1000,10,"
    assert stocks(PLAIN, "production_cost", "stacking_cost", stocks=listed, stacking_cost=5) == [
        (25, 3),
        (10, 5),
    ]


def test_timber_is_matched_by_its_section():
    bars = "length,width,thickness,type,material\n900,45,95,Dimensional,Fir\n900,45,70,Dimensional,Fir"
    listed = "length,width,thickness,material\n4200,95,45,Fir\n3600,45,70,Fir"
    assert stocks(bars, "length", "width", "material", stocks=listed) == [
        (4200, None, "Fir 95x45"),
        (3600, None, "Fir 70x45"),
    ]


def test_the_grain_of_a_part_is_told_from_that_of_the_stock():
    pool, _ = read("length,width,grain\n700,400,h", stocks="length,width,grain\n2800,2070,v\n900,1200,h")
    assert [(item.length, item.width) for item in (*pool.elements, *pool.stocks)] == [
        (400, 700),
        (2800, 2070),
        (1200, 900),
    ]


def test_stock_with_no_price_is_never_the_bargain():
    pool, warnings = read(
        PLAIN, stocks="length,width,price\n2000,1000,40\n1000,1000,30\n800,500,0", stock=["3000x1000"]
    )
    assert [stock.production_cost for stock in pool.stocks] == [40, 30, 0, 90]
    assert "3000x1000 at 90" in warnings[0]


def test_beside_free_offcuts_a_size_keeps_its_default_cost():
    listed = "length,width,price\n800,500,0"
    assert stocks(PLAIN, "production_cost", stocks=listed, stock=["2800x2070"]) == [(0,), (None,)]
    assert stocks(PLAIN, "production_cost", stocks=listed, stock=["2800x2070@48.50"]) == [(0,), (48.5,)]


@pytest.mark.parametrize("delimiter", [",", ";"])
@pytest.mark.parametrize("unit", ["mm", "m"])
def test_the_offcuts_of_a_plan_are_read_back(delimiter, unit):
    rows = ["700;400;=Oak;18", "700;400;=Oak 18;36", "700;400;3-4;", "700;400;;19", "700;400;;", "700;;tube;"]
    body = "length;width;material;thickness\n" + "\n".join(rows)
    pool, _ = read_list(body, unit=unit)
    plan = [
        Run(
            pattern=stock.id,
            stock=stock.id,
            amount=2,
            stacks=1,
            elements={element.id: 1},
            removed={},
            layout=[Placement(element=element.id, x=0)],
            offcuts=[Offcut(x=704, y=0, length=1.125, width=stock.width and 734.125)],
        )
        for element, stock in zip(pool.elements, pool.stocks, strict=True)
    ]
    again = stocks(
        body,
        "material",
        "length",
        "width",
        "available",
        "production_cost",
        stocks=offcut_list(plan, pool, delimiter),
        unit=unit,
    )
    assert sorted(again, key=str) == sorted(
        [(e.material, 1.125, e.width and 734.125, 2, 0) for e in pool.elements], key=str
    )


def test_a_list_of_no_offcuts_adds_nothing():
    assert stocks(PLAIN, "id", stocks="name,length,width,material,count,price\n", stock=["2800x2070"]) == [
        ("2800x2070",)
    ]


ROWS = [["length", "width", "qty"], [700, 400, 2]]
SHEETS = [["length", "width", "qty"], [2800, 2070, 5]]


@pytest.mark.parametrize(
    "sheets", [{"Lager": SHEETS, "Teile": ROWS}, {"Sheet1": ROWS, "Notes": [["x"]], "Sheet2": SHEETS}]
)
def test_a_second_sheet_is_the_stock_list(sheets):
    pool, warnings = read(written(**sheets))
    assert (pool.elements[0].length, pool.stocks[0].length, pool.stocks[0].available) == (700, 2800, 5)
    assert "was read as the stock list" in warnings[0]


def test_two_parts_lists_need_a_choice():
    body = written(Kitchen=ROWS, Bath=[ROWS[0], [500, 300, 1]])
    with pytest.raises(InvalidInput, match="option `sheet`"):
        read_list(body)
    assert read_list(body, sheet="Bath")[0].elements[0].length == 500


@pytest.mark.parametrize(
    ("body", "options", "warning"),
    [
        (PARTS, {"stock": ["2800x2070x18"]}, "no stock for panels of 'Oak 4'"),
        (PARTS, {"stocks": "length,width,qty\n2800,2070,3"}, "in full to each of several materials"),
        (
            PARTS,
            {"stocks": "length,width,material\n2800,2070,Oak\n2800,2070,Elm"},
            "kind (panel or bar): row 3",
        ),
        (PARTS, {"stock": ["1220x2440"]}, "runs along its first, shorter side"),
        (PLAIN, {"stock": ["2800x2070"], "stacking_cost": 15}, "outweighs whole sheets"),
        ("pattern,production_cost,a\ndemand,,1\np,1,1", {"stock": ["6000"]}, "those given were not used"),
    ],
)
def test_doubtful_stock_is_warned_of(body, options, warning):
    assert warning in " ".join(read(body, **options)[1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "needs stock.*`stock`"),
        ({"stock": ["6000"]}, "the parts are panels, but the stock is bars"),
        ({"stock": ["2800x"]}, "stock '2800x'.*not a size"),
        ({"stock": ["2800x2070@-1"]}, "production_cost must be greater than or equal to 0"),
        ({"stocks": "length,width,price\n2800,2070,dear"}, "stock list, row 2, column C.*not a number"),
        ({"stocks": "length,width,price\n2800,2070,-4"}, "stock list, row 2, column C.*greater than"),
        ({"stocks": "2800,2070"}, "stock list, row 1: no header"),
        (
            {"stocks": "length,width,thickness\n2800,2070,18\n2800,2070,4"},
            "could be cut from '18 thick' or '4 thick'",
        ),
        ({"stocks": "WIDTH,HEIGHT,LEFT_TRIM\n2800,2070,-1"}, "row 2, column C.*must not be negative"),
        ({"stocks": "length,width,offcut value\n2800,2070,50"}, "row 2, column C.*such as 0.5 or 50%"),
        ({"stock": ["2800x2070"], "min_used": "900"}, "`min_used` is for rolls and bars"),
        ({"stocks": "WIDTH,HEIGHT,COPIES_MIN\n2800,2070,1"}, "not supported"),
    ],
)
def test_bad_stock_is_refused(options, message):
    with pytest.raises(InvalidInput, match=message):
        read(PLAIN, **options)


@pytest.mark.parametrize(
    ("listed", "trim"),
    [
        (
            "LEFT_TRIM,RIGHT_TRIM,TOP_TRIM,BOTTOM_TRIM\n2800,2070,1,2,3,4",
            EdgeTrim(left=1, right=2, top=3, bottom=4),
        ),
        ("LEFT_TRIM,RIGHT_TRIM,TOP_TRIM,BOTTOM_TRIM\n2800,2070,0,0,0,0", None),
        ("Left trim (cm)\n2800,2070,1", EdgeTrim(left=10)),
        ("edge trim,top trim\n2800,2070,5,9", EdgeTrim(left=5, right=5, bottom=5, top=9)),
        ("grain,left trim\n2070,2800,across,7", EdgeTrim(bottom=7)),
    ],
)
def test_each_edge_has_its_own_trim(listed, trim):
    assert stocks(PLAIN, "edge_trim", stocks=f"length,width,{listed}") == [(trim,)]


def test_a_stocks_own_rules_come_before_the_options():
    listed = "length;min_used;kerf;offcut value\n3000;2,8 m;0;25%\n2000;;;"
    options = {"stocks": listed, "min_used": "150 cm", "offcut_value": 0.5}
    assert stocks("length,qty\n700,2", "min_used", "kerf", "offcut_value", **options) == [
        (2800, 0, 0.25),
        (1500, None, 0.5),
    ]


@pytest.mark.parametrize("delimiter", [",", ";"])
@pytest.mark.parametrize(("size", "sheet_cost"), [("2000x1000", 1), ("2000x1000@20", 20), ("2000x1000@9", 9)])
def test_an_offcut_costs_its_credit_and_a_new_sheet_what_it_did(size, sheet_cost, delimiter):
    pool, _ = read(PLAIN, stock=[size], offcut_value=0.5)
    offcuts = [Offcut(x=1500, y=0, length=500, width=1000)]
    run = Run(
        pattern="p",
        stock="2000x1000",
        amount=1,
        stacks=1,
        elements={},
        removed={},
        offcuts=offcuts,
        built=True,
    )
    listed = offcut_list([run], pool, delimiter)
    assert stocks(PLAIN, "production_cost", "offcut_value", stocks=listed, stock=["2000x1000"]) == [
        (sheet_cost / 8, 0.5),
        (sheet_cost, 0),
    ]


@pytest.mark.parametrize("header", ["tube", "description"])
def test_stock_follows_a_material_that_stands_under_another_header(header):
    listed = f"{header},length\n40x40x2,6000\n25x25x2,3000"
    body = "item,tube,length,qty\nleg,40x40x2,850,4\nbrace,25x25x2,610,4"
    assert stocks(body, "material", "length", stocks=listed) == [("40x40x2", 6000), ("25x25x2", 3000)]


@pytest.mark.parametrize("order", [1, -1])
def test_one_table_may_hold_the_parts_and_the_stock(order):
    tables = ["Panels\nlength,width,qty\n700,400,2\n", "Stock\nlength,width,qty\n2440,1220,3\n"]
    pool, _ = read("\n".join(tables[::order]))
    assert [(e.length, e.demand) for e in pool.elements] == [(700, 2)]
    assert [(s.length, s.available) for s in pool.stocks] == [(2440, 3)]
