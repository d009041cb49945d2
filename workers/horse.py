"""A work horse: the forked process in which one job runs."""

import contextlib
import os
import select
import signal
import socket
from collections.abc import Callable

import psutil

from app.lifeline import when_closed
from app.logs import log


class Horse:
    """Each side of a socket pair sees at once when the other side's process has ended."""

    def __init__(self, task: Callable[[], object]) -> None:
        self._line, far_end = socket.socketpair()
        self._pid = os.fork()
        if self._pid == 0:
            exit_code = 1
            try:
                self._line.close()
                signal.signal(signal.SIGINT, signal.SIG_IGN)
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                when_closed(far_end.fileno(), lambda: os._exit(1))
                task()
                exit_code = 0
            except Exception:
                log.exception("work horse failed")
            finally:
                os._exit(exit_code)
        far_end.close()

    def ends_within(self, seconds: float) -> bool:
        return bool(select.select([self._line], [], [], seconds)[0])

    def megabytes(self) -> float:
        with contextlib.suppress(psutil.Error):
            return psutil.Process(self._pid).memory_info().rss / 2**20
        return 0.0

    def end(self) -> str:
        """Kills the horse if it still runs, and says how it ended."""
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.kill(self._pid, signal.SIGKILL)
        code = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        self._line.close()
        if code < 0:
            return f"its process was killed by signal {-code} ({signal.strsignal(-code)})"
        return f"its process exited with code {code}"
