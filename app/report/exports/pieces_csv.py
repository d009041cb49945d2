"""pieces.csv: the pieces, for labels."""

from collections.abc import Iterator

from app.report.exports.spreadsheet import Cell, as_csv
from app.report.materials import by_material
from app.schemas import Run
from app.schemas.pool import Order

_PIECE_COLUMNS = (
    *("job", "run", "pattern", "stock", "material", "sheet", "piece", "element"),
    *("length", "width", "unit", "x", "y", "rotated", "copies"),
)


def _pieces_of(run: Run, single: bool) -> Iterator[tuple[str, list[Cell], int]]:
    """The element, the place and the count of what one sheet yields."""
    if run.layout:
        for piece in run.layout:
            yield piece.element, [piece.x, piece.y, "yes" if piece.rotated else "no"], 1
    else:
        for name, count in run.elements.items():
            for pieces_in_row in [1] * count if single else [count]:
                yield name, [None, None, None], pieces_in_row


def piece_list(plan: list[Run], order: Order, job: str, delimiter: str, single: bool = False) -> bytes:
    """One row for each placed piece, with its copies; if `single`, one for each piece of each sheet."""
    elements = {element.id: element for element in order.elements}

    def rows() -> Iterator[list[Cell]]:
        yield list(_PIECE_COLUMNS)
        for material in by_material(plan, order):
            for number, run in material.runs.items():
                for sheet in range(1, run.amount + 1) if single else [None]:
                    for piece, (name, place, count) in enumerate(_pieces_of(run, single), 1):
                        yield [
                            *(job, number, run.pattern, run.stock, material.name, sheet, piece, name),
                            *(elements[name].length, elements[name].width, order.unit, *place),
                            1 if single else count * run.amount,
                        ]

    return as_csv(rows(), delimiter)
