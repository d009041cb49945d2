"""A beam search over the order in which elements are finished, after Chu and Stuckey.

To finish an element, all that share a run with it must be open. A state is the set of elements opened so
far, so that orders which lead to the same set are searched once. A beam that drops nothing is a proof.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from app.shop.sequencing.budget import Budget
from app.shop.sequencing.incidence import Incidence

_STEPS_OF_A_STATE = 25
_STEPS_OF_A_MOVE = 10
_BITS_IN_A_STEP = 1000

# For the unfinished elements: the bit set that is still to open for one to be finished, and how many need it.
_Needs = dict[int, int]


class _State(NamedTuple):
    open_now: int
    most_open: int
    opened: int
    opening: int  # what the move that led here opened
    needs_before: _Needs
    before: "_State | None"


class Outcome(NamedTuple):
    sequence: list[int] | None
    exhaustive: bool  # without a sequence: none exists


def search(incidence: Incidence, limit: int, width: int, budget: Budget) -> Outcome:
    """Looks for a sequence with at most `limit` open elements."""
    count, exhaustive = incidence.element_count, True
    by_finished: defaultdict[int, dict[int, _State]] = defaultdict(dict)
    by_finished[0][0] = _State(0, 0, 0, 0, Counter(incidence.neighbours), None)
    for finished in range(count):
        states = sorted(by_finished.pop(finished, {}).values(), key=lambda state: state[:2])
        exhaustive &= len(states) <= width
        for state in states[:width]:
            needs = _needs(state)
            steps = _STEPS_OF_A_STATE + len(state.needs_before) * (1 + count // _BITS_IN_A_STEP)
            for number, (size, opening) in enumerate(_moves(needs, limit - state.open_now)):
                if number > width + 1:
                    exhaustive = False
                    break
                steps += _STEPS_OF_A_MOVE
                during, opened, ended = state.open_now + size, state.opened | opening, needs[opening]
                most, rivals = max(during, state.most_open), by_finished[finished + ended]
                if opened not in rivals or most < rivals[opened].most_open:
                    rivals[opened] = _State(during - ended, most, opened, opening, needs, state)
                if ended >= size:  # it leaves no more open than before, so no other move does better
                    break
            if not budget.spend(steps):
                return Outcome(None, False)
    last = next(iter(by_finished[count].values()), None)
    return Outcome(last and incidence.as_opened(_openings(last)), exhaustive)


def _needs(state: _State) -> _Needs:
    needs: _Needs = {}
    unopened = ~state.opening
    for bits, elements in state.needs_before.items():
        if bits := bits & unopened:
            needs[bits] = needs.get(bits, 0) + elements
    return needs


def _moves(needs: _Needs, room: int) -> Iterator[tuple[int, int]]:
    """Sizes and sets to open, the smallest first. A set that holds another one can as well wait for that."""
    smallest: dict[int, list[int]] = {}  # by their highest bit
    highest_bits = 0
    for bits in sorted(needs, key=int.bit_count):
        if (size := bits.bit_count()) > room:
            return
        shared = bits & highest_bits
        while shared:
            highest = shared.bit_length()
            if any(other & bits == other for other in smallest[highest]):
                break
            shared ^= 1 << highest - 1
        else:
            smallest.setdefault(bits.bit_length(), []).append(bits)
            highest_bits |= 1 << bits.bit_length() - 1
            yield size, bits


def _openings(state: _State) -> list[int]:
    openings = []
    while state.before:
        openings.append(state.opening)
        state = state.before
    return openings[::-1]
