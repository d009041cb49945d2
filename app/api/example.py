"""The request that Swagger UI offers: a small kitchen order, with a planner's plan that can be beaten."""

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
