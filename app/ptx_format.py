"""The records of a PTX file, as its reader and its writer both know them."""

# The cells after a record's name. Messages call them so.
COLUMNS = {
    kind: tuple(names.split(", "))
    for kind, names in {
        "HEADER": "version, title, units, origin, trim type",
        "JOBS": "job, name, description, order date, cut date, customer, status, optimiser's parameters, "
        "saw's parameters, cutting time, waste",
        "PARTS_REQ": "job, part, code, material, length, width, quantity, most over, most under, grain, "
        "produced",
        "BOARDS": "job, board, code, material, length, width, in stock, used, cost, flag, information, "
        "parameters, grain, type, bin, supplier",
        "MATERIALS": "job, material, code, description, thickness, book, rip kerf, crosscut kerf, "
        "front rip trim, rear rip trim, front crosscut trim, rear crosscut trim, head trim, "
        "front recut trim, rear recut trim, nesting limit, head cuts, turning, fourth rule, parameters, "
        "grain, picture, density",
        "OFFCUTS": "job, offcut, code, material, length, width, quantity",
        "PATTERNS": "job, pattern, board, type, boards cut, stacks, book",
        "CUTS": "job, pattern, index, sequence, function, dimension, repeats, part, quantity, comment",
        "PARTS_INF": "job, part",
        "PARTS_UDI": "job, part",
        "PARTS_DST": "job, part",
        "NOTES": "job",
    }.items()
}
PLACES = {kind: {name: place for place, name in enumerate(names, 1)} for kind, names in COLUMNS.items()}
PART_INFORMATION = ("PARTS_INF", "PARTS_UDI", "PARTS_DST")
# In the order left, right, bottom, top, for a board that is not turned.
EDGE_TRIMS = ("front crosscut trim", "rear crosscut trim", "front rip trim", "rear rip trim")
INNER_TRIMS = ("head trim", "front recut trim", "rear recut trim")

UNLIMITED_STOCK = 99999
FREE, ALONG, ACROSS = range(3)  # a part's grain
RIPS_FIRST, TURNED, HEADS, TURNED_HEADS, CROSSCUTS_ONLY = range(5)  # a pattern's type
TEMPLATES = range(5, 9)
HEAD, RIP, CROSSCUT, RECUT = range(4)  # a cut's level
WASTE = 90  # added to the level, in the function of a trim or of waste


def axis_of(level: int, pattern_type: int) -> int:
    """Along which the dimensions of a level's cuts add up: 0 is the board's length, 1 its width."""
    return (level + (pattern_type in (TURNED, TURNED_HEADS))) % 2
