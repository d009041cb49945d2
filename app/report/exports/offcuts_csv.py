"""offcuts.csv: the usable leftovers, as stock for the next order."""

from app.report.exports.spreadsheet import Cell, as_csv
from app.report.materials import by_material
from app.report.wording import sizes
from app.schemas import Run
from app.schemas.pool import Order


def offcut_list(plan: list[Run], order: Order, delimiter: str) -> bytes:
    """A stock list, as the import reads it."""
    unit = f" ({order.unit})" if order.unit else ""
    rows: list[list[Cell]] = [["name", f"length{unit}", f"width{unit}", "material", "count", "price"]]
    for material in by_material(plan, order):
        for offcut, count in material.offcuts:
            rows.append([f"offcut {sizes(*offcut)}", *offcut, material.name, count, 0])
    return as_csv(rows, delimiter)
