"""Ids from names that repeat."""

from collections.abc import Sequence

_LONGEST = 190  # leaves room for the number


def unique_ids(names: Sequence[str]) -> list[str]:
    """A name stays as it is at its first use, and gets (2), (3) and so on after that."""
    names = [name[:_LONGEST] for name in names]
    taken, ids = set(names), []
    uses: dict[str, int] = {}
    for name in names:
        unique = name
        while name in uses and unique in taken:
            uses[name] += 1
            unique = f"{name} ({uses[name]})"
        uses.setdefault(name, 1)
        taken.add(unique)
        ids.append(unique)
    return ids
