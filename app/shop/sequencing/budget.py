"""Work is counted in steps, so that the same effort gives the same order on any machine."""

import time


class Budget:
    def __init__(self, steps: float, deadline: float | None = None) -> None:
        self.steps, self._deadline = steps, deadline

    def spend(self, steps: int) -> bool:
        """Whether there were so many left, and time too."""
        self.steps -= steps
        if self._deadline is not None and time.monotonic() >= self._deadline:
            self.steps = -1
        return self.steps >= 0
