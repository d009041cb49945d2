"""Plans in the builder's terms."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from app.build.model.material_order import MaterialOrder
from app.build.model.state import BuildState
from app.compiled import Ints
from app.layout.fill.packing import COLUMN_BITS, FIELD, STRIP_BITS
from app.schemas import Pattern

Counts = tuple[tuple[int, int], ...]  # sorted (element, pieces)


@dataclass(frozen=True)
class Sheet:
    """What one sheet yields. It has a layout of the builder, or else it is a given pattern less some pieces.

    Sheets that differ only in their layouts are equal, so that they make one run.
    """

    stock: int
    counts: Counts
    given_id: str = ""
    given: Pattern | None = field(default=None, compare=False)
    frame: int = field(default=-1, compare=False)
    codes: tuple[int, ...] = field(default=(), compare=False)


Sheets = Counter[Sheet]  # a plan: how many of each


class Stack(NamedTuple):
    sheet: Sheet
    height: int
    copies: int = 1


def built_sheet(order: MaterialOrder, frame: int, codes: Iterable[int]) -> Sheet:
    codes = tuple(codes)
    counts: dict[int, int] = {}
    for code in codes:
        element = (code & FIELD) >> 1
        counts[element] = counts.get(element, 0) + 1
    return Sheet(
        order.geometry.frames[frame].item()[2], tuple(sorted(counts.items())), frame=frame, codes=codes
    )


def given_sheet(order: MaterialOrder, pattern: Pattern, removed: dict[str, int]) -> Sheet:
    left = (
        (order.element_index[name], n - removed.get(name, 0)) for name, n in pattern.elements.items() if n
    )
    counts = tuple(sorted(item for item in left if item[1]))
    return Sheet(order.stock_index[pattern.stock], counts, pattern.id, pattern)


def without(order: MaterialOrder, sheet: Sheet, pieces: dict[int, int]) -> Sheet:
    """A built sheet less some pieces, by element. Those that were placed last go first."""
    doomed, kept = dict(pieces), []
    columns: dict[int, int] = {}
    strips: dict[int, int] = {}
    for code in reversed(sheet.codes):
        element = (code & FIELD) >> 1
        if doomed.get(element):
            doomed[element] -= 1
        else:  # numbered anew: a packing has room for no more columns and strips than pieces
            column = columns.setdefault(code >> COLUMN_BITS & FIELD, len(columns))
            strip = strips.setdefault(code >> STRIP_BITS, len(strips))
            kept.append(code & FIELD | column << COLUMN_BITS | strip << STRIP_BITS)
    return built_sheet(order, sheet.frame, reversed(kept))


def left_off(order: MaterialOrder, sheet: Sheet) -> dict[str, int]:
    """What the planner's pattern has beyond the sheet, by element id."""
    if not sheet.given:
        return {}
    kept = {order.elements[element].id: pieces for element, pieces in sheet.counts}
    return {name: n - kept.get(name, 0) for name, n in sheet.given.elements.items() if n > kept.get(name, 0)}


def read_stacks(order: MaterialOrder, state: BuildState, rows: Iterable[int]) -> list[Stack]:
    stacks = []
    for row in rows:
        frame, height, copies, size = state.rows[row].item()[:4]
        stacks.append(Stack(built_sheet(order, frame, state.codes[row, :size].tolist()), height, copies))
    return stacks


def write_stacks(state: BuildState, stacks: Iterable[Stack]) -> int:
    """Writes stacks into the first rows of the state, once each. Returns how many."""
    rows = 0
    for sheet, height, _ in stacks:
        state.rows[rows] = (sheet.frame, height, 1, len(sheet.codes), 0, 0, 0.0)
        state.codes[rows, : len(sheet.codes)] = sheet.codes
        rows += 1
    return rows


def plan_of(stacks: Iterable[Stack]) -> Sheets:
    plan: Sheets = Counter()
    for sheet, height, copies in stacks:
        plan[sheet] += height * copies
    return plan


def stacks_of(plan: Sheets, tallest: Ints) -> list[Stack]:
    """Each run as full stacks and a lower one. `tallest` is by stock."""
    stacks = []
    for sheet, amount in plan.items():
        full, rest = divmod(amount, height := tallest.item(sheet.stock))
        stacks += [Stack(sheet, height, full)] * (full > 0) + [Stack(sheet, rest)] * (rest > 0)
    return stacks


def sheet_costs(order: MaterialOrder, sheet: Sheet) -> tuple[float, float]:
    """For each sheet, and for each stack."""
    if sheet.given:
        return sheet.given.production_cost, sheet.given.stacking_cost
    return order.production.item(sheet.stock), order.stacking.item(sheet.stock)


def plan_cost(order: MaterialOrder, plan: Sheets) -> float:
    terms = []
    for sheet, amount in plan.items():
        production, stacking = sheet_costs(order, sheet)
        terms += [production * amount, stacking * -(-amount // order.stack_size.item(sheet.stock))]
    return math.fsum(terms)


def what_is_left(order: MaterialOrder, plan: Sheets) -> tuple[Ints, Ints]:
    """The demand less what the plan makes, and the stock less what it uses."""
    lack, stock_left = order.demand.tolist(), order.available.tolist()
    for sheet, amount in plan.items():
        stock_left[sheet.stock] -= amount
        for element, pieces in sheet.counts:
            lack[element] -= pieces * amount
    return np.array(lack, np.int64), np.array(stock_left, np.int64)


def without_free_surplus(order: MaterialOrder, plan: Sheets) -> Sheets:
    """Leaves each surplus piece off that can go without a further stack: all sheets of a stack lose it."""
    surplus = (-what_is_left(order, plan)[0]).tolist()
    if max(surplus) <= 0:
        return plan
    stacks = sorted(stacks_of(plan, order.tallest), key=lambda stack: (stack.height, -stack.copies))
    done = []
    while stacks:
        sheet, height, copies = stack = stacks.pop()
        spare = next((e for e, _ in sheet.counts if surplus[e] >= height and not sheet.given), None)
        if spare is None:
            done += [stack] * bool(sheet.counts)
            continue
        losing = min(copies, surplus[spare] // height)
        pieces = min(dict(sheet.counts)[spare], surplus[spare] // height // losing)
        surplus[spare] -= pieces * losing * height
        stacks.append(Stack(without(order, sheet, {spare: pieces}), height, losing))
        stacks += [stack._replace(copies=copies - losing)] * (copies > losing)
    return plan_of(done)
