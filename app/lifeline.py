"""Lets a child process notice that its parent is gone, even after SIGKILL."""

import contextlib
import os
import threading
from collections.abc import Callable


def when_closed(descriptor: int, action: Callable[[], object]) -> None:
    """Calls `action` in a background thread once the other end of a pipe or socket is closed."""

    def watch() -> None:
        with contextlib.suppress(OSError):
            while os.read(descriptor, 1):
                pass
        action()

    threading.Thread(target=watch, name="lifeline", daemon=True).start()
