"""The callbacks that are still to be delivered."""

from typing import NamedTuple

from app.store.scripts import Scripts


class Delivery(NamedTuple):
    job_id: str
    url: str
    tries: int  # this one included


class Callbacks:
    def __init__(self, scripts: Scripts) -> None:
        self._scripts = scripts

    def take_due(self, most: int, lease_seconds: float) -> list[Delivery]:
        """Each comes due again after the lease, unless it is postponed or closed."""
        taken = self._scripts.call("take_callbacks", most, int(lease_seconds * 1000))
        return [Delivery(job_id.decode(), url.decode(), tries) for job_id, url, tries in taken]

    def postpone(self, job_id: str, seconds: float) -> None:
        self._scripts.call("postpone_callback", job_id, int(seconds * 1000))

    def close(self, job_id: str) -> None:
        self._scripts.call("close_callback", job_id)
