"""Sizes as whole millionths, in which every comparison is exact."""

from typing import NamedTuple

from app.schemas import Element, Machine, Stock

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


def edge_trim(stock: Stock, machine: Machine) -> int:
    return millionths(machine.edge_trim if stock.edge_trim is None else stock.edge_trim)


def trimmed(stock: Stock, machine: Machine) -> Extent:
    """What the edge trim leaves of the stock. Both sides are 0 if that is nothing."""
    whole, lost = extent(stock), 2 * edge_trim(stock, machine)
    if any(0 < side <= lost for side in whole):
        return Extent(0, 0)
    return Extent(*(side and side - lost for side in whole))
