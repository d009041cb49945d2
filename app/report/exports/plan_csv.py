"""plan.csv: the runs, and what each yields."""

from app.report.exports.spreadsheet import Cell, as_csv
from app.report.wording import pieces
from app.schemas import Run
from app.schemas.pool import Order


def cut_list(plan: list[Run], order: Order, delimiter: str) -> bytes:
    cut = {name for run in plan for name in run.elements}
    elements = [element.id for element in order.elements if element.id in cut]
    rows: list[list[Cell]] = [["pattern", "stock", "amount", "stacks", "removed", *elements]]
    for run in plan:
        counts = (run.elements.get(name, 0) for name in elements)
        rows.append([run.pattern, run.stock, run.amount, run.stacks, pieces(run.removed), *counts])
    return as_csv(rows, delimiter)
