"""The requests that Swagger UI offers. examples/ holds the same as files."""

from typing import Any

_CUTS = (
    {"side": 4, "shelf": 2},
    {"door": 3, "shelf": 3},
    {"side": 2, "door": 2, "shelf": 2},
    {"side": 5},
    {"door": 4, "shelf": 1},
    {"shelf": 10},
    {"side": 3, "door": 1, "shelf": 2},
)

POOL: dict[str, Any] = {
    "elements": [
        {"id": "side", "demand": 24, "volume": 1.0},
        {"id": "door", "demand": 16, "volume": 1.2},
        {"id": "shelf", "demand": 19, "volume": 0.5},
    ],
    "stocks": [{"id": "birch", "available": 20, "volume": 5.6}],
    "patterns": [
        {"id": f"p{number}", "stock": "birch", "elements": cut, "production_cost": 48, "stacking_cost": 15}
        for number, cut in enumerate(_CUTS, 1)
    ],
}

REQUEST: dict[str, Any] = {
    "name": "kitchen-0142",
    "demand_mode": "trim",
    "max_stack_size": 5,
    "time_limit": 5,
    "pool": POOL,
    "incumbent": [
        {"pattern": "p1", "amount": 6},
        {"pattern": "p5", "amount": 4},
        {"pattern": "p6", "amount": 1, "removed": {"shelf": 7}},
    ],
}

BATCH: dict[str, Any] = {
    "patterns": [
        {
            "id": "p8",
            "stock": "birch",
            "elements": {"side": 1, "shelf": 9},
            "production_cost": 48,
            "stacking_cost": 15,
        }
    ]
}

PANELS: dict[str, Any] = {
    "name": "wardrobes-0217",
    "demand_mode": "trim",
    "max_stack_size": 3,
    "time_limit": 3,
    "machine": {"kerf": 4.4, "edge_trim": 10, "stages": 3},
    "pool": {
        "unit": "mm",
        "elements": [
            {"id": "side", "demand": 12, "length": 2100, "width": 580, "material": "oak 18", "rotate": False},
            {"id": "door", "demand": 12, "length": 2016, "width": 497, "material": "oak 18", "rotate": False},
            {"id": "top", "demand": 12, "length": 964, "width": 580, "material": "oak 18", "rotate": False},
            {"id": "shelf", "demand": 18, "length": 962, "width": 540, "material": "oak 18"},
            {"id": "plinth", "demand": 12, "length": 964, "width": 80, "material": "oak 18"},
            {"id": "back", "demand": 6, "length": 2010, "width": 980, "material": "hdf 3"},
        ],
        "stocks": [
            {
                "id": "oak",
                "length": 2800,
                "width": 2070,
                "material": "oak 18",
                "production_cost": 92,
                "stacking_cost": 15,
            },
            {
                "id": "hdf",
                "length": 2800,
                "width": 2070,
                "material": "hdf 3",
                "production_cost": 19,
                "stacking_cost": 15,
            },
        ],
    },
}

BARS: dict[str, Any] = {
    "name": "rails-0218",
    "demand_mode": "exact",
    "max_stack_size": 8,
    "time_limit": 3,
    "machine": {"kerf": 3.2, "edge_trim": 15},
    "pool": {
        "unit": "mm",
        "elements": [
            {"id": "handrail", "demand": 14, "length": 2350},
            {"id": "bottom rail", "demand": 14, "length": 2270},
            {"id": "post", "demand": 21, "length": 1100},
            {"id": "baluster", "demand": 96, "max_demand": 100, "length": 872.5},
        ],
        "stocks": [
            {"id": "6 m", "length": 6000, "production_cost": 31, "stacking_cost": 6},
            {"id": "remnant", "length": 3400, "available": 5, "production_cost": 12, "stacking_cost": 6},
        ],
    },
}

# Swagger UI shows the first until another is chosen.
JOBS = {
    "panels": {"summary": "A panel order: sizes, grain and two materials", "value": PANELS},
    "bars": {"summary": "A bar order: lengths, with remnants on hand", "value": BARS},
    "pool": {"summary": "A pool of patterns, with a plan to beat", "value": REQUEST},
}
