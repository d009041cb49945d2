"""A pool: the order, the stock, and the patterns that the planner has found."""

from typing import Any

from app.schemas.fields import Id, Input, Magnitude, Output, Pieces, Quantity


class Element(Input):
    """A kind of piece to be cut."""

    id: Id
    """Your name for the element. A number is read as text."""
    demand: Quantity
    """Pieces ordered."""
    volume: Magnitude = 1
    """Length or area of one piece, in any unit."""


class Stock(Input):
    """A material that patterns are cut from."""

    id: Id
    """Your name for the material."""
    available: Quantity | None = None
    """Sheets on hand. Unlimited when null."""
    volume: Magnitude | None = None
    """Length or area of one sheet, in the elements' unit. Gives waste figures and pictures."""


class Pattern(Input):
    """One way to cut one sheet."""

    id: Id
    """Your name for the pattern."""
    stock: Id | None = None
    """The material it is cut from. Required when the pool lists `stocks`."""
    elements: dict[str, Pieces]
    """Pieces that one sheet yields, by element id."""
    production_cost: Magnitude
    """Cost of each sheet."""
    stacking_cost: Magnitude = 0
    """Cost of each stack: one machine setup."""
    removable: dict[str, Pieces] | None = None
    """In `trim` mode, the most pieces of each element that may be left off. Any when null, none when `{}`."""
    metadata: Any = None
    """Your own JSON, such as a layout. It comes back untouched on the run."""


class Order(Input):
    """What is to be cut, and from what."""

    elements: list[Element]
    """What is ordered."""
    stocks: list[Stock] = []
    """The materials. When left out, there is one unlimited material."""


class Pool(Order):
    """An order and the patterns that a plan may use."""

    patterns: list[Pattern]
    """The patterns to choose from."""


class PatternBatch(Input):
    """Patterns to add to a stored pool."""

    patterns: list[Pattern]
    """The patterns. One that the pool already holds is skipped."""


class PoolReceipt(Output):
    """The state of a stored pool after a write."""

    id: str
    """Pass it as a job's `pool_id`."""
    pattern_count: int
    """Patterns that the pool now holds."""
    added: int
    """Patterns that this call added."""
    warnings: list[str] = []
    """What had to be assumed while reading a table."""


class StoredPool(Output):
    """A stored pool, whole."""

    id: str
    """The pool's id."""
    pattern_count: int
    """Patterns that the pool holds."""
    elements: list[Element]
    """What is ordered."""
    stocks: list[Stock]
    """The materials."""
    patterns: list[Pattern]
    """The patterns, in order of arrival."""
