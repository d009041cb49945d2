import itertools
import random
from fractions import Fraction

import pytest

from app.layout.offcuts import Saw, offcuts
from app.schemas import Element, Machine, Placement, Stock
from app.schemas.pool import Order

BOARD = Stock(id="board", length=1000, width=600)


def left_over(pieces, stock=BOARD, others=(), **machine):
    """Pieces are (x, y, length, width)."""
    elements = {
        str(k): Element(id=str(k), demand=1, length=length, width=width)
        for k, (_, _, length, width) in enumerate(pieces)
    }
    layout = [Placement(element=str(k), x=x, y=y) for k, (x, y, _, _) in enumerate(pieces)]
    found = offcuts(layout, stock, elements | {other.id: other for other in others}, Machine(**machine))
    return [(offcut.x, offcut.y, offcut.length, offcut.width) for offcut in found]


@pytest.mark.parametrize(
    ("first_cut", "expected"),
    [
        ("length", [(10, 214.4, 980, 375.6), (314.4, 10, 675.6, 200)]),
        ("width", [(314.4, 10, 675.6, 580), (10, 214.4, 300, 375.6)]),
        ("any", [(314.4, 10, 675.6, 580), (10, 214.4, 300, 375.6)]),
    ],
)
def test_the_first_cut_decides_the_offcuts(first_cut, expected):
    assert left_over([(10, 10, 300, 200)], kerf=4.4, edge_trim=10, first_cut=first_cut) == expected


def test_without_an_offcut_the_fewer_cuts_win():
    order = Order(elements=[Element(id="slat", demand=3, length=990, width=200)])
    layout = [Placement(element="slat", x=0, y=y) for y in (0, 200, 400)]
    assert Saw(order, Machine()).cut(layout, BOARD).tree.cuts == 3  # rips first would take 5


def test_a_bar_with_its_own_trim():
    bar = Stock(id="bar", length=6000, edge_trim=20)
    pieces = [(20, 0, 1000.1, None), (3000, 0, 500, None)]
    assert left_over(pieces, bar, kerf=3.2, edge_trim=99) == [
        (3503.2, 0, 2476.8, None),
        (1023.3, 0, 1973.5, None),
    ]


def test_the_least_side_is_that_of_the_materials_smallest_element():
    pieces, strip = [(0, 0, 1000, 500)], [(0, 500, 1000, 100)]

    def small(side, material=None):
        return [Element(id="small", demand=1, length=400, width=side, material=material)]

    assert left_over(pieces, others=small(100)) == strip
    assert left_over(pieces, others=small(100.000001)) == []
    assert left_over(pieces, others=small(100, "oak")) == []
    assert left_over(pieces, min_offcut=0) == strip
    assert left_over(pieces, others=small(100), min_offcut=101) == []


def test_a_turned_piece_is_cut_as_it_lies():
    order = Order(elements=[Element(id="door", demand=1, length=600, width=300)])
    (offcut,) = Saw(order, Machine()).offcuts([Placement(element="door", x=0, y=0, rotated=True)], BOARD)
    assert (offcut.x, offcut.length, offcut.width) == (300, 700, 600)


def test_a_layout_that_cannot_be_cut_is_an_error():
    with pytest.raises(ValueError, match="cannot cut"):
        left_over([(0, 0, 100, 600), (101, 0, 100, 600)], kerf=2)


def scatter(rng, room, axis, stages, kerf):
    """Pieces, in tenths, that so many stages can cut: with odd gaps, and loose in their cells."""
    if stages == 0:
        lows = [low + rng.choice([0, rng.randrange(high - low)]) for low, high in room]
        yield [
            (low, rng.choice([high, rng.randint(low + 1, high)]))
            for low, (_, high) in zip(lows, room, strict=True)
        ]
        return
    start, far = room[axis]
    while start < far:
        end = min(far, start + rng.randint(200, 4000))
        if rng.random() < 0.8:
            cell = [(start, end), room[1]] if axis == 0 else [room[0], (start, end)]
            yield from scatter(rng, cell, 1 - axis, stages - 1, kerf)
        start = end + kerf + rng.choice([0, 0, 1, kerf, 300])


@pytest.mark.parametrize("seed", range(40))
def test_offcuts_lie_on_the_trimmed_stock_a_kerf_from_all_else(seed):
    rng = random.Random(seed)
    kerf, trim, stages, axis = rng.choice([0, 44]), rng.choice([0, 101]), rng.choice([2, 3]), rng.randrange(2)
    room = [(trim, 10000 - trim), (trim, 6000 - trim)]
    pieces = list(scatter(rng, room, axis, stages, kerf))
    found = left_over(
        [(x / 10, y / 10, (right - x) / 10, (top - y) / 10) for (x, right), (y, top) in pieces],
        kerf=kerf / 10,
        edge_trim=trim / 10,
        stages=stages,
        first_cut=rng.choice(["any", ("width", "length")[axis]]),
        min_offcut=0,
    )
    tenths = [[Fraction(str(number)) * 10 for number in offcut] for offcut in found]
    leftovers = [[(x, x + length), (y, y + width)] for x, y, length, width in tenths]
    for box in leftovers:
        assert all(low <= start < end <= high for (start, end), (low, high) in zip(box, room, strict=True))
    for one, other in itertools.combinations(leftovers + pieces, 2):
        assert any(a[1] + kerf <= b[0] or b[1] + kerf <= a[0] for a, b in zip(one, other, strict=True))
    if not kerf:
        areas = [(right - x) * (top - y) for (x, right), (y, top) in [room, *leftovers, *pieces]]
        assert areas[0] == sum(areas[1:])
