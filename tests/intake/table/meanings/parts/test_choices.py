"""The options `column` and `header_row`."""

import pytest

from app.errors import InvalidInput
from tests.intake.reading import parts, read_list, written

UNKNOWN = "Rendelés 7\nDarab;Hossz (cm);Szélesség (cm)\n2;81;42,5\n"
TOLD = ["quantity:A", "length:B", "width:c"]


@pytest.mark.parametrize(
    ("body", "options"),
    [
        (UNKNOWN, {"column": TOLD}),
        (UNKNOWN, {"column": TOLD, "header_row": 2}),
        ("2\t810\t425", {"column": TOLD}),
        ("2,810,425", {"column": TOLD, "header_row": 0}),
        (written(list=[[2, 810, 425]]), {"column": TOLD, "header_row": 0}),
        ("qty,length,width\n2,425,810", {"column": ["length:C", "width:B"]}),
        ("qty,length,width,OS\n2,800,425,810", {"column": ["length:D"]}),
        ("qty,length,width,pcs\n2,810,425,9", {"column": ["ignore:D"]}),
        ("n,both\n2,810x425", {"column": ["quantity:A", "size:B"]}),
        ("length,width\n1,1\n\nqty,length,width\n2,810,425", {"header_row": 4}),
        ("title\n" * 120 + "qty,length,width\n2,810,425", {"header_row": 121}),
    ],
)
def test_what_the_user_says_comes_before_the_headers(body, options):
    assert parts(body, **options) == [(810, 425, 2)]


def test_each_meaning_can_be_given_to_any_column():
    meanings = ("name", "quantity", "length", "width", "thickness", "material", "material", "grain", "rotate")
    column = [f"{meaning}:{letter}" for meaning, letter in zip(meanings, "ABCDEFGHI", strict=True)]
    body = "lid,2,400,700,18,oak,A1,across,,kept\nrim,1,700,90,18,oak,B2,,no,"
    assert parts(body, "id", "length", "material", "rotate", "metadata", column=column, header_row=0) == [
        ("lid", 700, "oak A1 18", False, {"column J": "kept"}),
        ("rim", 700, "oak B2 18", False, None),
    ]


@pytest.mark.parametrize(
    ("body", "options", "message"),
    [
        (UNKNOWN, {}, "no header row.*option `column`.*option `header_row`"),
        (UNKNOWN, {"column": ["quantity:A"]}, "no column is known as the length.*`column=length:B`"),
        (UNKNOWN, {"column": ["colour:A"]}, "The meanings are name, quantity"),
        (UNKNOWN, {"column": ["length:2"]}, "the column's letter"),
        (UNKNOWN, {"column": ["length:B", "length:C"]}, "two columns as length"),
        (UNKNOWN, {"column": ["length:B", "width:B"]}, "column B two meanings"),
        (UNKNOWN, {"column": [*TOLD, "name:Z"]}, "column Z, but the list ends at C"),
        (UNKNOWN, {"column": TOLD, "header_row": 9}, "row 9 is empty"),
        ("length,qty,pcs\n700,1,2", {}, "`column=ignore:C`"),
        ("length,darab\n700,4\n600,2", {}, "`column=quantity:B`"),
        ("length,width,Rotation barred\n700,400,yes", {}, "`column=no_rotate:C`"),
    ],
)
def test_a_refusal_about_a_header_names_the_option(body, options, message):
    with pytest.raises(InvalidInput, match=message):
        read_list(body, **options)
