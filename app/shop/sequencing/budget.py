"""Work is counted in steps, so that the same effort gives the same order on any machine."""

import time

_UNTIMED_STEPS = 50_000


class Budget:
    """The first steps are granted past the deadline too: they take a moment, and gain the most."""

    def __init__(self, steps: float, deadline: float | None = None) -> None:
        self.steps, self._deadline, self._timed_below = steps, deadline, steps - _UNTIMED_STEPS

    def spend(self, steps: int) -> bool:
        """Whether there were so many left, and time too."""
        self.steps -= steps
        if (
            self._deadline is not None
            and self.steps < self._timed_below
            and time.monotonic() >= self._deadline
        ):
            self.steps = -1
        return self.steps >= 0
