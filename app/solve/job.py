"""What the two kinds of job offer to the way out: one merges a pool alone, the other builds patterns too."""

from collections.abc import Callable
from typing import Protocol

from app.solve.standing import Standing


class Job(Protocol):
    def run(self, cancelled: Callable[[], bool], publish: Callable[[], None]) -> None:
        """Solves until the deadline. Another thread calls `publish` after a better plan or bound."""

    def standing(self) -> Standing: ...

    def yields(self, stock: str) -> set[str]:
        """The elements that can be cut from a stock."""
