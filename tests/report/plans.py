"""Plans with layouts, made without the solver."""

import random
from collections import Counter
from datetime import UTC, datetime

from app.layout.offcuts import Saw
from app.schemas import Element, Job, Machine, Placement, Result, Run, Stock
from app.schemas.pool import Order


def run_of(layout, stock, amount=1, stacks=1, **fields):
    """Pieces are (element, x, y) and perhaps whether they are turned."""
    return Run(
        **{"pattern": "p", "built": True} | fields,
        stock=stock,
        amount=amount,
        stacks=stacks,
        elements=Counter(piece[0] for piece in layout),
        layout=[Placement(element=name, x=x, y=y, rotated=any(turned)) for name, x, y, *turned in layout],
    )


def job_of(runs, order, machine, name="test", prefer=None):
    saw, stocks, used = Saw(order, machine, prefer), {stock.id: stock for stock in order.stocks}, Counter()
    for run in runs:
        used[run.stock] += run.amount
        if run.layout:
            run.offcuts = saw.offcuts(run.layout, stocks[run.stock])
    costs = {"cost": used.total(), "production_cost": used.total(), "stacking_cost": 0}
    counts = {"sheets": used.total(), "stacks": sum(run.stacks for run in runs), "stock_used": used}
    result = Result(
        outcome="optimal",
        method="auto",
        seconds=1,
        plan=runs,
        machine=machine,
        prefer=prefer,
        **costs,
        **counts,
    )
    about = {"attempt": 1, "method": "auto", "demand_mode": "trim", "created_at": datetime.now(UTC)}
    return Job(id="0" * 32, name=name, status="done", result=result, **about)


def workshop(door="door", material="oak", unit="mm"):
    """Seven boards in three stages, and one bar."""
    order = Order(
        unit=unit,
        elements=[
            Element(id=door, demand=28, length=716, width=396.5, rotate=False, material=material),
            Element(id="shelf", demand=14, length=300, width=190, material=material),
            Element(id="cleat", demand=7, length=350, width=100, material=material),
            Element(id="rail", demand=2, length=1200.125, material="pine"),
        ],
        stocks=[
            Stock(id="board", length=2000, width=1250, material=material),
            Stock(id="batten", length=4000, material="pine", edge_trim=0),
        ],
    )
    doors = [(door, x, y) for y in (10, 410.5) for x in (10, 730)]
    small = [("shelf", 1450, 10), ("shelf", 1450, 204), ("cleat", 1450, 410.5, True)]
    runs = [
        run_of(doors + small, "board", amount=7, stacks=2),
        run_of([("rail", 0, 0), ("rail", 1204.125, 0)], "batten", pattern="q"),
    ]
    return job_of(runs, order, Machine(kerf=4, edge_trim=10, first_cut="length")), order


def strips(rng, elements, stock, kerf):
    """Rows of columns of equal pieces, with gaps here and there."""
    layout, y = [], 0
    while (tallest := rng.choice(elements)).width + y <= stock.width:
        x, element = 0, tallest
        while x + element.length <= stock.length:
            count = (tallest.width + kerf) // (element.width + kerf)
            layout += [(element.id, x, y + k * (element.width + kerf)) for k in range(int(count))]
            x += element.length + kerf + rng.choice([0] * 12 + [1, 60])
            if rng.random() < 0.4:
                element = rng.choice([other for other in elements if other.width <= tallest.width])
        y += tallest.width + kerf
    return layout


def random_plan(seed, run_count=1, sides=(60, 900), element_count=30):
    rng = random.Random(seed)
    elements = [
        Element(id=f"part {k}", demand=1, length=rng.randint(*sides), width=rng.randint(*sides))
        for k in range(element_count)
    ]
    order = Order(elements=elements, stocks=[Stock(id="board", length=2800, width=2070)])
    runs = [
        run_of(strips(rng, elements, order.stocks[0], 4), "board", pattern=f"p{k}") for k in range(run_count)
    ]
    return job_of(runs, order, Machine(kerf=4)), order
