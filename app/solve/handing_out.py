"""Gives the pieces of each kind to its members, dividing as few runs as it can.

All sheets of a run are alike, so one place in its layout yields as many pieces as the run has sheets, and
all of one element. Each member therefore gets places whose heights add up to its demand. Only if none do
is a run divided.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from app.solve.kinds import Kind

_LARGEST_SUM_SEARCHED = 5000  # above it, the tallest places are taken first
_MOST_HEIGHTS_SEARCHED = 60


@dataclass(eq=False)
class Batch:
    """Sheets of one run that yield the same elements."""

    height: int
    stack_size: int | None
    open: Counter[str]  # the places that are not yet given out, by kind
    given: Counter[str] = field(default_factory=Counter)  # places, by member
    siblings: list["Batch"] = field(default_factory=list)  # all of its run, itself too

    def __post_init__(self) -> None:
        self.siblings.append(self)

    def stacks(self, sheets: int) -> int:
        return -(-sheets // self.stack_size) if self.stack_size else 1

    def stacks_added(self, part: int) -> int:
        """By dividing it."""
        return self.stacks(part) + self.stacks(self.height - part) - self.stacks(self.height)

    def divide(self, part: int) -> "Batch":
        self.height -= part
        return Batch(part, self.stack_size, self.open.copy(), self.given.copy(), self.siblings)


class Shares:
    """What each member still needs and may get beyond that, and the surplus that each kind must place."""

    def __init__(self, kinds: Mapping[str, Kind], made: Mapping[str, int]) -> None:
        self.need: dict[str, int] = {}
        self.room: dict[str, int] = {}
        self.spare: dict[str, int] = {}
        self._kind_of: dict[str, str] = {}
        for name, kind in kinds.items():
            self.spare[name] = spare = max(0, made.get(name, 0) - sum(m.demand for m in kind.members))
            for member, most in zip(kind.members, kind.most, strict=True):
                self.need[member.id], self._kind_of[member.id] = member.demand, name
                self.room[member.id] = spare if most is None else most - member.demand

    def claim(self, pieces: Mapping[str, int]) -> bool:
        """Takes these pieces of members as made, unless they are too many."""
        beyond = {name: max(0, count - self.need[name]) for name, count in pieces.items()}
        of_kinds: Counter[str] = Counter()
        for name, count in beyond.items():
            of_kinds[self._kind_of[name]] += count
        if any(count > self.room[name] for name, count in beyond.items()) or any(
            count > self.spare[name] for name, count in of_kinds.items()
        ):
            return False
        for name, count in beyond.items():
            self.need[name] -= pieces[name] - count
            self.room[name] -= count
            self.spare[self._kind_of[name]] -= count
        return True


def hand_out(kinds: Mapping[str, Kind], runs: list[Batch], shares: Shares) -> None:
    """Afterwards no batch among the runs' siblings has an open place."""
    holding = defaultdict(list)
    for run in runs:
        for name in run.open:
            holding[name].append(run)
    for name, its_runs in holding.items():
        places = _Places(name, [batch for run in its_runs for batch in run.siblings])
        members = sorted((member.id for member in kinds[name].members), key=shares.need.__getitem__)
        later_room = sum(shares.room[member] for member in members)
        for member in members:
            need, room, spare = shares.need[member], shares.room[member], shares.spare[name]
            later_room -= room
            least = min(need + max(0, spare - later_room), places.pieces)
            shares.spare[name] -= max(0, places.give(member, least, need + min(room, spare)) - need)


class _Places:
    """The open places of one kind, by height."""

    def __init__(self, kind: str, batches: list[Batch]) -> None:
        self._kind, self.pieces = kind, 0
        self._batches: dict[int, list[Batch]] = defaultdict(list)
        self._counts: Counter[int] = Counter()
        for batch in reversed(batches):  # they are taken from the end
            self._add(batch)

    def give(self, member: str, least: int, most: int) -> int:
        """Returns how many pieces the member got."""
        counts = sorted(self._counts.items(), reverse=True)
        chosen = _tallest_first(counts, least)
        if _total(chosen) < least:
            chosen = _adding_up(counts, least, most) or chosen
        for height, count in chosen.items():
            self._take(member, height, count)
        if (rest := least - _total(chosen)) > 0:
            self._divide(rest)
            self._take(member, rest, 1)
        return max(least, _total(chosen))

    def _add(self, batch: Batch) -> None:
        self._batches[batch.height].append(batch)
        self._count(batch.height, batch.open[self._kind])

    def _count(self, height: int, more: int) -> None:
        self._counts[height] += more
        self.pieces += height * more
        if not self._counts[height]:
            del self._counts[height]

    def _take(self, member: str, height: int, count: int) -> None:
        self._count(height, -count)
        while count:
            batch = self._batches[height][-1]
            taken = min(count, batch.open[self._kind])
            batch.open[self._kind] -= taken
            batch.given[member] += taken
            count -= taken
            if not batch.open[self._kind]:
                self._batches[height].pop()

    def _divide(self, part: int) -> None:
        """Every open place is taller than `part`."""
        height = min(self._counts, key=lambda h: (self._batches[h][-1].stacks_added(part), h))
        batch = self._batches[height].pop()
        self._count(height, -batch.open[self._kind])
        lower = batch.divide(part)
        self._add(batch)
        self._add(lower)


def _total(chosen: Mapping[int, int]) -> int:
    return sum(height * count for height, count in chosen.items())


def _tallest_first(counts: list[tuple[int, int]], most: int) -> dict[int, int]:
    chosen = {}
    for height, count in counts:
        if taken := min(count, most // height):
            chosen[height] = taken
            most -= taken * height
    return chosen


def _adding_up(counts: list[tuple[int, int]], least: int, most: int) -> dict[int, int] | None:
    """How many places of each height make a sum in the range: the least such sum, of the tallest."""
    chosen = Counter(_tallest_first(counts, max(0, least - _LARGEST_SUM_SEARCHED)))
    least, most = least - _total(chosen), min(most - _total(chosen), 2 * _LARGEST_SUM_SEARCHED)
    left = [(h, min(n - chosen[h], most // h)) for h, n in counts if h <= most][-_MOST_HEIGHTS_SEARCHED:]
    sums = [1]  # bit s of sums[k]: the k lowest heights can add up to s
    for height, count in reversed(left):
        reached = sums[-1]
        for power in range(count.bit_length()):
            reached |= reached << height * min(2**power, count + 1 - 2**power)
        sums.append(reached & (1 << most + 1) - 1)
    if not (in_range := sums.pop() >> least):
        return None
    goal = least + (in_range & -in_range).bit_length() - 1
    for height, count in left:
        lower = sums.pop()
        taken = next(n for n in range(min(count, goal // height), -1, -1) if lower >> goal - n * height & 1)
        chosen[height] += taken
        goal -= taken * height
    return +chosen
