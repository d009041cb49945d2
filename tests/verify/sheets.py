"""Orders with sizes for the tests, by hand and at random."""

from decimal import Decimal

from app.schemas import JobRequest

BOARD = {"id": "board", "length": 100, "width": 60}


def at(element, x, y=0, rotated=False):
    return {"element": element, "x": x, "y": y, "rotated": rotated}


def element(name, length, width=None, demand=1, **fields):
    return {"id": name, "demand": demand, "length": length, "width": width, **fields}


def order(elements, stocks=(BOARD,), patterns=(), **fields):
    pool = {"elements": list(elements), "stocks": list(stocks), "patterns": list(patterns)}
    return JobRequest.model_validate({"pool": pool, **fields})


def run_of(layout, pattern="b1", stock="board", amount=1, **fields):
    return {"pattern": pattern, "amount": amount, "stock": stock, "layout": layout, **fields}


def cut_up(random):
    """A request whose incumbent is one sheet or bar, cut up at random with no room to spare."""
    grid = Decimal(10) ** -random.choice([0, 1, 3, 6])
    kerf, trim = (random.choice([0, random.randint(1, 9)]) for _ in range(2))
    stages, axis, flat = random.choice([2, 3]), random.randrange(2), random.random() < 0.8
    scale = random.choice([1, 10**5])
    sides = [random.randint(300 * scale, 900 * scale) for _ in range(2)]

    def divided(spans, axis, stages):
        if not stages:
            return [spans]
        start, end = spans[axis]
        cuts = (
            sorted(random.sample(range(start + 10, end - 10, 20), random.randint(1, 3)))
            if end - start > 80
            else []
        )
        parts = zip([start, *(cut + kerf for cut in cuts)], [*cuts, end], strict=True)
        return [leaf for part in parts for leaf in divided(spans | {axis: part}, 1 - axis, stages - 1)]

    whole = {axis: (trim, side - trim) for axis, side in enumerate(sides)}
    leaves = divided(whole, axis, stages) if flat else divided(whole, 0, 1)
    random.shuffle(leaves)
    elements, layout = [], []
    for number, spans in enumerate(leaves):
        size = [float((end - start) * grid) for start, end in spans.values()]
        turned = flat and random.random() < 0.3
        size = size[::-1] if turned else size[: 1 + flat]
        elements.append(element(f"e{number}", *size, rotate=turned or random.random() < 0.5))
        layout.append(at(f"e{number}", float(spans[0][0] * grid), float(spans[1][0] * grid * flat), turned))
    stock = {
        "id": "board",
        "length": float(sides[0] * grid),
        "width": float(sides[1] * grid) if flat else None,
    }
    machine = {"kerf": float(kerf * grid), "edge_trim": float(trim * grid), "stages": stages}
    machine["first_cut"] = random.choice(["any", ("width", "length")[axis]])
    return {
        "pool": {"elements": elements, "stocks": [stock]},
        "machine": machine,
        "incumbent": [run_of(layout)],
    }


def nudged(number, millionths):
    return float(Decimal(repr(number)) + Decimal(millionths).scaleb(-6))


def spiral(depth, **machine):
    """A request whose incumbent takes `depth` - 1 stages: strips come off the four sides in turn."""
    low, high, elements, layout = [0, 0], [depth + 9, depth + 9], [], []
    for number in range(depth):
        axis, corner, sides = number % 2, list(low), [high[0] - low[0], high[1] - low[1]]
        sides[axis] = 2
        if number % 4 < 2:
            low[axis] += 2
        else:
            corner[axis] = high[axis] = high[axis] - 2
        elements.append(element(f"e{number}", *sides))
        layout.append(at(f"e{number}", *corner))
    stock = {"id": "board", "length": depth + 9, "width": depth + 9}
    return order(elements, [stock], machine=machine, incumbent=[run_of(layout)])
