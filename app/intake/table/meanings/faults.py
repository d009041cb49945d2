"""Faults that point at cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from app.errors import MOST_FAULTS, InvalidInput, invalid, refuse_any
from app.intake.table.cells.grid import cell_name
from app.schemas import Fault

Item = TypeVar("Item")
Read = TypeVar("Read")


def cell_fault(titles: Sequence[str], row: int, column: int, cause: str) -> InvalidInput:
    title = titles[column][:60] if column < len(titles) else ""
    where = cell_name(row, column)
    if cause.startswith("holds "):
        return invalid(where, f"{where} {cause}")
    return invalid(where, f"{where}{f' ({title})' if title else ''}: {cause}")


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


@contextmanager
def relocated(locate: Callable[[Fault], Fault]) -> Iterator[None]:
    try:
        yield
    except InvalidInput as refusal:
        refuse_any(map(locate, refusal.problem.errors))
        raise


def steps(fault: Fault) -> list[str]:
    return [step.replace("~1", "/").replace("~0", "~") for step in fault.pointer.split("/")[1:]]
