"""Fills the free room of a sheet: on the columns, at the ends of the strips, and with new strips."""

from app.compiled import Ints, inline, part
from app.layout.fill.bench import (
    COLUMN_BITS,
    FIELD,
    MOST_PICKS,
    STRIP_BITS,
    Bench,
    add_piece,
    add_strip,
    random_below,
    random_share,
)
from app.layout.fill.rows import place_row, plan_row

WORTH_NOISE = 0.05  # relative
HEIGHT_TRIES = 4  # for each new strip
# Chances in drawing a strip's height: of one more side in the sum, of another piece's, and of all the rest.
FURTHER_SIDE, OTHER_SIDE, ALL_THAT_IS_LEFT = 0.35, 0.6, 0.05
# Chances in taking pieces off. Otherwise columns go.
STRIP_OFF, SECOND_STRIP_OFF, ELEMENT_OFF = 0.45, 0.2, 0.1
MOST_COLUMNS_OFF = 3
_NO_SIZE = 2**62


@inline
def _largest_gaps(bench: Bench) -> tuple[int, int, int]:
    """The longest end of a strip, the highest strip, and the most room on a column."""
    sheet, end, highest, top = bench.sheet[0], 0, 0, 0
    for strip in range(sheet.strips):
        end = max(end, sheet.length - bench.strips[strip].length)
        highest = max(highest, bench.strips[strip].height)
    for column in range(sheet.columns * sheet.stacked):
        top = max(top, bench.strips[bench.columns[column].strip].height - bench.columns[column].height)
    return end, highest, top


@inline
def _insert_pick(bench: Bench, shape: int, worth: float) -> None:
    sheet, picks, size = bench.sheet[0], bench.picks, bench.shapes[shape]
    density, place = worth / size.along / size.across, sheet.picks
    while place and picks[place - 1].density < density:
        picks[place] = picks[place - 1]
        place -= 1
    pick = picks[place]
    pick.shape, pick.along, pick.across = shape, size.along, size.across
    pick.worth, pick.density = worth, density
    sheet.picks = min(sheet.picks + 1, MOST_PICKS)


@part
def _pick_shapes(bench: Bench) -> None:
    """Picks the offered shapes that might still fit, with noise on their worth so that tries differ."""
    sheet = bench.sheet[0]
    end, highest, top = _largest_gaps(bench)
    sheet.picks = 0
    for place in range(sheet.offered):
        element = bench.offered[place]
        if bench.offers[element].most <= 0:
            continue
        worth = bench.offers[element].worth * (1 + WORTH_NOISE * random_share(bench))
        for shape in range(2 * element, 2 * element + 2):
            size = bench.shapes[shape]
            room = sheet.free_width + (highest if size.along <= end else top)
            if size.allowed >> sheet.crosswise & 1 and size.along <= sheet.length and size.across <= room:
                _insert_pick(bench, shape, worth)
    sheet.least_along = sheet.least_across = _NO_SIZE
    for place in range(sheet.picks):
        sheet.least_along = min(sheet.least_along, bench.picks[place].along)
        sheet.least_across = min(sheet.least_across, bench.picks[place].across)


@inline
def _worthiest(bench: Bench, along: int, across: int) -> int:
    """The shape of most worth that fits a gap, or -1."""
    best, best_worth = -1, 0.0
    for place in range(bench.sheet[0].picks):
        pick = bench.picks[place]
        fits = pick.across <= across and pick.along <= along
        if fits and pick.worth > best_worth and bench.offers[pick.shape >> 1].most > 0:
            best, best_worth = pick.shape, pick.worth
    return best


@part
def _top_up(bench: Bench, first: int, may_grow: int) -> None:
    """Fills the room on the columns from `first` on. With `may_grow`, they widen and raise their strips."""
    sheet = bench.sheet[0]
    for column in range(first, sheet.columns * sheet.stacked):
        pile = bench.columns[column]
        strip = bench.strips[pile.strip]
        while sheet.pieces < sheet.knives:
            across = strip.height - pile.height + may_grow * sheet.free_width
            along = pile.width + may_grow * (sheet.length - strip.length)
            shape = _worthiest(bench, along, across) if across >= sheet.least_across else -1
            if shape < 0:
                break
            bench.offers[shape >> 1].most -= 1
            add_piece(bench, column, shape)


@part
def _extend_strips(bench: Bench, may_grow: int) -> None:
    """Fills the ends of the strips. With `may_grow`, a strip takes what it needs of the free width."""
    sheet = bench.sheet[0]
    start = random_below(bench, sheet.strips)
    for step in range(sheet.strips):
        strip = (start + step) % sheet.strips
        height = bench.strips[strip].height + may_grow * sheet.free_width
        length = sheet.length - bench.strips[strip].length
        if length >= sheet.least_along and plan_row(bench, height, length, 0.0) > 0:
            first = sheet.columns
            place_row(bench, strip)
            _top_up(bench, first, 0)


@inline
def _draw_side(bench: Bench, room: int) -> int:
    """The side of a pick that fits, more likely of an early one; 0 when none fits."""
    picks = bench.sheet[0].picks
    start = min(random_below(bench, picks), random_below(bench, picks))
    for step in range(picks):
        pick = bench.picks[(start + step) % picks]
        if pick.across <= room and bench.offers[pick.shape >> 1].most > 0:
            return int(pick.across)
    return 0


@inline
def _draw_height(bench: Bench) -> int:
    """A piece's side, a sum of sides, or all that is left where the rest would be of no use."""
    sheet = bench.sheet[0]
    height = side = _draw_side(bench, sheet.free_width)
    while sheet.stacked and random_share(bench) < FURTHER_SIDE:
        if random_share(bench) < OTHER_SIDE or height + side > sheet.free_width:
            side = _draw_side(bench, sheet.free_width - height)
        height += side
    takes_all = sheet.free_width - height < sheet.least_across or random_share(bench) < ALL_THAT_IS_LEFT
    return int(sheet.free_width if height and takes_all else height)


@inline
def _add_best_strip(bench: Bench) -> bool:
    """Tries a few heights, and adds the strip with the most worth for its height."""
    sheet, best, seen = bench.sheet[0], 0.0, 0
    for _ in range(HEIGHT_TRIES):
        height = _draw_height(bench)
        mark = 1 << height % 61
        if height and not seen & mark:
            seen |= mark
            best = plan_row(bench, height, sheet.length, best * height * (1 + 1e-12)) / height
    if best:
        first = sheet.columns
        place_row(bench, add_strip(bench))
        _top_up(bench, first, 0)
    return best > 0


@part
def fill(bench: Bench) -> None:
    """Adds offered pieces until no more fit."""
    sheet = bench.sheet[0]
    while True:
        before = sheet.pieces
        _pick_shapes(bench)
        if not sheet.picks:
            return
        crowded = sheet.picks == MOST_PICKS  # other shapes deserve a look after each step
        for may_grow in range(2):
            _top_up(bench, 0, may_grow)
            _extend_strips(bench, may_grow)
            while not may_grow and sheet.free_width >= sheet.least_across and _add_best_strip(bench):
                if crowded:
                    _pick_shapes(bench)
        if not crowded or sheet.pieces == before:
            return


@part
def take_off(bench: Bench, codes: Ints, size: int) -> int:
    """Takes a random strip, or a few columns or pieces, off a layout. Returns its new size."""
    kind = random_share(bench)
    column, strip = FIELD << COLUMN_BITS, FIELD << STRIP_BITS
    mask, times = column, 1 + random_below(bench, MOST_COLUMNS_OFF)
    if kind < STRIP_OFF:
        mask, times = strip, 1 + (random_share(bench) < SECOND_STRIP_OFF)
    elif kind < STRIP_OFF + ELEMENT_OFF:
        mask, times = FIELD - 1, 1  # all pieces of one element
    for _ in range(times):
        doomed, kept = codes[random_below(bench, size)] & mask, 0
        for place in range(size):
            codes[kept] = codes[place]
            kept += codes[place] & mask != doomed
        size = kept
    return size
