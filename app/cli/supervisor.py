"""Keeps the child processes of `cutmerge serve` running."""

import os
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable

from app.errors import StartupError
from app.logs import log
from app.settings import Settings
from app.store import Store
from app.store.connection import OUTAGES

# -P keeps a folder named `app` in the working directory from shadowing ours.
WORKER_COMMAND = [sys.executable, "-P", "-m", "workers"]

_STOP_SECONDS = 10
_LEAST_SECONDS_BETWEEN_STARTS = 1


def worker_environment(settings: Settings) -> dict[str, str]:
    """The URL goes by environment, because a command line shows its password to every user."""
    return os.environ | {
        "CUTMERGE_REDIS_URL": settings.redis_url or "",
        "CUTMERGE_THREADS": str(settings.threads or ""),
        "CUTMERGE_PRIORITIES": ",".join(settings.priorities),
        "OPENBLAS_NUM_THREADS": "1",  # no kernel uses BLAS, and a worker forks
    }


def start_worker(settings: Settings) -> subprocess.Popen[bytes]:
    """The worker stops when its standard input closes, so it cannot outlive this process."""
    return subprocess.Popen(
        [*WORKER_COMMAND, "--supervised"],
        env=worker_environment(settings),
        stdin=subprocess.PIPE,
        start_new_session=True,
    )


def has_worker_here(settings: Settings) -> bool:
    try:
        return socket.gethostname() in Store.at(settings.redis_url or "").upkeep.worker_hosts()
    except OUTAGES:
        return False


class Child:
    def __init__(self, role: str, start: Callable[[], subprocess.Popen[bytes]]) -> None:
        self.role = role
        self._start = start
        self._started = time.monotonic()
        self.process = start()

    def restart_if_dead(self) -> None:
        if (
            self.process.poll() is not None
            and time.monotonic() - self._started > _LEAST_SECONDS_BETWEEN_STARTS
        ):
            log.warning("process died; restarting it", role=self.role, exit_code=self.process.returncode)
            self._started = time.monotonic()
            try:
                self.process = self._start()
            except (OSError, StartupError) as error:
                log.error("restart failed", role=self.role, cause=str(error))

    def wait_or_kill(self) -> None:
        try:
            self.process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


class Supervisor:
    def __init__(self) -> None:
        self._children: list[Child] = []
        self._stopping = threading.Event()
        self._watcher = threading.Thread(target=self._watch, name="supervisor")

    def add(self, role: str, start: Callable[[], subprocess.Popen[bytes]]) -> Child:
        self._children.append(Child(role, start))
        return self._children[-1]

    def keep_alive(self) -> None:
        self._watcher.start()

    def stop(self) -> None:
        """Workers go first: they need the store to hand their jobs back."""
        self._stopping.set()
        if self._watcher.is_alive():
            self._watcher.join()
        for role in ("worker", "store"):
            children = [child for child in self._children if child.role == role]
            for child in children:
                child.process.terminate()
            for child in children:
                child.wait_or_kill()

    def _watch(self) -> None:
        while not self._stopping.wait(0.1):
            for child in self._children:
                child.restart_if_dead()
