"""Warnings about rows, gathered so that each is said once."""

from app.intake.table.cells.grid import rows_named


class Notes:
    def __init__(self) -> None:
        self._rows: dict[str, dict[int, None]] = {}

    def add(self, text: str, row: int | None = None) -> None:
        """`{rows}` in the text stands for all the rows that it was added for."""
        rows = self._rows.setdefault(text, {})
        if row is not None:
            rows[row] = None

    def texts(self) -> list[str]:
        return [
            text.replace("{rows}", rows_named(list(rows)), 1) if rows else text
            for text, rows in self._rows.items()
        ]

    def __len__(self) -> int:
        return len(self._rows)
