"""Reads many rows, so that one refusal names the faults of several."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from app.errors import MOST_FAULTS, InvalidInput, refuse_any
from app.schemas import Fault

Item = TypeVar("Item")
Read = TypeVar("Read")


def read_each(items: Iterable[Item], read: Callable[[Item], Read], faults: list[Fault]) -> list[Read]:
    """Adds to `faults`, and gives up as soon as there are as many as an answer shows."""
    results = []
    for item in items:
        try:
            results.append(read(item))
        except InvalidInput as refusal:
            faults += refusal.problem.errors
            if len(faults) >= MOST_FAULTS:
                refuse_any(faults)
    return results


def read_all(items: Iterable[Item], read: Callable[[Item], Read]) -> list[Read]:
    """Refuses if any item has a fault."""
    faults: list[Fault] = []
    results = read_each(items, read, faults)
    refuse_any(faults)
    return results
