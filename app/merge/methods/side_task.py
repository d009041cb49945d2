"""Work that takes turns with a search."""

import time
from collections.abc import Iterator

from app.merge.model.progress import Progress

NOMINAL_STEP_SECONDS = 0.002  # what a step counts for, where work is counted and not timed
_ENDED = object()


class SideTask:
    """Draws steps while they have taken less than `share` times the search's effort."""

    def __init__(self, progress: Progress, steps: Iterator[None], share: float) -> None:
        self._progress, self._steps, self._share = progress, steps, share
        self._credit = 0.0

    def take_turn_if_due(self, searched: float) -> None:
        """`searched` is the time of the search since the last call."""
        self._credit += self._share * searched
        while self._credit > 0 and not self._progress.stopped:
            started = time.monotonic()
            if next(self._steps, _ENDED) is _ENDED:
                return
            counted = self._progress.options.iteration_limit
            self._credit -= NOMINAL_STEP_SECONDS if counted else time.monotonic() - started
