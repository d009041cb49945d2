"""Sizes as whole millionths, in which every comparison is exact."""

from typing import NamedTuple

from app.schemas import EdgeTrim, Element, Machine, Stock

PARTS = 1_000_000  # of one unit


def millionths(size: float) -> int:
    return round(size * PARTS)


def is_exact(size: float) -> bool:
    """Whether it has at most six decimals."""
    return millionths(size) / PARTS == size


def written(size: int) -> str:
    return f"{size / PARTS:.6f}".rstrip("0").removesuffix(".")


class Extent(NamedTuple):
    """A length and a width in millionths. A bar has width 0."""

    length: int
    width: int

    def __str__(self) -> str:
        return " x ".join(written(side) for side in self if side)

    def area(self, kerf: int = 0) -> int:
        """A bar counts as one unit wide."""
        return (self.length + kerf) * (self.width + kerf if self.width else PARTS)

    def turned(self) -> "Extent":
        return Extent(self.width, self.length)


def extent(item: Element | Stock) -> Extent:
    return Extent(millionths(item.length or 0), millionths(item.width or 0))


class Trims(NamedTuple):
    left: int
    right: int
    bottom: int
    top: int

    def described(self, stock: Stock) -> str:
        edges = self if stock.width else self[:2]
        if len(set(edges)) == 1:
            return written(self.left)
        return ", ".join(f"{written(t)} ({edge})" for edge, t in zip(self._fields, self, strict=True) if t)


def edge_trims(stock: Stock, machine: Machine) -> Trims:
    """A bar has no bottom or top, so that one machine's trim serves a job of bars and panels."""
    trim = machine.edge_trim if stock.edge_trim is None else stock.edge_trim
    edges = [getattr(trim, edge) if isinstance(trim, EdgeTrim) else trim for edge in Trims._fields]
    return Trims(*map(millionths, edges if stock.width else [*edges[:2], 0, 0]))


def kerf(stock: Stock, machine: Machine) -> int:
    return millionths(machine.kerf if stock.kerf is None else stock.kerf)


def trimmed(stock: Stock, machine: Machine) -> Extent:
    """What the edge trim leaves of the stock. Both sides are 0 if that is nothing."""
    whole, trims = extent(stock), edge_trims(stock, machine)
    left = Extent(whole.length - trims.left - trims.right, whole.width - trims.bottom - trims.top)
    return left if left.length > 0 and (left.width > 0 or not whole.width) else Extent(0, 0)
