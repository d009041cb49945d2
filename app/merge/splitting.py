"""Turns sheets into stacks from which every surplus can be left off exactly.

All sheets of a stack lose the same pieces, so an element's surplus must be a sum of stack heights.
Where it is not, one stack is split in two. That never spoils another element's sum.
"""

import numpy as np

from app.merge.compiled import Ints, Words, inline, kernel, signed
from app.merge.problem import Table
from app.merge.subset_sum import add_to_totals, largest_total, start_totals

PATTERN, HEIGHT, COPIES = range(3)


@inline
def _entry_of(table: Table, pattern: int, element: int) -> int:
    for entry in range(table.start[pattern], table.start[pattern + 1]):
        if table.element[entry] == element:
            return signed(entry)
    return -1


@inline
def _stack_up(table: Table, patterns: Ints, sheets: Ints, stacks: Ints) -> int:
    size = 0
    for run in range(len(patterns)):
        full, rest = divmod(sheets[run], table.stack_size)
        for height, copies in ((table.stack_size, full), (rest, 1)):
            if height and copies:
                stacks[size, PATTERN], stacks[size, HEIGHT], stacks[size, COPIES] = (
                    patterns[run],
                    height,
                    copies,
                )
                size += 1
    return size


@inline
def _find_holders(table: Table, stacks: Ints, size: int, element: int, spare: Ints) -> tuple[int, int]:
    """Fills in what each row can lose per layer. Returns the surplus, and all that could be lost."""
    surplus, losable = -table.demand[element], 0
    for row in range(size):
        entry = _entry_of(table, stacks[row, PATTERN], element)
        spare[row] = 0
        if entry >= 0:
            spare[row] = (table.pieces[entry] - table.keep[entry]) * stacks[row, COPIES]
            surplus += table.pieces[entry] * stacks[row, COPIES] * stacks[row, HEIGHT]
            losable += spare[row] * stacks[row, HEIGHT]
    return surplus, losable


@inline
def _remainder(stacks: Ints, size: int, spare: Ints, target: int, bits: Words) -> int:
    """How far the nearest sum of heights stays below `target`."""
    start_totals(bits, target)
    for row in range(size):
        add_to_totals(bits, target, stacks[row, HEIGHT], spare[row])
    return target - largest_total(bits, target)


@inline
def _row_to_split(table: Table, stacks: Ints, size: int, spare: Ints, remainder: int) -> int:
    """The cheapest stack that is taller than the remainder, and among those the lowest."""
    best, best_key = -1, (np.inf, 0)
    for row in range(size):
        if spare[row] and stacks[row, HEIGHT] > remainder:
            key = (table.stacking[stacks[row, PATTERN]], stacks[row, HEIGHT])
            if key < best_key:
                best, best_key = row, key
    return best


@inline
def _split(stacks: Ints, size: int, row: int, lower: int) -> None:
    stacks[row, COPIES] -= 1
    for new, height in ((size, lower), (size + 1, stacks[row, HEIGHT] - lower)):
        stacks[new, PATTERN], stacks[new, HEIGHT], stacks[new, COPIES] = stacks[row, PATTERN], height, 1


@kernel
def trimmable_stacks(table: Table, patterns: Ints, sheets: Ints) -> tuple[Ints, float]:
    """Rows of (pattern, height, copies) for these sheets of each pattern, and their cost."""
    stacks = np.empty((2 * len(patterns) + 8, 3), np.int64)
    spare = np.empty(len(stacks), np.int64)
    size = _stack_up(table, patterns, sheets, stacks)
    element = len(table.demand) if table.surplus_allowed else 0
    while element < len(table.demand):
        surplus, losable = _find_holders(table, stacks, size, element, spare)
        # Choosing what stays is the same problem as choosing what goes; take the smaller sum.
        target = min(surplus, losable - surplus)
        bits = np.empty(max(target, 0) // 64 + 1, np.uint64)
        remainder = _remainder(stacks, size, spare, target, bits) if target > 0 else 0
        if not remainder:
            element += 1
            continue
        row = _row_to_split(table, stacks, size, spare, remainder)
        if size + 2 > len(stacks):
            stacks = np.concatenate((stacks, stacks))
            spare = np.empty(len(stacks), np.int64)
        _split(stacks, size, row, remainder)
        size += 2
    cost = 0.0
    for row in range(size):
        pattern = stacks[row, PATTERN]
        cost += (table.production[pattern] * stacks[row, HEIGHT] + table.stacking[pattern]) * stacks[
            row, COPIES
        ]
    return stacks[:size], cost
