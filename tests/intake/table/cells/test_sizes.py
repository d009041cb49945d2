import random
from fractions import Fraction

import pytest

from app.intake.table.cells.numbers import NumberReader
from app.intake.table.cells.sizes import parse_sides, parse_size, read_clearance


def size(text, unit="mm"):
    written = parse_size(text)
    return written.value(NumberReader([written.number], None, ";"), unit)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("2730,0 mm", "mm", 2730),
        ("~ 450 mm", "mm", 450),
        ("53,05cm", "mm", 530.5),
        ("0,716 m", "mm", 716),
        ("1 250,5\u00a0MM", "cm", 125.05),
        ("1'250", "mm", 1250),
        ("\uff17\uff12\uff10\uff4d\uff4d", "mm", 720),
        ("'720", "mm", 720),
        (734.4000000001, "mm", 734.4),
        ('28 3/8"', "mm", 720.725),
        ("28-3/8 in.", "in", 28.375),
        ("11¼", "in", 11.25),
        ("11¹\u2044₁₆\u2033", "in", 11.0625),
        ("11.125", "in", 11.125),
        ("3/4''", "in", 0.75),
        ("8'", "in", 96),
        ("2' 10 3/8\"", "in", 34.375),
        ("~ 2'-0 1/2\"", "in", 24.5),
        ("2' 3/8\"", "in", 24.375),
        ("2\u2019 6\u201d", "in", 30),
        ("2 ft 3.5 in", "in", 27.5),
        ("1000mm", "in", 39.370079),
    ],
)
def test_a_size_is_read_as_it_was_meant(text, unit, expected):
    assert size(text, unit) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[(date, "is a date") for date in ("4-Mar", "04. Mrz", "Jan-16", "3/4/2026", "2026-03-04", "03/04")],
        *[(text, "is not a size") for text in ("111/4", "720/560", "1/0", "10²", "72 56", "$5", "nan", True)],
        ("2' 10 cm", "is not a size"),
        ("2' 14\"", "cannot follow feet"),
        ("1,250", "may mean 1.25 or 1250"),
        ("0", "greater than 0"),
        ("-5", "greater than 0"),
        ("1e9", "at most"),
        ("1e999", "too large"),
    ],
)
def test_what_is_no_certain_size_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        size(text)


def test_a_unit_holds_for_the_sides_before_it():
    assert [side.unit for side in parse_sides("280 x 207 cm x 18mm")] == ["cm", "cm", "mm"]


def test_a_kerf_may_be_zero_or_in_another_unit():
    assert [read_clearance(text, "in") for text in ("0", "1/8", "2.54mm")] == [0, 0.125, 0.1]
    with pytest.raises(ValueError, match="names no unit"):
        read_clearance("3mm", None)


def test_every_way_to_write_inches_gives_the_same_size():
    rng = random.Random(1)
    for _ in range(300):
        whole, part = rng.randint(12, 200), Fraction(rng.randrange(1, 64), 64)
        spellings = (
            f'{whole} {part}"',
            f"{whole}-{part}",
            f"{whole // 12}' {whole % 12} {part}\"",
            f"{float(whole + part):.6f} in",
            f"{float((whole + part) * Fraction('2.54')):.8f} cm".replace(".", ","),
        )
        assert {size(text, "in") for text in spellings} == {whole + part}, spellings
