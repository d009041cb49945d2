"""Warnings about a PTX file, gathered so that each is said once."""

from app.intake.ptx.rows import Row, some


class Notes:
    def __init__(self) -> None:
        self._lines: dict[str, dict[int, None]] = {}

    def add(self, text: str, row: Row | None = None) -> None:
        """`{lines}` in the text stands for all the rows that it was added for."""
        lines = self._lines.setdefault(text, {})
        if row:
            lines[row.line] = None

    def texts(self) -> list[str]:
        return [
            text.replace("{lines}", f"line{'s' * (len(lines) > 1)} {some(sorted(lines))}")
            for text, lines in self._lines.items()
        ]
